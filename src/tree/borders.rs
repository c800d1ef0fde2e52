use std::cmp::Ordering;

use super::cuts::{Cuts, Probe, insert_slot, remove_slot};
use super::lanes::{Lanes, WIDTH};
use crate::vocabulary::{Cut, Key};

/// Which end of its interval a border is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Side {
    Lower,
    Upper,
}

/// One end of one interval. No two borders are equal.
///
/// Borders go by cut, then upper before lower, then by serial number. At one key that gives the
/// order of the paper's appendix: `k)`, `[k`, `k]`, `(k`.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Border<K> {
    pub(crate) cut: Cut<K>,
    /// The side in the top bit, and the serial number below it.
    tie: u64,
}

const LOWER_BIT: u64 = 1 << 63;

impl<K: Key> Border<K> {
    #[inline]
    pub(crate) fn new(cut: Cut<K>, side: Side, serial: u64) -> Self {
        Self {
            cut,
            tie: if side == Side::Lower {
                serial | LOWER_BIT
            } else {
                serial
            },
        }
    }

    #[inline]
    pub(crate) fn serial(self) -> u64 {
        self.tie & !LOWER_BIT
    }

    #[inline]
    pub(crate) fn side(self) -> Side {
        if self.tie & LOWER_BIT == 0 {
            Side::Upper
        } else {
            Side::Lower
        }
    }
}

impl<K: Key> PartialOrd for Border<K> {
    #[inline]
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(
            self.cut
                .partial_cmp(&other.cut)?
                .then(self.tie.cmp(&other.tie)),
        )
    }
}

/// A sorted column of borders.
#[derive(Clone, Copy)]
#[repr(C)]
pub(crate) struct Borders<K> {
    /// First, as only edits read it. It parts a node's reference count from what readers search.
    ties: [u64; WIDTH],
    pub(crate) cuts: Cuts<K>,
}

impl<K: Key> Borders<K> {
    pub(crate) const EMPTY: Self = Self {
        ties: [0; WIDTH],
        cuts: Cuts::EMPTY,
    };

    #[inline(always)]
    pub(crate) fn len(&self) -> usize {
        self.cuts.len()
    }

    #[inline(always)]
    pub(crate) fn get(&self, slot: usize) -> Border<K> {
        Border {
            cut: self.cuts.get(slot),
            tie: self.ties[slot],
        }
    }

    pub(crate) fn iter(&self) -> impl Iterator<Item = Border<K>> {
        (0..self.len()).map(|slot| self.get(slot))
    }

    /// How many borders are not above this one.
    #[inline(always)]
    pub(crate) fn count_through(&self, lanes: impl Lanes, border: Border<K>) -> usize {
        let count = self.cuts.count(lanes, Probe::AtMost(border.cut));
        if count > 0 && self.cuts.get(count - 1) == border.cut && self.ties[count - 1] > border.tie
        {
            return self.count_through_ties(count, border);
        }
        count
    }

    /// Whether all the borders from a slot on are above this one.
    #[inline(always)]
    pub(crate) fn is_above_from(&self, slot: usize, border: Border<K>) -> bool {
        slot == self.len() || border < self.get(slot)
    }

    fn count_through_ties(&self, count: usize, border: Border<K>) -> usize {
        (0..count)
            .rposition(|slot| self.get(slot) <= border)
            .map_or(0, |slot| slot + 1)
    }

    /// The slot that holds the border. A serial number names one interval, so no key is compared.
    #[inline(always)]
    pub(crate) fn find(&self, border: Border<K>) -> Option<usize> {
        self.ties[..self.len()]
            .iter()
            .position(|&tie| tie == border.tie)
    }

    #[inline(always)]
    pub(crate) fn push(&mut self, border: Border<K>) {
        self.ties[self.len()] = border.tie;
        self.cuts.push(border.cut);
    }

    #[inline]
    pub(crate) fn insert(&mut self, slot: usize, border: Border<K>) {
        insert_slot(&mut self.ties, self.cuts.len(), slot, border.tie);
        self.cuts.insert(slot, border.cut);
    }

    #[inline]
    pub(crate) fn remove(&mut self, slot: usize) {
        remove_slot(&mut self.ties, self.cuts.len(), slot);
        self.cuts.remove(slot);
    }
}
