//! The name of one stored interval.

use std::cmp;
use std::hash::{Hash, Hasher};
use std::sync::atomic::{AtomicU64, Ordering};

use crate::tree::border::{Border, FIRST_SERIAL};
use crate::tree::keys::{AnyKey, Convert, Kept};
use crate::vocabulary::{Interval, Weight};

/// Returns the first of `count` serial numbers that nothing in this process has had.
///
/// Relaxed is enough: the edits of one tree are ordered already, and so its serial numbers rise.
#[inline]
pub(crate) fn reserve_serials(count: usize) -> u64 {
    static NEXT: AtomicU64 = AtomicU64::new(FIRST_SERIAL);
    NEXT.fetch_add(count as u64, Ordering::Relaxed)
}

/// Names one stored interval, to get, move or remove it later.
///
/// A handle finds its interval in every version that holds it, and never finds another: not in
/// another tree, not in a sibling clone, and not after a rollback. It means nothing to another
/// process. It owns its ends, so it is `Copy` only if the key is.
///
/// Handles are ordered as [`iter`](crate::Tree::iter) lists their intervals.
#[derive(Clone, Copy, Debug)]
pub struct Handle<K> {
    pub(crate) interval: Interval<K>,
    pub(crate) serial: u64,
}

impl<K: Clone> Handle<K> {
    /// The ends of the interval that it names, or named.
    pub fn interval(&self) -> Interval<K> {
        self.interval.clone()
    }

    #[inline(always)]
    pub(crate) fn map<'a, T>(&'a self, convert: impl FnMut(&'a K) -> T) -> Handle<T> {
        Handle {
            interval: self.interval.map(convert),
            serial: self.serial,
        }
    }

    #[inline]
    pub(crate) fn fresh(interval: Interval<K>) -> Self {
        Self {
            interval,
            serial: reserve_serials(1),
        }
    }

    #[inline]
    pub(crate) fn borders<W: Weight>(self, weight: W) -> [Border<K, W>; 2] {
        [
            Border::lower(self.interval.from, self.serial, weight),
            Border::upper(self.interval.to, weight),
        ]
    }
}

impl<K: AnyKey> Handle<K> {
    #[inline]
    pub(crate) fn kept(&self) -> Handle<Kept<K>> {
        Handle {
            interval: K::kept(self.interval.map(K::point_of)),
            serial: self.serial,
        }
    }
}

impl<K> PartialEq for Handle<K> {
    fn eq(&self, other: &Self) -> bool {
        self.serial == other.serial
    }
}

impl<K> Eq for Handle<K> {}

impl<K: PartialOrd> PartialOrd for Handle<K> {
    fn partial_cmp(&self, other: &Self) -> Option<cmp::Ordering> {
        Some(self.cmp(other))
    }
}

impl<K: PartialOrd> Ord for Handle<K> {
    fn cmp(&self, other: &Self) -> cmp::Ordering {
        let [own, theirs] = [self, other].map(|it| it.interval.from.sort_key());
        // The ends were checked, so they do compare.
        let by_start = own.partial_cmp(&theirs).unwrap_or(cmp::Ordering::Equal);
        by_start.then(self.serial.cmp(&other.serial))
    }
}

impl<K> Hash for Handle<K> {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.serial.hash(state);
    }
}
