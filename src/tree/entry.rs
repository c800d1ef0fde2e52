//! The two ways to refer to one stored interval.

use std::fmt;
use std::hash::{Hash, Hasher};
use std::sync::atomic::{AtomicU64, Ordering};

use super::borders::{Border, Side};
use super::run::Run;
use crate::vocabulary::{Interval, Key, Weight};

/// Returns the first of `count` serial numbers that nothing in this process has had.
///
/// Relaxed is enough: the edits of one tree are ordered already, and so its serial numbers rise.
pub(crate) fn reserve_serials(count: usize) -> u64 {
    static NEXT: AtomicU64 = AtomicU64::new(0);
    NEXT.fetch_add(count as u64, Ordering::Relaxed)
}

/// Names one stored interval, to get, move or remove it later.
///
/// A handle finds its interval in every version that holds it, and never finds another: not in
/// another tree, not in a sibling clone, and not after a rollback. It means nothing to another
/// process.
#[derive(Clone, Copy, Debug)]
pub struct Handle<K> {
    pub(crate) interval: Interval<K>,
    pub(crate) serial: u64,
}

impl<K: Key> Handle<K> {
    #[inline]
    pub(crate) fn borders(self) -> [Border<K>; 2] {
        let lower = Border::new(self.interval.from, Side::Lower, self.serial);
        [
            lower,
            Border::new(self.interval.to, Side::Upper, self.serial),
        ]
    }
}

impl<K> PartialEq for Handle<K> {
    fn eq(&self, other: &Self) -> bool {
        self.serial == other.serial
    }
}

impl<K> Eq for Handle<K> {}

impl<K> Hash for Handle<K> {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.serial.hash(state);
    }
}

/// One stored interval with its weight and payload, borrowed from a tree.
pub struct Entry<'a, K, V = (), W = ()> {
    pub(crate) run: &'a Run<K, V, W>,
    pub(crate) slot: usize,
}

impl<'a, K: Key, V, W: Weight> Entry<'a, K, V, W> {
    #[inline]
    pub(crate) fn find(run: &'a Run<K, V, W>, handle: Handle<K>) -> Option<Self> {
        let [lower, _] = handle.borders();
        Some(Self {
            run,
            slot: run.lowers.borders.find(lower)?,
        })
    }

    #[inline]
    pub(crate) fn lower_border(&self) -> Border<K> {
        self.run.lowers.borders.get(self.slot)
    }

    /// The ends, as they were given.
    #[inline]
    pub fn interval(&self) -> Interval<K> {
        Interval {
            from: self.lower_border().cut,
            to: self.run.ends.get(self.slot),
        }
    }

    /// The weight.
    #[inline]
    pub fn weight(&self) -> W {
        self.run.lowers.weights[self.slot]
    }

    /// The payload.
    #[inline]
    pub fn value(&self) -> &'a V {
        &self.run.values[self.slot]
    }

    /// The handle to get, move or remove this interval with.
    #[inline]
    pub fn handle(&self) -> Handle<K> {
        Handle {
            interval: self.interval(),
            serial: self.lower_border().serial(),
        }
    }
}

impl<K, V, W> Clone for Entry<'_, K, V, W> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<K, V, W> Copy for Entry<'_, K, V, W> {}

impl<K: Key, V: fmt::Debug, W: Weight> fmt::Debug for Entry<'_, K, V, W> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Entry")
            .field("interval", &self.interval())
            .field("weight", &self.weight())
            .field("value", self.value())
            .finish()
    }
}
