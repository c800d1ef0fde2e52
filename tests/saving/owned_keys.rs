//! Byte strings and text come back exactly, also where they look like numbers.

use std::ops::Bound::{Excluded, Included, Unbounded};
use std::sync::Arc;

use serde::Serialize;
use serde::de::DeserializeOwned;
use zipseg::{AnyKey, Tree};

use super::formats::copies;

fn round_trip<K: AnyKey + PartialEq + Serialize + DeserializeOwned>(key: fn(&'static str) -> K) {
    let ranges = ["", "1.5", "'1.5", "+inf", "a\0", "é"]
        .into_iter()
        .flat_map(|text| {
            [
                (Included(key(text)), Included(key(text))),
                (Excluded(key(text)), Unbounded),
            ]
        });
    let tree = Tree::<K, u8>::from_intervals(ranges.zip(0..)).unwrap();
    for (format, copy) in copies(&tree) {
        assert_eq!(copy.as_ref(), Ok(&tree), "{format}");
    }
    for (format, copy) in copies(&tree.peak()) {
        assert_eq!(copy, Ok(tree.peak()), "{format}");
    }
}

#[test]
fn in_every_format() {
    round_trip::<Vec<u8>>(Vec::from);
    round_trip::<Arc<str>>(Arc::from);
}
