//! The borders of a run in their common order, which cuts the run into stretches of equal load.

use std::hint::select_unpredictable;

use super::run_view::RunView;
use crate::tree::border::Side;
use crate::tree::column::lanes::Lanes;
use crate::tree::column::{Cuts, Probe};
use crate::tree::summary::{Extremes, Load};
use crate::vocabulary::{Cut, Interval, Key, Tally, Weight};

/// A place in a run: how many lower and upper borders lie before it.
#[derive(Clone, Copy, Default, PartialEq)]
pub(crate) struct Stretch {
    pub(crate) lowers: usize,
    pub(crate) uppers: usize,
}

impl Stretch {
    #[inline(always)]
    pub(crate) fn borders(self, side: Side) -> usize {
        select_unpredictable(side == Side::Lower, self.lowers, self.uppers)
    }

    /// Moves past borders of one side, or back before them.
    #[inline(always)]
    pub(crate) fn pass(&mut self, side: Side, borders: isize) {
        let lowers = select_unpredictable(side == Side::Lower, borders, 0);
        self.lowers = self.lowers.wrapping_add_signed(lowers);
        self.uppers = self.uppers.wrapping_add_signed(borders - lowers);
    }
}

impl<K: Key, V, W: Weight> RunView<'_, K, V, W> {
    /// The stretch in which the probe's count of borders ends.
    #[inline(always)]
    pub(crate) fn stretch_at(self, lanes: impl Lanes, probe: Probe<K>) -> Stretch {
        Stretch {
            lowers: self.count(lanes, Side::Lower, probe),
            uppers: self.count(lanes, Side::Upper, probe),
        }
    }

    #[inline(always)]
    pub(crate) fn last_stretch(self) -> Stretch {
        Stretch {
            lowers: self.len(Side::Lower),
            uppers: self.len(Side::Upper),
        }
    }

    /// The load of all the borders before a stretch.
    #[inline(always)]
    pub(crate) fn load_at(self, Stretch { lowers, uppers }: Stretch) -> Load<W> {
        let opened = W::tally_prefix(self.weights(Side::Lower), lowers);
        Load {
            lowers: lowers as i32,
            depth: lowers as i32 - uppers as i32,
            sum: opened.minus(&W::tally_prefix(self.weights(Side::Upper), uppers)),
        }
    }

    /// What passing a border adds to the load.
    #[inline(always)]
    pub(crate) fn step(self, side: Side, slot: usize) -> Load<W> {
        let [lowers, uppers] = [self.weights(Side::Lower), self.weights(Side::Upper)];
        Load::of(
            side,
            select_unpredictable(side == Side::Lower, lowers, uppers)[slot],
        )
    }

    /// The border that ends a stretch, unless that is the last.
    #[inline(always)]
    pub(crate) fn border_after(self, stretch: Stretch) -> Option<(Side, Cut<K>)> {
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
    pub(crate) fn border_before(self, stretch: Stretch) -> Option<(Side, Cut<K>)> {
        let last_of = |side| {
            let slot = stretch.borders(side).checked_sub(1)?;
            Some((side, self.cuts(side).get(slot)))
        };
        match (last_of(Side::Lower), last_of(Side::Upper)) {
            (Some(lower), Some(upper)) if lower.1 < upper.1 => Some(upper),
            (lower, upper) => lower.or(upper),
        }
    }

    /// The extremes at the keys of a range within the run's span, if it holds any.
    #[inline(always)]
    pub(crate) fn extremes_in(self, lanes: impl Lanes, range: Interval<K>) -> Option<Extremes<W>> {
        let range = Some(range)
            .filter(|it| it.from.has_key_until(it.to))?
            .tightened();
        let first = self.stretch_at(lanes, Probe::AtMost(range.from));
        let last = self.stretch_at(lanes, Probe::below(range.to));
        let load = self.load_at(first);
        let is_plain = self.cuts(Side::Lower).is_plain() && self.cuts(Side::Upper).is_plain();
        Some(match is_plain {
            true => self.sweep::<true>(load, first, last),
            false => self.sweep::<false>(load, first, last),
        })
    }

    /// Both outer stretches must hold a key, so that all the borders between them have one.
    ///
    /// The sides take turns at random, so the loop chooses between them without a branch.
    #[inline(always)]
    fn sweep<const PLAIN: bool>(
        self,
        mut load: Load<W>,
        mut at: Stretch,
        last: Stretch,
    ) -> Extremes<W> {
        let (lowers, uppers) = (self.cuts(Side::Lower), self.cuts(Side::Upper));
        let border =
            |cuts: Cuts<'_, K>, slot: usize| (cuts.key(slot), !PLAIN && cuts.leans_up(slot));
        let mut extremes = Extremes::flat(&load.sum, load.depth);
        let mut before: Option<(K, bool)> = None;
        let mut pass = |at: &mut Stretch, side: Side, after: (K, bool)| {
            if before
                .replace(after)
                .is_some_and(|before| has_key_between(before, after))
            {
                extremes.include(&load.sum, load.depth);
            }
            load.add(&self.step(side, at.borders(side)));
            at.pass(side, 1);
        };
        while at.lowers < last.lowers && at.uppers < last.uppers {
            let (lower, upper) = (border(lowers, at.lowers), border(uppers, at.uppers));
            let is_lower = (lower.0 < upper.0) | (!lower.1 & upper.1 & (lower.0 == upper.0));
            let side = select_unpredictable(is_lower, Side::Lower, Side::Upper);
            pass(&mut at, side, select_unpredictable(is_lower, lower, upper));
        }
        for slot in at.lowers..last.lowers {
            pass(&mut at, Side::Lower, border(lowers, slot));
        }
        for slot in at.uppers..last.uppers {
            pass(&mut at, Side::Upper, border(uppers, slot));
        }
        extremes.include(&load.sum, load.depth);
        extremes
    }
}

/// [`Cut::has_key_until`] for two cuts in order, each given as its key and whether it leans up.
#[inline(always)]
fn has_key_between<K: Key>((from, leaves): (K, bool), (to, takes): (K, bool)) -> bool {
    let is_apart = from < to && !(from.successor() == Some(to) && (leaves & !takes));
    is_apart | (!leaves & takes)
}
