//! The leaves: short sorted runs of borders, in columns.

mod splice;

use std::hint::select_unpredictable;
use std::ops::RangeInclusive;

use arrayvec::ArrayVec;

use super::RUN_CAPACITY;
use super::borders::{Border, Borders, Side};
use super::cuts::{Cuts, Probe};
use super::lanes::{Detect, Lanes, WIDTH};
use super::load::{Extremes, Load};
use super::prefetch::Anchor;
use crate::vocabulary::{Cut, Interval, Key, Tally, Weight};

/// The borders of one side of a run, with their intervals' weights.
#[derive(Clone, Copy)]
#[repr(C)]
pub(crate) struct Half<K, W> {
    pub(crate) borders: Borders<K>,
    pub(crate) weights: [W; WIDTH],
}

/// All the borders between two neighbouring separators.
///
/// The two sides have their own columns, so that a count is two compares and a subtraction. An
/// interval's entry lives with its lower border.
///
/// The `n` borders cut the run's span into `n + 1` *stretches*, and stretch `i` ends at border `i`.
#[repr(C)]
pub(crate) struct Run<K, V, W> {
    pub(super) anchor: Anchor,
    /// From the cut of the separator before to that of the one after. It may hold no key.
    pub(crate) span: Interval<K>,
    /// How the sides interleave: bit `i` is set if border `i` is a lower one.
    order: u64,
    /// Bit `i` is set if the stretch after border `i` holds a key.
    keyed: u64,
    pub(crate) uppers: Half<K, W>,
    pub(crate) lowers: Half<K, W>,
    /// The upper cut of each lower border's interval.
    pub(crate) ends: Cuts<K>,
    pub(crate) values: ArrayVec<V, WIDTH>,
}

/// A mask of the first `count` borders.
#[inline(always)]
fn first_borders(count: usize) -> u64 {
    !u64::MAX.unbounded_shl(count as u32)
}

impl<K: Key, W: Weight> Half<K, W> {
    const EMPTY: Self = Self {
        borders: Borders::EMPTY,
        weights: [W::FILLER; WIDTH],
    };

    #[inline(always)]
    pub(crate) fn len(&self) -> usize {
        self.borders.len()
    }

    #[inline(always)]
    pub(crate) fn push(&mut self, border: Border<K>, weight: W) {
        self.weights[self.borders.len()] = weight;
        self.borders.push(border);
    }
}

impl<K: Key, V, W: Weight> Run<K, V, W> {
    pub(crate) fn new(span: Interval<K>) -> Self {
        Self {
            anchor: Anchor::default(),
            span,
            order: 0,
            keyed: 0,
            uppers: Half::EMPTY,
            lowers: Half::EMPTY,
            ends: Cuts::EMPTY,
            values: ArrayVec::new(),
        }
    }

    /// The same borders, with these payloads.
    #[inline(always)]
    pub(super) fn with_values<U>(&self, values: ArrayVec<U, WIDTH>) -> Run<K, U, W> {
        Run {
            anchor: self.anchor,
            span: self.span,
            order: self.order,
            keyed: self.keyed,
            uppers: self.uppers,
            lowers: self.lowers,
            ends: self.ends,
            values,
        }
    }

    /// The number of borders.
    #[inline(always)]
    pub(crate) fn len(&self) -> usize {
        self.lowers.len() + self.uppers.len()
    }

    #[inline(always)]
    pub(crate) fn half(&self, side: Side) -> &Half<K, W> {
        select_unpredictable(side == Side::Lower, &self.lowers, &self.uppers)
    }

    #[inline(always)]
    pub(crate) fn is_full(&self, side: Side) -> bool {
        self.half(side).len() == RUN_CAPACITY
    }

    /// How many of the first `count` borders are lower ones.
    #[inline(always)]
    fn lowers_among(&self, count: usize) -> usize {
        (self.order & first_borders(count)).count_ones() as usize
    }

    /// The side of border `index`, and its slot on that side.
    #[inline(always)]
    pub(crate) fn slot_of(&self, index: usize) -> (Side, usize) {
        let lowers = self.lowers_among(index);
        let is_lower = self.order >> index & 1 == 1;
        select_unpredictable(
            is_lower,
            (Side::Lower, lowers),
            (Side::Upper, index - lowers),
        )
    }

    /// The index among all borders of the one in this slot.
    #[inline]
    pub(crate) fn index_of(&self, side: Side, slot: usize) -> usize {
        let own = if side == Side::Lower {
            self.order
        } else {
            !self.order
        };
        (0..slot)
            .fold(own, |rest, _| rest & (rest - 1))
            .trailing_zeros() as usize
    }

    #[inline(always)]
    pub(crate) fn border(&self, index: usize) -> Border<K> {
        let (side, slot) = self.slot_of(index);
        self.half(side).borders.get(slot)
    }

    #[inline(always)]
    pub(crate) fn stretch_start(&self, stretch: usize) -> Cut<K> {
        if stretch == 0 {
            self.span.from
        } else {
            self.border(stretch - 1).cut
        }
    }

    #[inline(always)]
    pub(crate) fn stretch_end(&self, stretch: usize) -> Cut<K> {
        if stretch == self.len() {
            self.span.to
        } else {
            self.border(stretch).cut
        }
    }

    #[inline(always)]
    pub(crate) fn holds_key(&self, stretch: usize) -> bool {
        match stretch {
            0 => self.span.from.has_key_until(self.stretch_end(0)),
            _ => self.keyed >> (stretch - 1) & 1 == 1,
        }
    }

    /// How many lower and upper borders the probe counts.
    #[inline(always)]
    pub(crate) fn count(&self, lanes: impl Lanes, probe: Probe<K>) -> (usize, usize) {
        (
            self.lowers.borders.cuts.count(lanes, probe),
            self.uppers.borders.cuts.count(lanes, probe),
        )
    }

    /// The stretch in which the probe's count of borders ends.
    pub(crate) fn stretch_at(&self, probe: Probe<K>) -> usize {
        let (lowers, uppers) = self.count(Detect, probe);
        lowers + uppers
    }

    /// The load of all the borders before a stretch.
    pub(crate) fn load_at(&self, stretch: usize) -> Load<W> {
        let lowers = self.lowers_among(stretch);
        let uppers = stretch - lowers;
        Load {
            lowers: lowers as u32,
            uppers: uppers as u32,
            sum: self.sum_of(lowers, uppers),
        }
    }

    /// The signed weight of the first so many borders on each side.
    #[inline(always)]
    pub(crate) fn sum_of(&self, lowers: usize, uppers: usize) -> W::Tally {
        W::tally_prefix(&self.lowers.weights, lowers)
            .minus(&W::tally_prefix(&self.uppers.weights, uppers))
    }

    /// What passing border `index` adds to the load.
    #[inline]
    pub(crate) fn step(&self, index: usize) -> Load<W> {
        let (side, slot) = self.slot_of(index);
        Load::of(side, self.half(side).weights[slot])
    }

    pub(crate) fn extremes(&self) -> Option<Extremes<W>> {
        self.extremes_from(Load::zero(), self.len())
    }

    /// The extremes of those of the stretches that hold a key.
    pub(crate) fn extremes_of(&self, stretches: RangeInclusive<usize>) -> Option<Extremes<W>> {
        self.extremes_from(self.load_at(*stretches.start()), *stretches.end())
    }

    /// The extremes from the stretch that has the load `start` up to stretch `last`.
    ///
    /// Every edit runs this loop over a whole run, so it has no branch on the sides.
    fn extremes_from(&self, start: Load<W>, last: usize) -> Option<Extremes<W>> {
        let first = (start.lowers + start.uppers) as usize;
        let (mut depth, mut sum) = (start.depth(), start.sum);
        let (mut lowers, mut uppers) = (start.lowers as usize, start.uppers as usize);
        let mut order = self.order.unbounded_shr(first as u32);
        let mut pass_border = |sum: &mut W::Tally, depth: &mut i32| {
            let is_lower = order & 1 == 1;
            let opened = &self.lowers.weights[lowers % WIDTH];
            let closed = &self.uppers.weights[uppers % WIDTH];
            let weight = select_unpredictable(is_lower, opened, closed).to_tally();
            *sum = sum.plus(&weight.negated_if(!is_lower));
            *depth += 2 * i32::from(is_lower) - 1;
            lowers += usize::from(is_lower);
            uppers += usize::from(!is_lower);
            order >>= 1;
        };
        let mut keyed = (self.keyed & first_borders(last)).unbounded_shr(first as u32);
        let mut holds_key = first <= last && self.holds_key(first);
        while !holds_key {
            if keyed == 0 {
                return None;
            }
            pass_border(&mut sum, &mut depth);
            (holds_key, keyed) = (keyed & 1 == 1, keyed >> 1);
        }
        let mut extremes = Extremes::flat(&sum, depth);
        while keyed != 0 {
            pass_border(&mut sum, &mut depth);
            if keyed & 1 == 1 {
                extremes.include(&sum, depth);
            }
            keyed >>= 1;
        }
        Some(extremes)
    }
}
