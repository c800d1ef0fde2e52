//! Finds the *rooms* of a run: its longest stretches within a limit. A *wall* is a stretch above it.

use std::hint::select_unpredictable;
use std::ops::ControlFlow;

use super::block::Block;
use super::run::Packed;
use super::run_view::RunView;
use crate::tree::border::Side;
use crate::tree::summary::Shortages;
use crate::vocabulary::{Cut, Interval, Key, Limit, LimitOf, Tally, Weight};

impl<K: Key, V, W: Weight> Block<K, V, W> {
    /// How many shortages it may keep: three eighths of what its runs take. Blocks higher up are few.
    pub(crate) fn most_shortages(&self) -> usize {
        let rows = size_of::<Packed<K, V, W>>() * 3 / 8 / Shortages::<K, W>::ROW_BYTES;
        rows.clamp(1, 32) * self.len() * if self.is_lowest() { 1 } else { 2 }
    }
}

impl<K: Key, V, W: Weight> RunView<'_, K, V, W> {
    /// Gives `each` the rooms in the run's span, from one end on. The first starts at that end, and
    /// holds no key if a wall is there. Returns the highest limit that has the walls that it passed.
    #[inline(never)]
    pub(crate) fn rooms<const FORWARD: bool>(
        self,
        span: Interval<K>,
        limit: &LimitOf<W>,
        each: &mut dyn FnMut(Interval<K>) -> ControlFlow<()>,
    ) -> LimitOf<W> {
        let (near, far, sum) = match FORWARD {
            true => (span.from, span.to, W::Tally::zero()),
            false => (span.to, span.from, self.load_at(self.last_stretch()).sum),
        };
        let mut scan = Scan::<K, W, FORWARD> {
            limit,
            walls: Limit::none(),
            open: Some(near),
            each,
        };
        let (lowers, uppers) = (self.cuts(Side::Lower), self.cuts(Side::Upper));
        let opened = &self.weights(Side::Lower)[..lowers.len()];
        let weights = [opened, &self.weights(Side::Upper)[..uppers.len()]];
        let _ = match lowers.is_plain() && uppers.is_plain() && !K::HAS_PAUSES {
            true => {
                let (lowers, uppers) = (lowers.keys(), uppers.keys());
                let keys = (|slot: usize| lowers[slot], |slot: usize| uppers[slot]);
                scan.pass([near, far], sum, weights, keys, Cut::Before, |a, b| a < b)
            }
            false => {
                let cuts = (|slot| lowers.get(slot), |slot| uppers.get(slot));
                scan.pass([near, far], sum, weights, cuts, |it| it, Cut::has_key_until)
            }
        };
        scan.walls
    }
}

struct Scan<'a, K, W: Weight, const FORWARD: bool> {
    limit: &'a LimitOf<W>,
    walls: LimitOf<W>,
    /// Where the scan entered the room that it is in.
    open: Option<Cut<K>>,
    each: &'a mut dyn FnMut(Interval<K>) -> ControlFlow<()>,
}

impl<K: Key, W: Weight, const FORWARD: bool> Scan<'_, K, W, FORWARD> {
    #[inline(always)]
    fn in_order<T>(near: T, far: T) -> (T, T) {
        if FORWARD { (near, far) } else { (far, near) }
    }

    /// Passes all borders, whose places are bare keys where those tell all.
    #[inline(always)]
    fn pass<Place: Copy + PartialOrd>(
        &mut self,
        [near, far]: [Cut<K>; 2],
        mut sum: W::Tally,
        [opened, closed]: [&[W]; 2],
        (lower_at, upper_at): (impl Fn(usize) -> Place, impl Fn(usize) -> Place),
        cut_at: impl Fn(Place) -> Cut<K>,
        has_key: impl Fn(Place, Place) -> bool,
    ) -> ControlFlow<()> {
        let spans_key = |near: Cut<K>, far| {
            let (from, to) = Self::in_order(near, far);
            from.has_key_until(to)
        };
        // Going back, a side that is used up wraps round to a slot that it has not.
        let first = |len: usize| if FORWARD { 0 } else { len.wrapping_sub(1) };
        let step = |slot: usize, by: bool| match FORWARD {
            true => slot + usize::from(by),
            false => slot.wrapping_sub(by.into()),
        };
        let (mut lower, mut upper) = (first(opened.len()), first(closed.len()));
        // The next place, and what it adds. One job often ends where another starts, so a border of
        // each side may go at once. The sides take turns at random, so no branch chooses.
        macro_rules! next {
            () => {
                match (opened.get(lower), closed.get(upper)) {
                    (Some(opened), Some(closed)) => {
                        let places = (lower_at(lower), upper_at(upper));
                        let (first, second) = Self::in_order(places.0, places.1);
                        let (opens, closes) = (first <= second, second <= first);
                        (lower, upper) = (step(lower, opens), step(upper, closes));
                        let at = select_unpredictable(opens, places.0, places.1);
                        Some((at, opened.to_tally().only_if(opens), closed.to_tally().only_if(closes)))
                    }
                    (Some(opened), None) => {
                        let at = lower_at(lower);
                        lower = step(lower, true);
                        Some((at, opened.to_tally(), W::Tally::zero()))
                    }
                    (None, Some(closed)) => {
                        let at = upper_at(upper);
                        upper = step(upper, true);
                        Some((at, W::Tally::zero(), closed.to_tally()))
                    }
                    (None, None) => None,
                }
            };
        }
        let change = |opened: W::Tally, closed: W::Tally| {
            let (added, taken) = Self::in_order(opened, closed);
            added.minus(&taken)
        };

        let mut last = near;
        if let Some((mut at, opened, closed)) = next!() {
            if spans_key(near, cut_at(at)) {
                self.enter(near, &sum)?;
            }
            sum.add(&change(opened, closed));
            // Most stretches change nothing, and one compare tells.
            let (mut bar, mut in_wall) = self.bar();
            while let Some((ahead, opened, closed)) = next!() {
                let (from, to) = Self::in_order(at, ahead);
                if (bar.admits(&sum) == in_wall) & has_key(from, to) {
                    self.enter(cut_at(at), &sum)?;
                    (bar, in_wall) = self.bar();
                }
                sum.add(&change(opened, closed));
                at = ahead;
            }
            last = cut_at(at);
        }
        if spans_key(last, far) {
            self.enter(last, &sum)?;
        }
        self.close(far)
    }

    /// The limit that the next stretch of note will cross, and whether the scan is in a wall.
    #[inline(always)]
    fn bar(&self) -> (LimitOf<W>, bool) {
        match self.open {
            Some(_) => (self.limit.clone(), false),
            None => (self.walls.clone(), true),
        }
    }

    /// Comes to a stretch that holds a key.
    #[inline(always)]
    fn enter(&mut self, near: Cut<K>, sum: &W::Tally) -> ControlFlow<()> {
        if self.limit.admits(sum) {
            self.open.get_or_insert(near);
        } else {
            self.walls.refuse(sum, self.limit);
            self.close(near)?;
        }
        ControlFlow::Continue(())
    }

    #[inline(always)]
    fn close(&mut self, at: Cut<K>) -> ControlFlow<()> {
        let Some(open) = self.open.take() else {
            return ControlFlow::Continue(());
        };
        let (from, to) = Self::in_order(open, at);
        (self.each)(Interval { from, to })
    }
}
