//! Keys that intervals hold and that take no time: chrono's leap seconds.
//!
//! **A leap second that no end lies in parts nothing.** What an interval *holds* goes by the methods of
//! `Cut` that end in `exactly`. Whether two ends *differ* goes by `is_apart_from`. A load has no ends of
//! its own, so to it every leap second is nothing, and it goes by the plain methods.

use crate::vocabulary::point::Point;

#[inline]
pub(crate) fn around<K: Point>(key: K) -> Option<[K; 2]> {
    (K::LEAPS?.around)(key)
}

#[inline]
pub(crate) fn neighbour<K: Point>(key: K, above: bool) -> Option<K> {
    match K::LEAPS {
        Some(leaps) => (leaps.neighbour)(key, above),
        None if above => key.successor(),
        None => key.predecessor(),
    }
}

#[inline]
pub(crate) fn last<K: Point>() -> Option<K> {
    match K::LEAPS {
        Some(leaps) => (leaps.last)(),
        None => K::highest(),
    }
}
