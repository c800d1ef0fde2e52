//! Feature `serde`: round trips, bad input, and samples that must load for ever.

#![cfg(feature = "serde")]

mod formats;
mod owned_keys;
mod refusals;
mod round_trips;
mod samples;
#[cfg(all(feature = "jiff", feature = "chrono"))]
mod samples_by_type;
mod special;

use std::fmt::Debug;
use std::ops::RangeBounds;

use zipseg::{Key, Tree, Weight};

/// The entries in order. `Debug` tells any two floats apart, even the zeros.
fn listing<K: Key, V: Debug, W: Weight + Debug>(tree: &Tree<K, V, W>) -> Vec<String> {
    tree.iter()
        .map(|entry| {
            let interval = entry.interval();
            let ends = (interval.start_bound(), interval.end_bound());
            format!("{ends:?} {:?} {:?}", entry.weight(), entry.value())
        })
        .collect()
}
