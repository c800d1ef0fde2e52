//! Moves borders into, out of and between runs, and keeps the masks of their order in step.

use std::hint::select_unpredictable;

use super::{Half, Run, first_borders};
use crate::tree::borders::{Border, Side};
use crate::tree::cuts::{Probe, insert_slot, remove_slot};
use crate::tree::lanes::{Detect, with_lanes};
use crate::vocabulary::{Interval, Key, Weight};

impl<K: Key, W: Weight> Half<K, W> {
    fn extend_from(&mut self, other: &Self, first: usize) {
        for slot in first..other.len() {
            self.push(other.borders.get(slot), other.weights[slot]);
        }
    }
}

impl<K: Key, V, W: Weight> Run<K, V, W> {
    #[inline(always)]
    fn half_mut(&mut self, side: Side) -> &mut Half<K, W> {
        if side == Side::Lower {
            &mut self.lowers
        } else {
            &mut self.uppers
        }
    }

    /// Adds a border, and returns its slot. The caller adds the entry of a lower one.
    #[inline]
    pub(crate) fn insert(&mut self, border: Border<K>, weight: W) -> usize {
        let lowers = self.lowers.borders.count_through(Detect, border);
        let uppers = self.uppers.borders.count_through(Detect, border);
        let (index, is_lower) = (lowers + uppers, border.side() == Side::Lower);
        let kept = first_borders(index);
        let with_bit =
            |mask: u64, bit: bool| mask & kept | u64::from(bit) << index | (mask & !kept) << 1;

        let (before, after) = (self.stretch_start(index), self.stretch_end(index));
        self.order = with_bit(self.order, is_lower);
        self.keyed = with_bit(self.keyed, border.cut.has_key_until(after));
        if !before.has_key_until(border.cut) {
            self.keyed &= !(1 << index >> 1);
        }

        let slot = if is_lower { lowers } else { uppers };
        let half = self.half_mut(border.side());
        insert_slot(&mut half.weights, half.borders.len(), slot, weight);
        half.borders.insert(slot, border);
        slot
    }

    /// Takes a border out. The caller takes the entry of a lower one.
    #[inline]
    pub(crate) fn remove(&mut self, side: Side, slot: usize) {
        let index = self.index_of(side, slot);
        let kept = first_borders(index);
        let without_bit = |mask: u64| mask & kept | mask >> 1 & !kept;
        self.order = without_bit(self.order);
        self.keyed = without_bit(self.keyed) | (self.keyed & 1 << index) >> 1;

        let half = self.half_mut(side);
        remove_slot(&mut half.weights, half.borders.len(), slot);
        half.borders.remove(slot);
    }

    /// Records the order of borders that were pushed straight into the columns.
    pub(crate) fn interleave(&mut self) {
        let (lowers, uppers) = (&self.lowers.borders.cuts, &self.uppers.borders.cuts);
        // An upper border goes before a lower one at the same cut.
        self.order = with_lanes!(lanes => {
            let mut order = 0;
            for slot in 0..lowers.len() {
                order |= 1 << (slot + uppers.count(lanes, Probe::AtMost(lowers.get(slot))));
            }
            order
        });
        let (mut keyed, mut after, mut lowers_before) = (0, self.span.to, lowers.len());
        for index in (0..self.len()).rev() {
            let is_lower = self.order >> index & 1 == 1;
            lowers_before -= usize::from(is_lower);
            let (cuts, slot) = select_unpredictable(
                is_lower,
                (lowers, lowers_before),
                (uppers, index - lowers_before),
            );
            let cut = cuts.get(slot);
            keyed |= u64::from(cut.has_key_until(after)) << index;
            after = cut;
        }
        self.keyed = keyed;
    }

    /// Moves border `index`, which is not the first, and all after it into a new run.
    pub(crate) fn split_off(&mut self, index: usize) -> Self {
        let cut = self.border(index).cut;
        let lowers = self.lowers_among(index);
        let mut right = Self::new(Interval {
            from: cut,
            to: self.span.to,
        });
        (right.order, right.keyed) = (self.order >> index, self.keyed >> index);
        right.take_columns(self, lowers, index - lowers);
        self.span.to = cut;
        self.order &= first_borders(index);
        self.keyed &= first_borders(index);
        right
    }

    /// Takes over the borders and the span of the next run.
    pub(crate) fn append(&mut self, right: &mut Self) {
        let len = self.len() as u32;
        let seam = u64::from(right.holds_key(0)).unbounded_shl(len.wrapping_sub(1));
        self.order |= right.order.unbounded_shl(len);
        self.keyed |= right.keyed.unbounded_shl(len) | seam;
        self.span.to = right.span.to;
        self.take_columns(right, 0, 0);
    }

    /// Appends the columns of `other` from these slots on, and cuts them off there.
    fn take_columns(&mut self, other: &mut Self, lowers: usize, uppers: usize) {
        self.lowers.extend_from(&other.lowers, lowers);
        self.uppers.extend_from(&other.uppers, uppers);
        (lowers..other.ends.len()).for_each(|slot| self.ends.push(other.ends.get(slot)));
        self.values.extend(other.values.drain(lowers..));
        other.lowers.borders.cuts.truncate(lowers);
        other.uppers.borders.cuts.truncate(uppers);
        other.ends.truncate(lowers);
    }
}
