//! Finds the first or last room that a window fits, and has each block remember where it found none.
//!
//! A window lies below one edge of a block, or it crosses a separator. So each edge is searched in
//! two parts: the room across the separator on its left, its *seam*, and then its own child. A child
//! need not know what lies beside it, and what it remembers is true in every version that holds it.

use std::ops::ControlFlow::{self, Break, Continue};

use super::window::{fits, grades, least_misfit, window_end};
use crate::tree::{
    Block, CACHED_INTERVALS, IS_SCALED_DOWN, Node, Probe, RunView, Shortage, Side, Tree,
    first_slots,
};
use crate::vocabulary::{Cut, Interval, Limit, LimitOf, Measure, Tally, Weight};

/// After so many runs without a wall, a search has extremes worked out, to skip by them.
const MOST_OPEN_RUNS: u32 = if IS_SCALED_DOWN { 4 } else { 32 };

/// The room that was found, or else what is true of the part that was searched.
type Outcome<K, W> = ControlFlow<Interval<K>, Shortage<W>>;

/// Where a wall starts, as the search comes to it, and the highest limit at which it is one.
type Wall<K, W> = (Cut<K>, LimitOf<W>);

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Direction {
    Forward,
    Backward,
}

impl<K: Measure, V, W: Weight> Tree<K, V, W> {
    /// The first room in a range that the window fits, as the direction goes. Its near end is true,
    /// though it may be a separator's cut. At its far end it may be cut short.
    pub(super) fn find_room(
        &self,
        range: Interval<K>,
        length: K::Length,
        limit: &LimitOf<W>,
        direction: Direction,
    ) -> Option<Interval<K>> {
        let Some(root) = self.root() else {
            return Some(range).filter(|&it| limit.admits(&Tally::zero()) && fits(it, length));
        };
        let mut search = Search {
            tree: self,
            range,
            length,
            grade: grades::<K>(length)[0],
            direction,
            open_runs: 0,
        };
        match root {
            Node::Block(block) => search.in_block(block, Interval::ALL, limit).break_value(),
            Node::Run(run) => {
                let judge = |room: Interval<K>| match room.within(range) {
                    room if fits(room, length) => Break(room),
                    _ => Continue(0),
                };
                in_run(run, Interval::ALL, limit, direction, judge).break_value()
            }
        }
    }
}

/// Every limit that it passes along counts from the load where the node at hand starts.
struct Search<'a, K: Measure, V, W: Weight> {
    tree: &'a Tree<K, V, W>,
    range: Interval<K>,
    length: K::Length,
    grade: u128,
    direction: Direction,
    open_runs: u32,
}

/// A block that is being searched.
struct Visit<'a, K: Measure, V, W: Weight> {
    block: &'a Block<K, V, W>,
    span: Interval<K>,
    limit: &'a LimitOf<W>,
    /// The edges that were found to have no wall.
    open: u32,
}

impl<K: Measure, V, W: Weight> Search<'_, K, V, W> {
    /// Where a window would end that starts at a cut.
    #[inline]
    fn end_from(&self, from: Cut<K>) -> Option<Cut<K>> {
        window_end(from.latest().key()?, self.length)
    }

    fn is_too_short(&self, span: Interval<K>) -> bool {
        (self.end_from(span.from)).is_some_and(|end| span.to.has_key_until(end))
    }

    /// Ends the search with the room, or gives the grade of a length that does not fit it.
    #[inline(always)]
    fn judge(&self, room: Interval<K>) -> ControlFlow<Interval<K>, u128> {
        let room = room.within(self.range);
        if !room.from.has_key_until(room.to) {
            Continue(0)
        } else if fits(room, self.length) {
            Break(room)
        } else {
            Continue(grades::<K>(least_misfit(room, self.length))[1])
        }
    }

    fn in_block(
        &mut self,
        block: &Block<K, V, W>,
        span: Interval<K>,
        limit: &LimitOf<W>,
    ) -> Outcome<K, W> {
        // The edges in the range, and those of them in which it starts or ends.
        let (mut edges, mut outer, mut range) = (first_slots(block.len()), 0, span);
        if span.from < self.range.from {
            range.from = self.range.from;
            let first = block.edge_near(Probe::AtMost(range.from), Side::Lower);
            (edges, outer) = (edges & !first_slots(first), 1 << first);
        }
        if self.range.to < span.to {
            range.to = self.range.to;
            let last = block.edge_near(Probe::Below(range.to), Side::Upper);
            (edges, outer) = (edges & first_slots(last + 1), outer | 1 << last);
        }
        let wanted = Shortage {
            limit: limit.clone(),
            length: self.grade,
        };
        let skipped = edges & block.shortages.edges_without(&wanted, range);
        let (mut left, mut whole) = (edges & !skipped, Shortage::total());
        let mut visit = Visit {
            block,
            span,
            limit,
            open: 0,
        };
        while let Some(edge) = take_edge(&mut left, self.direction) {
            if self.tree.len() >= CACHED_INTERVALS
                && let Some(next) = take_edge(&mut { left }, self.direction)
                && let Node::Run(next) = block.child(next)
            {
                next.prefetch_for_sum();
            }
            let (first, shortage) = self.on_edge(&mut visit, edge)?;
            if shortage.length != Shortage::<W>::UNKNOWN {
                let is_partial = outer & first_slots(edge + 1) & !first_slots(first) != 0;
                let (range, most) = (is_partial.then_some(range), block.most_shortages());
                block
                    .shortages
                    .remember([first, edge], &shortage, range, most);
            }
            whole.include(&shortage);
        }
        if skipped != 0 {
            block
                .shortages
                .summarise(skipped, (&wanted, range), &mut whole);
        }
        Continue(whole)
    }

    /// Searches for the windows that end below an edge. If there is none, it also gives the first
    /// edge that this rests on.
    #[inline]
    fn on_edge(
        &mut self,
        visit: &mut Visit<'_, K, V, W>,
        edge: usize,
    ) -> ControlFlow<Interval<K>, (usize, Shortage<W>)> {
        let (block, mut shortage) = (visit.block, Shortage::<W>::total());
        let (span, base) = (
            block.span_of(edge, visit.span),
            block.annotations().sum(edge),
        );
        let limit = visit.limit.minus(base);
        if let Some(Some(extremes)) = block.known_extremes(edge)
            && !limit.admits(&extremes.lowest)
        {
            (shortage.limit).refuse(&extremes.lowest.plus(base), visit.limit);
            return Continue((edge, shortage));
        }
        let has_seam = edge > 0 && self.range.from < span.from;
        let mut first = edge;
        let inside = match block.child(edge) {
            Node::Run(run) => in_run(run, span, &limit, self.direction, |mut room| {
                if has_seam && room.from == span.from && room.from.has_key_until(room.to) {
                    visit.open |= u32::from(room.to == span.to) << edge;
                    (first, room.from) = self.room_start(visit, edge, &mut shortage);
                }
                self.judge(room)
            })?,
            Node::Block(child) => {
                if has_seam && self.direction == Direction::Forward {
                    first = self.on_seam(visit, edge, span, &mut shortage)?;
                }
                let inside = match visit.open >> edge & 1 == 1 || self.is_too_short(span) {
                    true => Shortage {
                        limit: Limit::none(),
                        length: self.judge(span)?,
                    },
                    false => self.in_block(child, span, &limit)?,
                };
                if has_seam && self.direction == Direction::Backward {
                    first = self.on_seam(visit, edge, span, &mut shortage)?;
                }
                inside
            }
        };
        shortage.include(&Shortage {
            limit: inside.limit.plus(base),
            ..inside
        });
        Continue((first, shortage))
    }

    /// Judges the room across the separator left of an edge, up to that edge's end. Returns the edge
    /// in which it starts.
    fn on_seam(
        &mut self,
        visit: &mut Visit<'_, K, V, W>,
        edge: usize,
        mut room: Interval<K>,
        shortage: &mut Shortage<W>,
    ) -> ControlFlow<Interval<K>, usize> {
        // A room that reaches the end of a window from the seam need not be followed further.
        let bound = (self.end_from(room.from)).map_or(self.range.to, |it| it.min(self.range.to));
        if let Some((at, limit)) = self.wall_below::<true>(visit, edge, bound) {
            shortage.limit.lower_to(&limit);
            if !room.from.has_key_until(at) {
                return Continue(edge);
            }
            room.to = at;
        }
        let first;
        (first, room.from) = self.room_start(visit, edge, shortage);
        shortage.length = shortage.length.max(self.judge(room)?);
        Continue(first)
    }

    /// Where a room starts that reaches an edge from its left, and in which edge.
    #[inline(never)]
    fn room_start(
        &mut self,
        visit: &mut Visit<'_, K, V, W>,
        edge: usize,
        shortage: &mut Shortage<W>,
    ) -> (usize, Cut<K>) {
        for before in (0..edge).rev() {
            if let Some((at, limit)) = self.wall_below::<false>(visit, before, self.range.from) {
                shortage.limit.lower_to(&limit);
                return (before, at);
            }
        }
        (0, visit.span.from)
    }

    /// The first wall below an edge, from one of its ends on. A child that lies beyond `bound` counts
    /// as one.
    fn wall_below<const FORWARD: bool>(
        &mut self,
        visit: &mut Visit<'_, K, V, W>,
        edge: usize,
        bound: Cut<K>,
    ) -> Option<Wall<K, W>> {
        let block = visit.block;
        let (span, base) = (
            block.span_of(edge, visit.span),
            block.annotations().sum(edge),
        );
        match FORWARD {
            true if bound < span.from => return Some((span.from, Limit::none())),
            false if span.to < bound => return Some((span.to, Limit::none())),
            _ if visit.open >> edge & 1 == 1 => return None,
            _ => {}
        }
        if self.open_runs >= MOST_OPEN_RUNS {
            self.tree.root_for_extremes();
            block.extremes(visit.span);
        }
        let limit = &visit.limit.minus(base);
        let wall = match (block.known_extremes(edge), block.child(edge)) {
            (Some(known), _) if known.as_ref().is_none_or(|it| limit.admits(&it.highest)) => None,
            (_, Node::Run(run)) => {
                let mut end = None;
                let limit = run.rooms::<FORWARD>(span, limit, &mut |room| {
                    end = Some(if FORWARD { room.to } else { room.from });
                    Break(())
                });
                let end = end.filter(|&end| end != if FORWARD { span.to } else { span.from });
                self.open_runs += u32::from(end.is_none());
                end.zip(Some(limit))
            }
            (_, Node::Block(block)) => {
                let mut visit = Visit {
                    block,
                    span,
                    limit,
                    open: 0,
                };
                let mut edges =
                    (0..block.len()).map(|it| if FORWARD { it } else { block.len() - 1 - it });
                edges.find_map(|edge| self.wall_below::<FORWARD>(&mut visit, edge, bound))
            }
        };
        visit.open |= u32::from(wall.is_none()) << edge;
        wall.map(|(at, limit)| (at, limit.plus(base)))
    }
}

/// Has `judge` end the search with a room, or give the grade of a length that does not fit it.
#[inline]
fn in_run<K: Measure, V, W: Weight>(
    run: RunView<'_, K, V, W>,
    span: Interval<K>,
    limit: &LimitOf<W>,
    direction: Direction,
    mut judge: impl FnMut(Interval<K>) -> ControlFlow<Interval<K>, u128>,
) -> Outcome<K, W> {
    let (mut found, mut length) = (None, 0);
    let mut each = |room| {
        length = length.max(judge(room).map_break(|room| found = Some(room))?);
        Continue(())
    };
    let limit = match direction {
        Direction::Forward => run.rooms::<true>(span, limit, &mut each),
        Direction::Backward => run.rooms::<false>(span, limit, &mut each),
    };
    found.map_or(Continue(Shortage { limit, length }), Break)
}

#[inline]
fn take_edge(edges: &mut u32, direction: Direction) -> Option<usize> {
    let last = edges.checked_ilog2()?;
    let edge = match direction {
        Direction::Forward => edges.trailing_zeros(),
        Direction::Backward => last,
    };
    *edges ^= 1 << edge;
    Some(edge as usize)
}
