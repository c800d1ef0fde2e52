//! Finds the *rooms* of a run: its longest stretches within a limit. A *wall* is a stretch above it.

use std::hint::select_unpredictable;
use std::ops::ControlFlow;

use super::block::{Block, Node};
use super::run::{Packed, is_packed};
use super::run_view::RunView;
use crate::tree::Stored;
use crate::tree::border::Side;
use crate::tree::capacity::WIDTH;
use crate::tree::column::Probe;
use crate::tree::keys::{AnyKey, Kept, Lent};
use crate::tree::summary::Shortages;
use crate::vocabulary::{Cut, Interval, Key, Limit, LimitOf, Tally, Weight};

impl<K: Key, V, W: Weight> Block<K, V, W> {
    /// How many shortages it may keep: three eighths of what its runs take. Blocks higher up are few.
    pub(crate) fn most_shortages(&self) -> usize {
        let rows = size_of::<Packed<K, V, W>>() * 3 / 8 / Shortages::<K, W>::ROW_BYTES;
        let factor = match self.child(0) {
            Node::Run(_) => 1,
            Node::Block(child) if child.is_lowest() => 3,
            Node::Block(_) => 12,
        };
        rows.clamp(1, 32) * self.len() * factor
    }
}

impl<K: AnyKey, V, W: Weight> Node<'_, K, V, W> {
    /// Tells the blocks around a point that searches will start there or later.
    pub(crate) fn leave_behind(mut self, point: Lent<'_, K>) {
        // Only keys with a length have shortages, and those borrow nothing.
        let Some(point) = Kept::<K>::lasting(point) else {
            return;
        };
        while let Self::Block(block) = self {
            block.shortages.leave_behind(Cut::Before(point));
            self = block.child(block.edge_near(Probe::point(point), Side::Lower));
        }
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
        let is_plain = |side| self.cuts(side).is_plain() && Cut::<K>::ARE_PLAIN;
        let lens = [self.len(Side::Lower), self.len(Side::Upper)];
        macro_rules! pass {
            ($run:expr, |$cuts:ident, $slot:ident| $place:expr, $cut_at:expr, $has_key:expr) => {{
                let side = |side| {
                    let ($cuts, weights) = ($run.cuts(side), $run.weights(side));
                    move |$slot: usize| ($place, weights[$slot % WIDTH].to_tally())
                };
                let sides = (side(Side::Lower), side(Side::Upper));
                scan.pass([near, far], sum, lens, sides, $cut_at, $has_key)
            }};
        }

        let _ = match (self, is_plain(Side::Lower) && is_plain(Side::Upper)) {
            (Self::Packed(run), true) if const { is_packed::<K, V, W>() } => pass!(
                Self::Packed(run),
                |cuts, slot| cuts.key(slot % WIDTH),
                Cut::Before,
                |a, b| a < b
            ),
            (_, true) => {
                pass!(self, |cuts, slot| cuts.key(slot), Cut::Before, |a, b| a < b)
            }
            (_, false) => pass!(
                self,
                |cuts, slot| cuts.get(slot),
                |it| it,
                Cut::has_key_until
            ),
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
    #[inline]
    fn in_order<T>(near: T, far: T) -> (T, T) {
        if FORWARD { (near, far) } else { (far, near) }
    }

    /// Passes all borders, whose places are bare keys where those tell all.
    #[inline]
    fn pass<Place: Copy + PartialOrd, Borders: Fn(usize) -> (Place, W::Tally)>(
        &mut self,
        [near, far]: [Cut<K>; 2],
        mut sum: W::Tally,
        [lowers, uppers]: [usize; 2],
        (lower_at, upper_at): (Borders, Borders),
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
        let (mut lower, mut upper) = (first(lowers), first(uppers));
        // The next place, and what it adds. One job often ends where another starts, so a border of
        // each side may go at once. The sides take turns at random, so no branch chooses.
        macro_rules! next {
            () => {
                match (lower < lowers, upper < uppers) {
                    (true, true) => {
                        let ((start, opened), (end, closed)) = (lower_at(lower), upper_at(upper));
                        let (first, second) = Self::in_order(start, end);
                        let (opens, closes) = (first <= second, second <= first);
                        (lower, upper) = (step(lower, opens), step(upper, closes));
                        let at = select_unpredictable(opens, start, end);
                        Some((at, opened.only_if(opens), closed.only_if(closes)))
                    }
                    (true, false) => {
                        let (at, opened) = lower_at(lower);
                        lower = step(lower, true);
                        Some((at, opened, W::Tally::zero()))
                    }
                    (false, true) => {
                        let (at, closed) = upper_at(upper);
                        upper = step(upper, true);
                        Some((at, W::Tally::zero(), closed))
                    }
                    (false, false) => None,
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
            macro_rules! pass_while {
                (|$sum:ident| $goes_on:expr) => {
                    loop {
                        let Some((ahead, opened, closed)) = next!() else {
                            break None;
                        };
                        let near = std::mem::replace(&mut at, ahead);
                        let ((from, to), $sum) = (Self::in_order(near, ahead), &sum);
                        if !$goes_on & has_key(from, to) {
                            break Some((near, change(opened, closed)));
                        }
                        sum.add(&change(opened, closed));
                    }
                };
            }
            while let Some((near, change)) = match self.open {
                Some(_) => pass_while!(|sum| self.limit.admits(sum)),
                None => pass_while!(|sum| !self.walls.admits(sum)),
            } {
                self.enter(cut_at(near), &sum)?;
                sum.add(&change);
            }
            last = cut_at(at);
        }
        if spans_key(last, far) {
            self.enter(last, &sum)?;
        }
        self.close(far)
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

    #[inline]
    fn close(&mut self, at: Cut<K>) -> ControlFlow<()> {
        let Some(open) = self.open.take() else {
            return ControlFlow::Continue(());
        };
        let (from, to) = Self::in_order(open, at);
        (self.each)(Interval { from, to })
    }
}
