//! Stored intervals, as queries hand them out.

use std::fmt;

use super::handle::Handle;
use super::run_view::RunView;
use crate::tree::border::{Border, Side};
use crate::tree::column::first_slots;
use crate::tree::keys::{AnyKey, Convert, Form, Kept, Lent, Ref};
use crate::vocabulary::{Interval, Weight};

/// One stored interval with its weight and payload, borrowed from a tree.
pub struct Entry<'a, K: AnyKey, V = (), W = ()> {
    run: RunView<'a, K, V, W>,
    slot: usize,
    value: &'a V,
}

impl<'a, K: AnyKey, V, W: Weight> Entry<'a, K, V, W> {
    #[inline]
    pub(crate) fn new(run: RunView<'a, K, V, W>, slot: usize) -> Self {
        let value = &run.values()[slot];
        Self { run, slot, value }
    }

    #[inline]
    pub(crate) fn lower_border(&self) -> Border<Lent<'a, K>, W> {
        self.run.border(Side::Lower, self.slot)
    }

    /// Whether both lie in the very same place.
    #[inline]
    pub(crate) fn is(self, other: Self) -> bool {
        self.run.is(other.run) && self.slot == other.slot
    }

    /// The ends, as they were given. Owned keys are [lent](Ref). The [handle](Self::handle) has copies.
    #[inline(always)]
    pub fn interval(&self) -> Interval<Ref<'a, K>> {
        self.ends().map(|&key| K::Form::shown(key))
    }

    #[inline(always)]
    pub(crate) fn ends(&self) -> Interval<Lent<'a, K>> {
        Interval {
            from: self.run.cuts(Side::Lower).get(self.slot),
            to: self.run.ends().get(self.slot),
        }
    }

    /// The weight.
    #[inline]
    pub fn weight(&self) -> W {
        self.run.weights(Side::Lower)[self.slot]
    }

    /// The payload.
    #[inline]
    pub fn value(&self) -> &'a V {
        self.value
    }

    /// The handle to get, move or remove this interval with.
    #[inline]
    pub fn handle(&self) -> Handle<K> {
        Handle {
            interval: K::owned(self.ends()),
            serial: self.run.serials()[self.slot],
        }
    }

    /// The handle, with the keys that the tree has.
    #[inline]
    pub(crate) fn kept_handle(&self) -> Handle<Kept<K>> {
        let (from, to) = (
            self.run.cuts(Side::Lower).kept(self.slot),
            self.run.ends().kept(self.slot),
        );
        Handle {
            interval: Interval { from, to },
            serial: self.run.serials()[self.slot],
        }
    }
}

impl<K: AnyKey, V, W> Clone for Entry<'_, K, V, W> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<K: AnyKey, V, W> Copy for Entry<'_, K, V, W> {}

impl<K: AnyKey, V: fmt::Debug, W: Weight> fmt::Debug for Entry<'_, K, V, W> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Entry")
            .field("interval", &self.interval())
            .field("weight", &self.weight())
            .field("value", self.value())
            .finish()
    }
}

/// Some of the entries of one run, in order.
pub(crate) struct Hits<'a, K: AnyKey, V, W> {
    run: Option<RunView<'a, K, V, W>>,
    values: &'a [V],
    slots: u32,
}

impl<'a, K: AnyKey, V, W: Weight> Hits<'a, K, V, W> {
    pub(crate) const NONE: Self = Self {
        run: None,
        values: &[],
        slots: 0,
    };

    #[inline]
    pub(crate) fn new(run: RunView<'a, K, V, W>, slots: u32) -> Self {
        Self {
            run: Some(run),
            values: run.values(),
            slots,
        }
    }

    #[inline]
    pub(crate) fn is_empty(&self) -> bool {
        self.slots == 0
    }

    pub(crate) fn all(run: RunView<'a, K, V, W>) -> Self {
        Self::new(run, first_slots(run.len(Side::Lower)))
    }

    /// Those that are not in the slots which `pick` finds in their run.
    #[inline]
    pub(crate) fn without(mut self, pick: impl FnOnce(RunView<'a, K, V, W>) -> u32) -> Self {
        self.slots &= !self.run.map_or(0, pick);
        self
    }

    /// Those for which `keep` is true, and the others.
    #[inline]
    pub(crate) fn sort_out(self, mut keep: impl FnMut(Entry<'a, K, V, W>) -> bool) -> [Self; 2] {
        let kept =
            (self.clone()).fold(0, |kept, entry| kept | u32::from(keep(entry)) << entry.slot);
        [kept, self.slots & !kept].map(|slots| Self { slots, ..self })
    }

    #[inline]
    fn entry(&self, slot: usize) -> Option<Entry<'a, K, V, W>> {
        Some(Entry {
            value: self.values.get(slot)?,
            run: self.run?,
            slot,
        })
    }
}

impl<'a, K: AnyKey, V, W: Weight> Iterator for Hits<'a, K, V, W> {
    type Item = Entry<'a, K, V, W>;

    #[inline]
    fn next(&mut self) -> Option<Self::Item> {
        let entry = self.entry(self.slots.trailing_zeros() as usize)?;
        self.slots &= self.slots - 1;
        Some(entry)
    }

    #[inline]
    fn count(self) -> usize {
        self.slots.count_ones() as usize
    }
}

impl<K: AnyKey, V, W: Weight> DoubleEndedIterator for Hits<'_, K, V, W> {
    #[inline]
    fn next_back(&mut self) -> Option<Self::Item> {
        let slot = self.slots.checked_ilog2()?;
        self.slots ^= 1 << slot;
        self.entry(slot as usize)
    }
}

impl<K: AnyKey, V, W> Clone for Hits<'_, K, V, W> {
    fn clone(&self) -> Self {
        Self { ..*self }
    }
}
