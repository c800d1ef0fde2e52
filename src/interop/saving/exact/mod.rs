//! Keeps the numbers in a key or weight exact in text formats, however deep they lie.
//!
//! JSON has no infinities, serde_json may parse a float to its neighbour, and few formats hold 128
//! bits. So floats and 128-bit integers go as strings. Binary formats are left alone.
//!
//! An untagged enum reads its input before it knows the types, so a float must be told from a
//! string by its text alone. A string that could pass for a float gets an [`ESCAPE`] in front.

mod read;
mod write;

use serde::{Deserialize, Deserializer, Serialize, Serializer};

const ESCAPE: char = '\'';

pub(super) struct Exact<T>(pub T);

impl<T: Serialize> Serialize for Exact<T> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        write::Nested {
            value: &self.0,
            is_tagged: false,
        }
        .serialize(serializer)
    }
}

impl<'de, T: Deserialize<'de>> Deserialize<'de> for Exact<T> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        if deserializer.is_human_readable() {
            T::deserialize(read::Reading(deserializer)).map(Self)
        } else {
            T::deserialize(deserializer).map(Self)
        }
    }
}

/// The shortest decimal that parses back to `value`. Those that are no decimals get a sign, so
/// that no field or variant has the same name.
fn f64_text(value: f64) -> String {
    let sign = if value.is_sign_negative() { '-' } else { '+' };
    if value.is_finite() {
        format!("{value:?}")
    } else {
        format!("{sign}{}", value.abs())
    }
}

/// Every float is read as an `f64`. Narrowing that rounds a second time, and in the rare case
/// that this changes the short decimal, the long one is written.
fn f32_text(value: f32) -> String {
    let short = format!("{value:?}").parse::<f64>().ok();
    let short = short.filter(|&short| short as f32 == value);
    f64_text(short.unwrap_or(value.into()))
}

/// The float that `text` stands for: a number with a point or an exponent, or a signed name.
fn parse_float(text: &str) -> Option<f64> {
    let marked = text.contains(['.', 'e']) || matches!(text, "+inf" | "-inf" | "+NaN" | "-NaN");
    marked.then(|| text.parse().ok()).flatten()
}

fn needs_escape(text: &str) -> bool {
    parse_float(text.trim_start_matches(ESCAPE)).is_some()
}

fn unescape(text: &str) -> &str {
    let rest = text.strip_prefix(ESCAPE);
    rest.filter(|rest| needs_escape(rest)).unwrap_or(text)
}
