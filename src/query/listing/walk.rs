//! Lists intervals in order, and skips each subtree whose reach falls short.

use std::convert::Infallible;
use std::ops::ControlFlow;

use smallvec::SmallVec;

use crate::tree::keys::{AnyKey, At, Lent};
use crate::tree::{
    Block, Detect, Entry, Hits, Lanes, Node, Probe, RunView, SetSlots, Side, first_slots,
    with_lanes,
};
use crate::vocabulary::{Cut, Interval, Weight};

/// How many children ahead a long listing starts to load.
const LOOKAHEAD: usize = 4;

/// So many edges to blocks lead to scattered long intervals, rather than to one long listing.
const FEW_EDGES: u32 = 10;

/// What a listing asks for: intervals that start early enough and end late enough.
pub(crate) trait Window<K: AnyKey>: Copy {
    type Point: At<K>;

    /// Counts the lower borders that are early enough.
    fn starts(self) -> Probe<Self::Point>;
    /// Counts the upper borders that are too early.
    fn ends(self) -> Probe<Self::Point>;

    /// Those of a run's hits that are truly wanted.
    #[inline]
    fn confirmed<V, W: Weight>(self, _: RunView<'_, K, V, W>, slots: u32) -> u32 {
        slots
    }
}

#[derive(Clone, Copy)]
pub(crate) struct Stabbed<Q>(pub(crate) Q);

impl<K: AnyKey, Q: At<K>> Window<K> for Stabbed<Q> {
    type Point = Q;

    #[inline]
    fn starts(self) -> Probe<Q> {
        Probe::point(self.0)
    }

    #[inline]
    fn ends(self) -> Probe<Q> {
        Probe::point(self.0)
    }
}

/// The interval must be tightened.
impl<K: AnyKey, Q: At<K>> Window<K> for Interval<Q> {
    type Point = Q;

    #[inline]
    fn starts(self) -> Probe<Q> {
        Probe::below(self.to)
    }

    #[inline]
    fn ends(self) -> Probe<Q> {
        Probe::AtMost(self.from)
    }
}

/// The intervals that hold all the keys of one.
#[derive(Clone, Copy)]
pub(super) struct Around<Q> {
    pub(super) asked: Interval<Q>,
    pub(super) tightened: Interval<Q>,
}

impl<K: AnyKey, Q: At<K>> Window<K> for Around<Q> {
    type Point = Q;

    #[inline]
    fn starts(self) -> Probe<Q> {
        Probe::AtMost(self.tightened.from)
    }

    #[inline]
    fn ends(self) -> Probe<Q> {
        Probe::below(self.tightened.to)
    }

    /// Unless cuts are plain, the probes find more than the hits.
    #[inline]
    fn confirmed<V, W: Weight>(self, run: RunView<'_, K, V, W>, slots: u32) -> u32 {
        let is_wrong = |&slot: &usize| {
            !Entry::new(run, slot)
                .ends()
                .encloses(self.asked.map(Q::lend))
        };
        match !Cut::<Q>::ARE_PLAIN {
            true => SetSlots(slots)
                .filter(is_wrong)
                .fold(slots, |kept, slot| kept ^ 1 << slot),
            false => slots,
        }
    }
}

/// Edges of a block that are still to be taken. Every interval below them starts early enough.
struct Frame<'a, K: AnyKey, V, W: Weight> {
    block: &'a Block<K, V, W>,
    edges: u32,
}

impl<'a, K: AnyKey, V, W: Weight> Frame<'a, K, V, W> {
    /// Those of the edges `among` that lead to hits.
    #[inline(always)]
    fn new(
        lanes: impl Lanes,
        block: &'a Block<K, V, W>,
        ends: Probe<impl At<K>>,
        among: u32,
    ) -> Self {
        Self {
            block,
            edges: block.reaching_beyond(lanes, ends) & among,
        }
    }

    /// Starts to load the first children. One alone is wanted at once anyway.
    #[inline(always)]
    fn prefetch_first(self) {
        let mut edges = self.edges & self.edges.wrapping_sub(1);
        for _ in 0..LOOKAHEAD {
            if edges == 0 {
                return;
            }
            self.prefetch(edges);
            edges &= edges - 1;
        }
        self.prefetch(self.edges);
    }

    #[inline(always)]
    fn prefetch(self, edges: u32) {
        match self.block.child(edges.trailing_zeros() as usize) {
            Node::Block(block) => block.prefetch_for_listing(),
            Node::Run(run) => run.prefetch_for_listing(),
        }
    }

    /// Also starts to load a child further on.
    #[inline(always)]
    fn take_child(&mut self) -> Node<'a, K, V, W> {
        let edge = self.edges.trailing_zeros() as usize;
        self.edges &= self.edges - 1;
        let ahead = (0..LOOKAHEAD).fold(self.edges, |edges, _| edges & edges.wrapping_sub(1));
        if ahead != 0 {
            self.prefetch(ahead);
        }
        self.block.child(edge)
    }
}

/// The hits in the run on a window's search path, where some intervals may start too late.
#[inline(always)]
pub(crate) fn slots_on_path<K: AnyKey, V, W: Weight>(
    lanes: impl Lanes,
    run: RunView<'_, K, V, W>,
    window: impl Window<K>,
) -> u32 {
    let started = first_slots(run.count(lanes, Side::Lower, window.starts()));
    window.confirmed(run, run.ending_beyond(lanes, window.ends()) & started)
}

#[inline(never)]
pub(crate) fn slots_at_root<K: AnyKey, V, W: Weight>(
    run: RunView<'_, K, V, W>,
    window: impl Window<K>,
) -> u32 {
    with_lanes!(lanes => slots_on_path(lanes, run, window))
}

/// Hits come from `hits`, then from the `stack`, and last from the end of the search path.
pub(super) struct Walk<'a, K: AnyKey, V, W: Weight, Q> {
    window: Q,
    hits: Hits<'a, K, V, W>,
    /// The root, until the search path has been followed.
    root: Option<&'a Block<K, V, W>>,
    /// The leftmost is on top.
    stack: SmallVec<[Frame<'a, K, V, W>; 16]>,
    path_end: Option<(&'a Block<K, V, W>, usize)>,
}

impl<'a, K: AnyKey, V, W: Weight, Q: Window<K>> Walk<'a, K, V, W, Q> {
    #[inline(always)]
    pub(super) fn new(root: Option<Node<'a, K, V, W>>, window: Q) -> Self {
        let (hits, root) = match root {
            Some(Node::Block(block)) => (Hits::NONE, Some(block)),
            Some(Node::Run(run)) => (Hits::new(run, slots_at_root(run, window)), None),
            None => (Hits::NONE, None),
        };
        Self {
            window,
            hits,
            root,
            stack: SmallVec::new(),
            path_end: None,
        }
    }

    /// Stacks what lies left of the search path. The run at its end loads while that is listed.
    #[inline(always)]
    fn follow_path(&mut self, lanes: impl Lanes, mut block: &'a Block<K, V, W>) {
        loop {
            let edge = block.edge_at(lanes, self.window.starts());
            let child = block.child(edge);
            match child {
                Node::Block(child) => child.prefetch_for_listing(),
                Node::Run(run) => run.prefetch_for_stab(),
            }
            let left = Frame::new(lanes, block, self.window.ends(), first_slots(edge));
            if left.edges != 0 {
                left.prefetch(left.edges);
                left.prefetch_first();
                self.stack.push(left);
            }
            match child {
                Node::Block(child) => block = child,
                Node::Run(_) => break self.path_end = Some((block, edge)),
            }
        }
        self.stack.reverse();
    }

    #[inline(always)]
    pub(super) fn next(&mut self) -> Option<Entry<'a, K, V, W>> {
        if let Some(entry) = self.hits.next() {
            return Some(entry);
        }
        if self.path_end.is_none() && self.root.is_none() && self.stack.is_empty() {
            return None;
        }
        self.search();
        self.hits.next()
    }

    /// Moves on to the next run with hits, if there is one.
    #[inline(never)]
    fn search(&mut self) {
        with_lanes!(lanes => {
            let stop_at_hits = |(), hits: Hits<'a, K, V, W>| match hits.is_empty() {
                true => ControlFlow::Continue(()),
                false => ControlFlow::Break(hits),
            };
            if let ControlFlow::Break(hits) = self.try_fold_runs(lanes, (), stop_at_hits) {
                self.hits = hits;
            }
        });
    }

    /// The walk is of no use afterwards.
    #[inline(always)]
    pub(super) fn fold<T>(
        &mut self,
        start: T,
        mut each: impl FnMut(T, Entry<'a, K, V, W>) -> T,
    ) -> T {
        with_lanes!(lanes => self.fold_runs(
            lanes,
            start,
            #[inline(always)]
            |folded, hits| hits.fold(folded, &mut each),
        ))
    }

    #[inline(always)]
    pub(super) fn count(&mut self) -> usize {
        with_lanes!(lanes => self.fold_runs(lanes, 0, |count, hits| count + hits.count()))
    }

    /// Calls `each` on the hits of every run that may have some. The walk is of no use afterwards.
    #[inline(always)]
    pub(super) fn fold_runs<T>(
        &mut self,
        lanes: impl Lanes,
        mut folded: T,
        mut each: impl FnMut(T, Hits<'a, K, V, W>) -> T,
    ) -> T {
        if !self.hits.is_empty() {
            folded = each(folded, std::mem::replace(&mut self.hits, Hits::NONE));
        }
        let ControlFlow::<Infallible, T>::Continue(folded) = self.try_fold_runs(
            lanes,
            folded,
            #[inline(always)]
            |folded, hits| ControlFlow::Continue(each(folded, hits)),
        );
        folded
    }

    #[inline(always)]
    fn try_fold_runs<B, T>(
        &mut self,
        lanes: impl Lanes,
        mut folded: T,
        mut each: impl FnMut(T, Hits<'a, K, V, W>) -> ControlFlow<B, T>,
    ) -> ControlFlow<B, T> {
        let window = self.window;
        if let Some(root) = self.root.take() {
            self.follow_path(lanes, root);
        }
        while let Some(mut frame) = self.stack.pop() {
            if frame.edges.count_ones() <= FEW_EDGES && !frame.block.is_lowest() {
                self.open_all(lanes, frame);
                continue;
            }
            while frame.edges != 0 {
                let run = match frame.take_child() {
                    Node::Run(run) => run,
                    Node::Block(block) => {
                        self.keep(frame);
                        frame = Frame::new(lanes, block, window.ends(), u32::MAX);
                        frame.prefetch_first();
                        continue;
                    }
                };
                let slots = window.confirmed(run, run.ending_beyond(lanes, window.ends()));
                match each(folded, Hits::new(run, slots)) {
                    ControlFlow::Continue(next) => folded = next,
                    stop => {
                        self.keep(frame);
                        return stop;
                    }
                }
            }
        }
        match self.path_end.take().map(|(block, edge)| block.child(edge)) {
            Some(Node::Run(run)) => each(folded, Hits::new(run, slots_on_path(lanes, run, window))),
            _ => ControlFlow::Continue(folded),
        }
    }

    /// Stacks a frame for each child. Their searches do not wait for one another.
    #[inline(always)]
    fn open_all(&mut self, lanes: impl Lanes, Frame { block, mut edges }: Frame<'a, K, V, W>) {
        while let Some(edge) = edges.checked_ilog2() {
            edges ^= 1 << edge;
            if let Node::Block(child) = block.child(edge as usize) {
                let frame = Frame::new(lanes, child, self.window.ends(), u32::MAX);
                frame.prefetch_first();
                self.stack.push(frame);
            }
        }
    }

    #[inline(always)]
    fn keep(&mut self, frame: Frame<'a, K, V, W>) {
        if frame.edges != 0 {
            self.stack.push(frame);
        }
    }
}

impl<'a, K: AnyKey, V, W: Weight> Walk<'a, K, V, W, Interval<Lent<'static, K>>> {
    /// Lists all the intervals below `root` but the first so many, which are not all.
    pub(super) fn from_position(root: Node<'a, K, V, W>, position: usize) -> Self {
        let mut walk = Self::new(None, Interval::ALL);
        let (run, slot) = root.select(Side::Lower, position, |block, edge| {
            let right = !first_slots(edge + 1);
            walk.keep(Frame::new(
                Detect,
                block,
                Probe::AtMost(walk.window.from),
                right,
            ));
        });
        walk.hits = Hits::all(run).without(|_| first_slots(slot));
        walk
    }
}

impl<K: AnyKey, V, W: Weight> Clone for Frame<'_, K, V, W> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<K: AnyKey, V, W: Weight> Copy for Frame<'_, K, V, W> {}

impl<K: AnyKey, V, W: Weight, Q: Copy> Clone for Walk<'_, K, V, W, Q> {
    fn clone(&self) -> Self {
        Self {
            hits: self.hits.clone(),
            stack: self.stack.clone(),
            ..*self
        }
    }
}
