//! A cursor over the stretches of a range, which skips subtrees by their extremes.
//!
//! It stops only at stretches that hold a key. So the running sum between `5)` and `[5`, which no
//! key has, never surfaces.

use std::ops::Range;

use smallvec::SmallVec;

use super::goal::Goal;
use crate::tree::keys::{AnyKey, Lent};
use crate::tree::{Block, Detect, Load, Node, Probe, RunView, Side, Stretch, Tree};
use crate::vocabulary::{Cut, Interval, Weight};

/// A block on the way down, with the first of its edges that has not been taken.
struct Frame<'a, K: AnyKey, V, W: Weight> {
    block: &'a Block<K, V, W>,
    span: Interval<Lent<'a, K>>,
    next_edge: usize,
    collected: Load<W>,
}

pub(crate) struct Stretches<'a, K: AnyKey, V, W: Weight> {
    tree: &'a Tree<K, V, W>,
    stack: SmallVec<[Frame<'a, K, V, W>; 4]>,
    /// `None` in an empty tree, which is one stretch.
    run: Option<RunView<'a, K, V, W>>,
    run_end: Cut<Lent<'a, K>>,
    stretch: Stretch,
    /// Where the current stretch starts within the range, or `None` once the range is used up.
    start: Option<Cut<Lent<'a, K>>>,
    end: Cut<Lent<'a, K>>,
    load: Load<W>,
    steps_back: Range<usize>,
}

impl<K: AnyKey, V, W: Weight> Tree<K, V, W> {
    /// Counts off the searches from the root that one query makes, so that it ends even if keys
    /// are out of order.
    pub(crate) fn most_stretches(&self) -> Range<usize> {
        0..2 * self.len() + 1
    }
}

impl<'a, K: AnyKey, V, W: Weight> Stretches<'a, K, V, W> {
    /// Stands on the stretch with the first key of the range.
    pub(crate) fn new(tree: &'a Tree<K, V, W>, range: Option<Interval<Lent<'a, K>>>) -> Self {
        let range = range.map(|range| with_outermost_ends(tree, range));
        let mut cursor = Self {
            tree,
            stack: SmallVec::new(),
            run: None,
            run_end: Cut::End,
            stretch: Stretch::default(),
            start: range.map(|range| range.from),
            end: range.map_or(Cut::Start, |range| range.to),
            load: Load::zero(),
            steps_back: tree.most_stretches(),
        };
        if let Some((root, start)) = tree.root_for_extremes().zip(cursor.start) {
            cursor.descend(root, Probe::AtMost(start.latest()));
        }
        cursor
    }

    fn descend(&mut self, mut node: Node<'a, K, V, W>, probe: Probe<Lent<'a, K>>) {
        let mut span = Interval::ALL;
        let run = loop {
            let block = match node {
                Node::Block(block) => block,
                Node::Run(run) => break run,
            };
            block.prefetch_for_search();
            let edge = block.edge_at(Detect, probe);
            self.stack.push(Frame {
                block,
                span,
                next_edge: edge + 1,
                collected: self.load.clone(),
            });
            self.load.add(&block.annotations().get(edge));
            (node, span) = (block.child(edge), block.span_of(edge, span));
        };
        run.prefetch_for_sum();
        (self.run, self.run_end) = (Some(run), span.to);
        self.stretch = run.stretch_at(Detect, probe);
        self.load.add(&run.load_at(self.stretch));
    }

    /// Where the current stretch starts, and its load.
    pub(crate) fn current(&self) -> Option<(Cut<Lent<'a, K>>, &Load<W>)> {
        Some((self.start?, &self.load))
    }

    /// Stays on the current stretch if it meets the goal, or else moves to the first that does.
    /// Returns where that starts.
    #[inline]
    pub(super) fn seek(&mut self, goal: &Goal<'_, W>) -> Option<Cut<Lent<'a, K>>> {
        if self.start.is_some() && !goal.is_met_by(&self.load) {
            self.start = self
                .search(goal)
                .filter(|start| start.has_key_until(self.end));
        }
        self.start
    }

    /// Moves on as [`seek`](Self::seek) does, and returns all that it passed since `from`.
    #[inline]
    pub(crate) fn extend_until(
        &mut self,
        from: Cut<Lent<'a, K>>,
        goal: &Goal<'_, W>,
    ) -> Interval<Lent<'a, K>> {
        Interval::computed(from, self.seek(goal).unwrap_or(self.end))
    }

    /// The load at the last key that is left.
    pub(super) fn last_load(&self) -> Option<Load<W>> {
        Some(self.tree.last_stretch(self.rest()?, Goal::Any)?.1)
    }

    fn rest(&self) -> Option<Interval<Lent<'a, K>>> {
        Some(Interval {
            from: self.start?,
            to: self.end,
        })
    }

    /// Draws the end of the range back until its last stretch meets the goal, and returns that end.
    pub(super) fn seek_back(&mut self, goal: Goal<'_, W>) -> Option<Cut<Lent<'a, K>>> {
        match self.tree.last_stretch(self.rest()?, goal) {
            Some((end, _)) if end.has_key_until(self.end) => self.end = self.tree.last_cut_at(end),
            Some(_) => {}
            None => self.start = None,
        }
        self.start.and(Some(self.end))
    }

    /// Draws back as [`seek_back`](Self::seek_back) does, and returns all that it passed.
    pub(super) fn extend_back_until(&mut self, goal: Goal<'_, W>) -> Option<Interval<Lent<'a, K>>> {
        let Interval { from, to } = self.rest()?;
        self.steps_back.next()?;
        let start = self.seek_back(goal).unwrap_or(from);
        Some(Interval::computed(start, to))
    }

    #[inline]
    fn search(&mut self, goal: &Goal<'_, W>) -> Option<Cut<Lent<'a, K>>> {
        let mut run = self.run?;
        let mut next = run.border_after(self.stretch);
        loop {
            let start = match next {
                Some((side, cut)) => {
                    self.load.add(&run.step(side, self.stretch.borders(side)));
                    self.stretch.pass(side, 1);
                    cut
                }
                None => {
                    let start = self.enter_next_run(goal)?;
                    run = self.run?;
                    start
                }
            };
            next = run.border_after(self.stretch);
            let end = next.map_or(self.run_end, |(_, cut)| cut);
            if goal.is_met_by(&self.load) && start.has_key_until(end) {
                let is_first = self.stretch == Stretch::default();
                return Some(if is_first {
                    self.tree.last_cut_passed(&self.load)
                } else {
                    start
                });
            }
        }
    }

    /// Goes to the next run within the range in which the goal may be met. Returns where it starts.
    #[inline(never)]
    fn enter_next_run(&mut self, goal: &Goal<'_, W>) -> Option<Cut<Lent<'a, K>>> {
        loop {
            let frame = self.stack.last_mut()?;
            let (block, edge) = (frame.block, frame.next_edge);
            if edge == block.len() {
                self.stack.pop();
                continue;
            }
            frame.next_edge += 1;
            let span = Some(block.span_of(edge, frame.span)).filter(|it| it.from < self.end)?;
            let collected = frame.collected.plus(&block.annotations().get(edge));
            if !goal.may_be_met_below((block, edge), frame.span, &collected) {
                continue;
            }
            match block.child(edge) {
                Node::Block(block) => self.stack.push(Frame {
                    block,
                    span,
                    next_edge: 0,
                    collected,
                }),
                Node::Run(run) => {
                    run.prefetch_for_sum();
                    (self.run, self.run_end) = (Some(run), span.to);
                    (self.stretch, self.load) = (Stretch::default(), collected);
                    return Some(span.from);
                }
            }
        }
    }
}

/// Where an interval starts at the very first key, as `0..5` does on `u32`, an unbounded range
/// starts there too, so that answers say `[0, 5)`. The same goes for the very last key.
fn with_outermost_ends<'a, K: AnyKey, V, W: Weight>(
    tree: &'a Tree<K, V, W>,
    range: Interval<Lent<'a, K>>,
) -> Interval<Lent<'a, K>> {
    let narrowed = |end: Cut<Lent<'a, K>>,
                    unbounded: Cut<Lent<'a, K>>,
                    outermost: Cut<Lent<'a, K>>,
                    side: Side,
                    count: usize| {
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

impl<K: AnyKey, V, W: Weight> Clone for Stretches<'_, K, V, W> {
    fn clone(&self) -> Self {
        let stack = self.stack.iter().map(|frame| Frame {
            collected: frame.collected.clone(),
            ..*frame
        });
        Self {
            stack: stack.collect(),
            load: self.load.clone(),
            steps_back: self.steps_back.clone(),
            ..*self
        }
    }
}
