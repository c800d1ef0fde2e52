//! Lists intervals in order, and skips each subtree whose reach falls short.

use std::convert::Infallible;
use std::ops::ControlFlow;

use smallvec::SmallVec;

use crate::tree::{
    Block, Detect, Entry, Hits, Lanes, Node, Probe, RunView, Side, first_slots, with_lanes,
};
use crate::vocabulary::{Interval, Key, Weight};

/// How many frames a walk holds without allocating.
pub(super) const INLINE_FRAMES: usize = 12;

/// What a listing asks for: intervals that start early enough and end late enough.
pub(super) trait Window<K: Key>: Copy {
    /// Counts the lower borders that are early enough.
    fn starts(self) -> Probe<K>;
    /// Counts the upper borders that are too early.
    fn ends(self) -> Probe<K>;
}

#[derive(Clone, Copy)]
pub(super) struct Point<K>(pub(super) K);

impl<K: Key> Window<K> for Point<K> {
    #[inline(always)]
    fn starts(self) -> Probe<K> {
        Probe::point(self.0)
    }

    #[inline(always)]
    fn ends(self) -> Probe<K> {
        Probe::point(self.0)
    }
}

/// The interval must be tightened.
impl<K: Key> Window<K> for Interval<K> {
    #[inline(always)]
    fn starts(self) -> Probe<K> {
        Probe::below(self.to)
    }

    #[inline(always)]
    fn ends(self) -> Probe<K> {
        Probe::AtMost(self.from)
    }
}

/// The edges of a block that are still to be taken.
pub(super) struct Frame<'a, K, V, W: Weight> {
    block: &'a Block<K, V, W>,
    edges: u32,
    /// The edge on the window's search path, if any. Below the others, every start is early enough.
    on_path: u32,
}

impl<'a, K: Key, V, W: Weight> Frame<'a, K, V, W> {
    /// The edges that may lead to hits.
    #[inline(always)]
    pub(super) fn new(
        lanes: impl Lanes,
        block: &'a Block<K, V, W>,
        window: impl Window<K>,
        on_path: bool,
    ) -> Self {
        let mut frame = Self {
            block,
            edges: block.reaching_beyond(lanes, window.ends()),
            on_path: 0,
        };
        if on_path {
            let last = block.edge_at(lanes, window.starts());
            frame.edges &= first_slots(last + 1);
            frame.on_path = 1 << last;
        }
        frame
    }

    /// The next child, and whether it is on the search path.
    #[inline(always)]
    pub(super) fn take_edge(&mut self) -> Option<(Node<'a, K, V, W>, bool)> {
        let edge = Some(self.edges)
            .filter(|&edges| edges != 0)?
            .trailing_zeros();
        self.edges &= self.edges - 1;
        Some((
            self.block.child(edge as usize),
            self.on_path >> edge & 1 == 1,
        ))
    }

    /// Starts to load all the children that are to come.
    #[inline(always)]
    fn prefetch_children(mut self) {
        while let Some((child, on_path)) = self.take_edge() {
            match child {
                Node::Block(block) => block.prefetch_for_listing(),
                Node::Run(run) => {
                    run.prefetch_for_listing();
                    if on_path {
                        run.prefetch_for_count(Some(Side::Lower));
                    }
                }
            }
        }
    }
}

#[inline(always)]
fn hits_in<'a, K: Key, V, W: Weight>(
    lanes: impl Lanes,
    run: RunView<'a, K, V, W>,
    window: impl Window<K>,
    on_path: bool,
) -> Hits<'a, K, V, W> {
    let mut slots = run.ending_beyond(lanes, window.ends());
    if on_path {
        slots &= first_slots(run.count(lanes, Side::Lower, window.starts()));
    }
    Hits::new(run, slots)
}

pub(super) struct Walk<'a, K, V, W: Weight, Q> {
    window: Q,
    hits: Hits<'a, K, V, W>,
    /// A block on the search path that is yet to be entered.
    start: Option<&'a Block<K, V, W>>,
    /// Each has an edge left.
    stack: SmallVec<[Frame<'a, K, V, W>; INLINE_FRAMES]>,
}

impl<'a, K: Key, V, W: Weight, Q: Window<K>> Walk<'a, K, V, W, Q> {
    #[inline(always)]
    pub(super) fn new(root: Option<Node<'a, K, V, W>>, window: Q) -> Self {
        #[inline(never)]
        fn at_root<'a, K: Key, V, W: Weight>(
            run: RunView<'a, K, V, W>,
            window: impl Window<K>,
        ) -> Hits<'a, K, V, W> {
            hits_in(Detect, run, window, true)
        }
        let (hits, start) = match root {
            Some(Node::Block(block)) => (Hits::NONE, Some(block)),
            Some(Node::Run(run)) => (at_root(run, window), None),
            None => (Hits::NONE, None),
        };
        Self {
            window,
            hits,
            start,
            stack: SmallVec::new(),
        }
    }

    /// Has a new walk start at these blocks, which are in order and hold all its hits.
    #[inline(always)]
    pub(super) fn start_at(&mut self, lanes: impl Lanes, blocks: &[&'a Block<K, V, W>]) {
        self.start = None;
        for block in blocks.iter().rev() {
            self.enter(lanes, block, true);
        }
    }

    /// Goes down one block and starts to load its children, so that a batch can overlap its walks.
    #[inline(always)]
    pub(super) fn advance(&mut self, lanes: impl Lanes) {
        if let Some(root) = self.start.take() {
            self.enter(lanes, root, true);
        } else if let Some(mut frame) = self.stack.last().copied()
            && let Some((Node::Block(block), on_path)) = frame.take_edge()
        {
            self.stack.pop();
            self.keep(frame);
            self.enter(lanes, block, on_path);
        }
    }

    #[inline(always)]
    fn enter(&mut self, lanes: impl Lanes, block: &'a Block<K, V, W>, on_path: bool) {
        let frame = Frame::new(lanes, block, self.window, on_path);
        frame.prefetch_children();
        self.keep(frame);
    }

    #[inline(always)]
    fn keep(&mut self, frame: Frame<'a, K, V, W>) {
        if frame.edges != 0 {
            self.stack.push(frame);
        }
    }

    #[inline(always)]
    pub(super) fn next(&mut self) -> Option<Entry<'a, K, V, W>> {
        if self.hits.is_empty() && (self.start.is_some() || !self.stack.is_empty()) {
            self.hits = self.search();
        }
        self.hits.next()
    }

    /// The next run's hits, if any are left.
    fn search(&mut self) -> Hits<'a, K, V, W> {
        let stop_at_hits = |(), hits: Hits<'a, K, V, W>| match hits.is_empty() {
            true => ControlFlow::Continue(()),
            false => ControlFlow::Break(hits),
        };
        let found = with_lanes!(lanes => self.try_fold_runs(lanes, (), stop_at_hits));
        found.break_value().unwrap_or(Hits::NONE)
    }

    /// Calls `each` on the hits of every run that may have some.
    #[inline(always)]
    pub(super) fn fold_runs<T>(
        &mut self,
        mut folded: T,
        mut each: impl FnMut(T, Hits<'a, K, V, W>) -> T,
    ) -> T {
        if !self.hits.is_empty() {
            folded = each(folded, std::mem::replace(&mut self.hits, Hits::NONE));
        }
        let ControlFlow::<Infallible, T>::Continue(folded) = with_lanes!(lanes => {
            self.try_fold_runs(lanes, folded, #[inline(always)] |folded, hits| ControlFlow::Continue(each(folded, hits)))
        });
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
        let mut frame = match self.start.take() {
            Some(root) => Frame::new(lanes, root, window, true),
            None => match self.stack.pop() {
                Some(frame) => frame,
                None => return ControlFlow::Continue(folded),
            },
        };
        loop {
            match frame.take_edge() {
                Some((Node::Block(block), on_path)) => {
                    self.keep(frame);
                    frame = Frame::new(lanes, block, window, on_path);
                    frame.prefetch_children();
                }
                Some((Node::Run(run), on_path)) => {
                    match each(folded, hits_in(lanes, run, window, on_path)) {
                        ControlFlow::Continue(next) => folded = next,
                        stop => {
                            self.keep(frame);
                            return stop;
                        }
                    }
                }
                None => match self.stack.pop() {
                    Some(above) => frame = above,
                    None => return ControlFlow::Continue(folded),
                },
            }
        }
    }
}

impl<K, V, W: Weight> Clone for Frame<'_, K, V, W> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<K, V, W: Weight> Copy for Frame<'_, K, V, W> {}

impl<K, V, W: Weight, Q: Copy> Clone for Walk<'_, K, V, W, Q> {
    fn clone(&self) -> Self {
        Self {
            hits: self.hits.clone(),
            stack: self.stack.clone(),
            ..*self
        }
    }
}
