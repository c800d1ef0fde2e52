//! Saves and loads in every format.

use serde::Serialize;
use serde::de::DeserializeOwned;

/// The name of each format, and what it loads. `Err` if it refuses to save; a failed load panics.
pub fn copies<T: Serialize + DeserializeOwned>(
    value: &T,
) -> Vec<(&'static str, Result<T, String>)> {
    macro_rules! formats {
        ($($name:literal: $save:path, $load:expr;)*) => {
            vec![$((
                $name,
                $save(value).map_err(|error| error.to_string()).map(|saved| {
                    $load(&saved).unwrap_or_else(|error| panic!("{}: {error}", $name))
                }),
            )),*]
        };
    }
    formats! {
        "JSON": serde_json::to_string, serde_json::from_str::<T>;
        "JSON value": serde_json::to_value, T::deserialize;
        "TOML": toml::to_string, toml::from_str::<T>;
        "YAML": serde_norway::to_string, serde_norway::from_str::<T>;
        "RON": ron::to_string, ron::from_str::<T>;
        "MessagePack": rmp_serde::to_vec, rmp_serde::from_slice::<T>;
        "postcard": postcard::to_stdvec, postcard::from_bytes::<T>;
    }
}
