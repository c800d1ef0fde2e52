//! Intervals, segments and snapshots.

use std::ops::Bound;

use serde::de::Error as _;
use serde::{Deserialize, Deserializer, Serialize, Serializer};

use super::exact::ExactNumbers;
use super::saved_key::SavedKey;
use crate::publish::Snapshot;
use crate::query::Segment;
use crate::tree::Tree;
use crate::tree::keys::AnyKey;
use crate::vocabulary::{Interval, Weight};

#[derive(Serialize, Deserialize)]
#[serde(rename = "Interval", deny_unknown_fields)]
struct SavedInterval<K: AnyKey> {
    lower: Bound<SavedKey<K>>,
    upper: Bound<SavedKey<K>>,
}

#[derive(Serialize, Deserialize)]
#[serde(rename = "Segment", deny_unknown_fields)]
struct SavedSegment<K: AnyKey, T> {
    interval: Interval<K>,
    sum: ExactNumbers<T>,
}

/// Saves `lower` and `upper`, as an entry of a tree has them.
impl<K: AnyKey + Serialize> Serialize for Interval<K> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let [lower, upper] = [self.start(), self.end()].map(|end| end.map(SavedKey));
        SavedInterval { lower, upper }.serialize(serializer)
    }
}

/// Checks the ends as [`Interval::new`] does.
impl<'de, K: AnyKey + Deserialize<'de>> Deserialize<'de> for Interval<K> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let SavedInterval::<K> { lower, upper } = SavedInterval::deserialize(deserializer)?;
        Self::new((lower.map(|key| key.0), upper.map(|key| key.0))).map_err(D::Error::custom)
    }
}

/// Saves `interval` and `sum`. The sum comes back exactly, as a weight does.
impl<K: AnyKey + Serialize, T: Serialize> Serialize for Segment<K, T> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let (interval, sum) = (self.interval.clone(), ExactNumbers(&self.sum));
        SavedSegment { interval, sum }.serialize(serializer)
    }
}

impl<'de, K: AnyKey + Deserialize<'de>, T: Deserialize<'de>> Deserialize<'de> for Segment<K, T> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let SavedSegment {
            interval,
            sum: ExactNumbers(sum),
        } = SavedSegment::deserialize(deserializer)?;
        Ok(Self { interval, sum })
    }
}

/// Saves its tree, without the version number. It loads as a [`Tree`].
impl<K: AnyKey, V, W: Weight> Serialize for Snapshot<K, V, W>
where
    Tree<K, V, W>: Serialize,
{
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        self.tree().serialize(serializer)
    }
}
