//! Keeps the numbers in a key or weight exact in text formats, however deep they lie.
//!
//! JSON has no infinities, serde_json may parse a float to its neighbour, and few formats hold 128
//! bits. So floats and 128-bit integers go as strings. Binary formats are left alone.
//!
//! An untagged enum reads its input before it knows the types, so a float must be told from a
//! string by its text alone. A string that could pass for a float gets an [`text::ESCAPE`] in front.

mod read;
mod text;
mod write;

use serde::{Deserialize, Deserializer, Serialize, Serializer};

pub(super) struct ExactNumbers<T>(pub T);

impl<T: Serialize> Serialize for ExactNumbers<T> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        write::Nested {
            value: &self.0,
            is_tagged: false,
        }
        .serialize(serializer)
    }
}

impl<'de, T: Deserialize<'de>> Deserialize<'de> for ExactNumbers<T> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        if deserializer.is_human_readable() {
            T::deserialize(read::Reading(deserializer)).map(Self)
        } else {
            T::deserialize(deserializer).map(Self)
        }
    }
}
