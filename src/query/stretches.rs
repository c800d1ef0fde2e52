//! A cursor over the stretches of a range, which skips subtrees by their extremes.
//!
//! It stops only at stretches that hold a key. So the running sum between `5)` and `[5`, which no
//! key has, never surfaces.

use smallvec::SmallVec;

use crate::tree::{Block, Detect, Extremes, Load, Node, Probe, Run, Side, Tree};
use crate::vocabulary::{Cut, Interval, Key, Tally, Weight};

/// The stretch that a cursor looks for.
pub(super) enum Goal<'a, W: Weight> {
    SumAtLeast(&'a W::Tally),
    SumAtMost(&'a W::Tally),
    SumOtherThan(&'a W::Tally),
    Uncovered,
    Covered,
}

impl<W: Weight> Goal<'_, W> {
    #[inline]
    fn is_met_by(&self, load: &Load<W>) -> bool {
        match *self {
            Self::SumAtLeast(least) => !least.exceeds(&load.sum),
            Self::SumAtMost(most) => !load.sum.exceeds(most),
            Self::SumOtherThan(sum) => load.sum != *sum,
            Self::Uncovered => load.depth() == 0,
            Self::Covered => load.depth() > 0,
        }
    }

    #[inline]
    fn may_be_met_in(&self, extremes: &Extremes<W>) -> bool {
        match *self {
            Self::SumAtLeast(least) => !least.exceeds(&extremes.highest),
            Self::SumAtMost(most) => !extremes.lowest.exceeds(most),
            Self::SumOtherThan(sum) => extremes.highest != *sum || extremes.lowest != *sum,
            Self::Uncovered => extremes.shallowest == 0,
            // The very next border ends a gap, so there is nothing to skip.
            Self::Covered => true,
        }
    }
}

/// A block on the way down, with the first of its edges that has not been taken.
struct Frame<'a, K, V, W: Weight> {
    block: &'a Block<K, V, W>,
    next_edge: usize,
    collected: Load<W>,
}

pub(super) struct Stretches<'a, K, V, W: Weight> {
    tree: &'a Tree<K, V, W>,
    stack: SmallVec<[Frame<'a, K, V, W>; 6]>,
    /// `None` in an empty tree, which is one stretch.
    run: Option<&'a Run<K, V, W>>,
    stretch: usize,
    /// Where the current stretch starts within the range, or `None` once the range is used up.
    start: Option<Cut<K>>,
    end: Cut<K>,
    load: Load<W>,
}

impl<'a, K: Key, V, W: Weight> Stretches<'a, K, V, W> {
    /// Stands on the stretch with the first key of the range.
    pub(super) fn new(tree: &'a Tree<K, V, W>, range: Option<Interval<K>>) -> Self {
        let range = range.map(|range| with_outermost_ends(tree, range));
        let mut cursor = Self {
            tree,
            stack: SmallVec::new(),
            run: None,
            stretch: 0,
            start: range.map(|range| range.from),
            end: range.map_or(Cut::Start, |range| range.to),
            load: Load::zero(),
        };
        if let Some((root, start)) = tree.root().zip(cursor.start) {
            cursor.descend(root, Probe::AtMost(start.latest()));
        }
        cursor
    }

    fn descend(&mut self, mut block: &'a Block<K, V, W>, probe: Probe<K>) {
        let run = loop {
            let edge = block.separators.cuts.count(Detect, probe);
            self.stack.push(Frame {
                block,
                next_edge: edge + 1,
                collected: self.load.clone(),
            });
            self.load = self.load.plus(&block.annotations[edge]);
            match block.child(edge) {
                Node::Block(child) => block = child,
                Node::Run(run) => break run,
            }
        };
        (self.run, self.stretch) = (Some(run), run.stretch_at(probe));
        self.load = self.load.plus(&run.load_at(self.stretch));
    }

    /// Where the current stretch starts, and its load.
    pub(super) fn current(&self) -> Option<(Cut<K>, &Load<W>)> {
        Some((self.start?, &self.load))
    }

    /// Stays on the current stretch if it meets the goal, or else moves to the first that does.
    /// Returns where that starts.
    #[inline]
    pub(super) fn seek(&mut self, goal: &Goal<'_, W>) -> Option<Cut<K>> {
        if self.start.is_some() && !goal.is_met_by(&self.load) {
            self.start = self
                .search(goal)
                .filter(|start| start.has_key_until(self.end));
        }
        self.start
    }

    /// Moves on as [`seek`](Self::seek) does, and returns all that it passed since `from`.
    #[inline]
    pub(super) fn extend_until(&mut self, from: Cut<K>, goal: &Goal<'_, W>) -> Interval<K> {
        Interval::computed(from, self.seek(goal).unwrap_or(self.end))
    }

    #[inline]
    fn search(&mut self, goal: &Goal<'_, W>) -> Option<Cut<K>> {
        let mut run = self.run?;
        loop {
            if self.stretch < run.len() {
                self.load = self.load.plus(&run.step(self.stretch));
                self.stretch += 1;
            } else {
                run = self.next_run(goal).filter(|run| run.span.from < self.end)?;
                (self.run, self.stretch) = (Some(run), 0);
            }
            if run.holds_key(self.stretch) && goal.is_met_by(&self.load) {
                return Some(self.last_border(run));
            }
        }
    }

    /// The cut of the border before the current stretch. A separator's would betray the shape.
    fn last_border(&self, run: &Run<K, V, W>) -> Cut<K> {
        if self.stretch > 0 {
            return run.stretch_start(self.stretch);
        }
        let last_of = |side| {
            self.tree
                .last_cut_among(side, self.load.borders(side) as usize)
        };
        [Side::Lower, Side::Upper]
            .into_iter()
            .filter_map(last_of)
            .fold(Cut::Start, Cut::max)
    }

    /// Goes to the start of the next run in which the goal may be met.
    fn next_run(&mut self, goal: &Goal<'_, W>) -> Option<&'a Run<K, V, W>> {
        loop {
            let frame = self.stack.last_mut()?;
            let (block, edge) = (frame.block, frame.next_edge);
            if edge == block.len() {
                self.stack.pop();
                continue;
            }
            frame.next_edge += 1;
            let collected = frame.collected.plus(&block.annotations[edge]);
            let extremes = block.extremes[edge].as_ref();
            if !extremes.is_some_and(|extremes| goal.may_be_met_in(&extremes.above(&collected))) {
                continue;
            }
            match block.child(edge) {
                Node::Block(block) => self.stack.push(Frame {
                    block,
                    next_edge: 0,
                    collected,
                }),
                Node::Run(run) => {
                    self.load = collected;
                    return Some(run);
                }
            }
        }
    }
}

/// Where an interval starts at the very first key, as `0..5` does on `u32`, an unbounded range
/// starts there too, so that answers say `[0, 5)`. The same goes for the very last key.
fn with_outermost_ends<K: Key, V, W: Weight>(
    tree: &Tree<K, V, W>,
    range: Interval<K>,
) -> Interval<K> {
    let narrowed = |end: Cut<K>, unbounded: Cut<K>, outermost: Cut<K>, side: Side, count: usize| {
        let is_taken = end == unbounded && tree.last_cut_among(side, count) == Some(outermost);
        if is_taken { outermost } else { end }
    };
    Interval {
        from: narrowed(range.from, Cut::Start, Cut::Start.latest(), Side::Lower, 1),
        to: narrowed(
            range.to,
            Cut::End,
            Cut::End.earliest(),
            Side::Upper,
            tree.len(),
        ),
    }
}

impl<K: Key, V, W: Weight> Clone for Stretches<'_, K, V, W> {
    fn clone(&self) -> Self {
        let copy = |frame: &Frame<'_, K, V, W>| frame.collected.clone();
        let stack = self
            .stack
            .iter()
            .map(|frame| Frame {
                collected: copy(frame),
                ..*frame
            })
            .collect();
        Self {
            stack,
            load: self.load.clone(),
            ..*self
        }
    }
}
