//! Finds the *rooms* of a run: its longest stretches within a limit. A *wall* is a stretch above it.

use std::hint::select_unpredictable;
use std::ops::ControlFlow;

use super::block::Block;
use super::run::Packed;
use super::run_view::RunView;
use crate::tree::border::Side;
use crate::tree::summary::{Shortage, Shortages};
use crate::vocabulary::{Cut, Interval, Key, Limit, LimitOf, Tally, Weight};

impl<K: Key, V, W: Weight> Block<K, V, W> {
    /// Keeps a shortage of an edge that rests on the edges from `first` to it.
    pub(crate) fn remember(&self, first: usize, edge: usize, shortage: &Shortage<W>) {
        // Shortages may take three eighths of what the runs do. Blocks higher up are few.
        let rows = (size_of::<Packed<K, V, W>>() * 3 / 8 / Shortages::<W>::ROW_BYTES).clamp(1, 32);
        let rows = rows * self.len() * if self.is_lowest() { 1 } else { 2 };
        self.shortages.remember([first, edge], shortage, rows);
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
        let weights = Side::BOTH.map(|side| &self.weights(side)[..self.len(side)]);
        let _ = match lowers.is_plain() && uppers.is_plain() && !K::HAS_PAUSES {
            true => {
                let keys = [lowers, uppers].map(|cuts| cuts.keys());
                let key = |side: usize, slot: usize| keys[side][slot];
                scan.pass([near, far], sum, weights, key, Cut::Before, |a, b| a < b)
            }
            false => {
                let cut = |side: usize, slot| [lowers, uppers][side].get(slot);
                scan.pass([near, far], sum, weights, cut, |it| it, Cut::has_key_until)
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
        weights: [&[W]; 2],
        place: impl Fn(usize, usize) -> Place,
        cut_at: impl Fn(Place) -> Cut<K>,
        has_key: impl Fn(Place, Place) -> bool,
    ) -> ControlFlow<()> {
        let spans_key = |near: Cut<K>, far| {
            let (from, to) = Self::in_order(near, far);
            from.has_key_until(to)
        };
        let mut passed = [0, 0];
        // The next place, and what it adds. One job often ends where another starts, so a border of
        // each side may go at once. The sides take turns at random, so no branch chooses.
        let mut next = || {
            let [lower, upper] = [0, 1].map(|side| {
                let (len, passed) = (weights[side].len(), passed[side]);
                let slot =
                    (passed < len).then(|| if FORWARD { passed } else { len - 1 - passed })?;
                Some((place(side, slot), weights[side][slot].to_tally()))
            });
            let (at, takes, [opened, closed]) = match (lower, upper) {
                (Some((lower, opened)), Some((upper, closed))) => {
                    let (first, second) = Self::in_order(lower, upper);
                    let takes = [first <= second, second <= first];
                    let at = select_unpredictable(takes[0], lower, upper);
                    (
                        at,
                        takes,
                        [opened.only_if(takes[0]), closed.only_if(takes[1])],
                    )
                }
                (Some((at, opened)), None) => (at, [true, false], [opened, W::Tally::zero()]),
                (None, Some((at, closed))) => (at, [false, true], [W::Tally::zero(), closed]),
                (None, None) => return None,
            };
            passed = [0, 1].map(|side| passed[side] + usize::from(takes[side]));
            let (added, taken) = Self::in_order(opened, closed);
            Some((at, added.minus(&taken)))
        };

        let mut last = near;
        if let Some((mut at, step)) = next() {
            self.stretch(near, spans_key(near, cut_at(at)), &sum)?;
            sum.add(&step);
            while let Some((ahead, step)) = next() {
                let (from, to) = Self::in_order(at, ahead);
                self.stretch(cut_at(at), has_key(from, to), &sum)?;
                sum.add(&step);
                at = ahead;
            }
            last = cut_at(at);
        }
        self.stretch(last, spans_key(last, far), &sum)?;
        self.close(far)
    }

    #[inline(always)]
    fn stretch(&mut self, near: Cut<K>, has_key: bool, sum: &W::Tally) -> ControlFlow<()> {
        let is_wall = !self.limit.admits(sum);
        self.walls.refuse_if(is_wall & has_key, sum, self.limit);
        if has_key & (is_wall == self.open.is_some()) {
            self.close(near)?;
            self.open = (!is_wall).then_some(near);
        }
        ControlFlow::Continue(())
    }

    #[inline(always)]
    fn close(&mut self, at: Cut<K>) -> ControlFlow<()> {
        let Some(open) = self.open else {
            return ControlFlow::Continue(());
        };
        let (from, to) = Self::in_order(open, at);
        (self.each)(Interval { from, to })
    }
}
