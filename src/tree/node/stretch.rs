//! The borders of a run in their common order, which cuts the run into stretches of equal load.

use std::hint::select_unpredictable;

use super::run_view::RunView;
use crate::tree::border::Side;
use crate::tree::column::Probe;
use crate::tree::column::lanes::Lanes;
use crate::tree::keys::{AnyKey, At, Lent};
use crate::tree::summary::Load;
use crate::vocabulary::{Cut, Tally, Weight};

/// A place in a run: how many lower and upper borders lie before it.
#[derive(Clone, Copy, Default, PartialEq)]
pub(crate) struct Stretch {
    pub(crate) lowers: usize,
    pub(crate) uppers: usize,
}

impl Stretch {
    #[inline]
    pub(crate) fn borders(self, side: Side) -> usize {
        select_unpredictable(side == Side::Lower, self.lowers, self.uppers)
    }

    /// Moves past borders of one side, or back before them.
    #[inline]
    pub(crate) fn pass(&mut self, side: Side, borders: isize) {
        let lowers = select_unpredictable(side == Side::Lower, borders, 0);
        self.lowers = self.lowers.wrapping_add_signed(lowers);
        self.uppers = self.uppers.wrapping_add_signed(borders - lowers);
    }
}

impl<'a, K: AnyKey, V, W: Weight> RunView<'a, K, V, W> {
    /// The stretch in which the probe's count of borders ends.
    #[inline(always)]
    pub(crate) fn stretch_at(self, lanes: impl Lanes, probe: Probe<impl At<K>>) -> Stretch {
        Stretch {
            lowers: self.count(lanes, Side::Lower, probe),
            uppers: self.count(lanes, Side::Upper, probe),
        }
    }

    #[inline]
    pub(crate) fn last_stretch(self) -> Stretch {
        Stretch {
            lowers: self.len(Side::Lower),
            uppers: self.len(Side::Upper),
        }
    }

    /// What the first so many borders of a side weigh.
    #[inline]
    pub(crate) fn weight_of_first(self, side: Side, borders: usize) -> W::Tally {
        W::tally_prefix(self.weights(side), borders)
    }

    /// The load of all the borders before a stretch.
    #[inline(always)]
    pub(crate) fn load_at(self, Stretch { lowers, uppers }: Stretch) -> Load<W> {
        let opened = self.weight_of_first(Side::Lower, lowers);
        Load {
            lowers: lowers as i32,
            depth: lowers as i32 - uppers as i32,
            sum: opened.minus(&self.weight_of_first(Side::Upper, uppers)),
        }
    }

    /// What passing a border adds to the load.
    #[inline]
    pub(crate) fn step(self, side: Side, slot: usize) -> Load<W> {
        let [lowers, uppers] = [self.weights(Side::Lower), self.weights(Side::Upper)];
        Load::of(
            side,
            select_unpredictable(side == Side::Lower, lowers, uppers)[slot],
        )
    }

    /// The border that ends a stretch, unless that is the last.
    #[inline(always)]
    pub(crate) fn border_after(self, stretch: Stretch) -> Option<(Side, Cut<Lent<'a, K>>)> {
        let (lowers, uppers) = (self.cuts(Side::Lower), self.cuts(Side::Upper));
        match (stretch.lowers < lowers.len(), stretch.uppers < uppers.len()) {
            (true, true) if lowers.is_plain() && uppers.is_plain() => {
                let (lower, upper) = (lowers.key(stretch.lowers), uppers.key(stretch.uppers));
                let (side, key) =
                    select_unpredictable(lower < upper, (Side::Lower, lower), (Side::Upper, upper));
                Some((side, Cut::Before(key)))
            }
            (true, true) => {
                let (lower, upper) = (lowers.get(stretch.lowers), uppers.get(stretch.uppers));
                let sides = ((Side::Lower, lower), (Side::Upper, upper));
                Some(select_unpredictable(lower < upper, sides.0, sides.1))
            }
            (true, false) => Some((Side::Lower, lowers.get(stretch.lowers))),
            (false, true) => Some((Side::Upper, uppers.get(stretch.uppers))),
            (false, false) => None,
        }
    }

    /// The border that starts a stretch, unless that is the first.
    #[inline]
    pub(crate) fn border_before(self, stretch: Stretch) -> Option<(Side, Cut<Lent<'a, K>>)> {
        let last_of = |side| {
            let slot = stretch.borders(side).checked_sub(1)?;
            Some((side, self.cuts(side).get(slot)))
        };
        match (last_of(Side::Lower), last_of(Side::Upper)) {
            (Some(lower), Some(upper)) if lower.1 < upper.1 => Some(upper),
            (lower, upper) => lower.or(upper),
        }
    }
}
