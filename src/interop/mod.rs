//! Support for other crates, each behind the feature of its name.

#[cfg(feature = "chrono")]
mod chrono_keys;
#[cfg(feature = "jiff")]
mod jiff_keys;
#[cfg(feature = "serde")]
mod saving;
#[cfg(any(feature = "chrono", feature = "jiff"))]
mod time_key;
