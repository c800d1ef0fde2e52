//! Lists intervals in order, and skips each subtree whose reach falls short.

use smallvec::SmallVec;

use crate::tree::{Block, Cuts, Entry, Lanes, Node, Probe, Run, Side, first_slots, with_lanes};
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
        Probe::Below(self.to)
    }

    #[inline(always)]
    fn ends(self) -> Probe<K> {
        Probe::AtMost(self.from)
    }
}

/// The edges of a block that are still to be taken. There is at least one.
struct Frame<'a, K, V, W: Weight> {
    block: &'a Block<K, V, W>,
    edges: u32,
    /// The edge on the window's search path, if any. Below the others, every start is early enough.
    on_path: u32,
}

pub(super) struct Walk<'a, K, V, W: Weight, Q> {
    window: Q,
    /// The run being listed, and its slots that are yet to come.
    run: Option<&'a Run<K, V, W>>,
    slots: u32,
    /// The node to visit next, and whether it is on the search path.
    next: Option<(Node<'a, K, V, W>, bool)>,
    stack: SmallVec<[Frame<'a, K, V, W>; INLINE_FRAMES]>,
}

impl<'a, K: Key, V, W: Weight, Q: Window<K>> Walk<'a, K, V, W, Q> {
    #[inline(always)]
    pub(super) fn new(root: Option<&'a Block<K, V, W>>, window: Q) -> Self {
        let next = root.map(|root| (Node::Block(root), true));
        Self {
            window,
            run: None,
            slots: 0,
            next,
            stack: SmallVec::new(),
        }
    }

    /// Has a new walk start at these blocks, which are in order and hold all its hits.
    #[inline(always)]
    pub(super) fn start_at(&mut self, lanes: impl Lanes, blocks: &[&'a Block<K, V, W>]) {
        self.next = None;
        for block in blocks.iter().rev() {
            if let Some(frame) = self.frame(lanes, block, true) {
                if frame.edges & frame.on_path != 0 {
                    frame.prefetch_child(frame.on_path.trailing_zeros());
                }
                self.stack.push(frame);
            }
        }
    }

    #[inline(always)]
    pub(super) fn next(&mut self) -> Option<Entry<'a, K, V, W>> {
        if self.slots == 0 && !self.refill() {
            return None;
        }
        let slot = self.slots.trailing_zeros() as usize;
        self.slots &= self.slots - 1;
        Some(Entry {
            run: self.run?,
            slot,
        })
    }

    /// Calls `each` on every run with hits, and on the slots of those hits.
    #[inline(always)]
    pub(super) fn fold_runs<T>(
        &mut self,
        mut folded: T,
        mut each: impl FnMut(T, &'a Run<K, V, W>, u32) -> T,
    ) -> T {
        while self.slots != 0 || self.refill() {
            let Some(run) = self.run else { break };
            folded = each(folded, run, std::mem::take(&mut self.slots));
        }
        folded
    }

    #[inline(always)]
    pub(super) fn fold<T>(
        &mut self,
        start: T,
        mut each: impl FnMut(T, Entry<'a, K, V, W>) -> T,
    ) -> T {
        self.fold_runs(start, |mut folded, run, mut slots| {
            while slots != 0 {
                folded = each(
                    folded,
                    Entry {
                        run,
                        slot: slots.trailing_zeros() as usize,
                    },
                );
                slots &= slots - 1;
            }
            folded
        })
    }

    /// Moves on to the next run with a hit, and returns whether there is one.
    #[inline(always)]
    fn refill(&mut self) -> bool {
        (self.next.is_some() || !self.stack.is_empty()) && self.search()
    }

    fn search(&mut self) -> bool {
        with_lanes!(lanes => self.search_with(lanes))
    }

    #[inline(always)]
    fn search_with(&mut self, lanes: impl Lanes) -> bool {
        let mut next = self.next.take();
        loop {
            match next.take().or_else(|| self.backtrack()) {
                None => return false,
                Some((Node::Block(block), on_path)) => next = self.enter(lanes, block, on_path),
                Some((Node::Run(run), on_path)) => {
                    self.slots = run.ends.beyond(lanes, self.window.ends());
                    if on_path {
                        self.slots &= first_slots(self.starts(lanes, &run.lowers.borders.cuts));
                    }
                    if self.slots != 0 {
                        self.run = Some(run);
                        return true;
                    }
                }
            }
        }
    }

    /// Goes down one block and starts to load the next node, so that a batch can overlap its walks.
    #[inline(always)]
    pub(super) fn advance(&mut self, lanes: impl Lanes) {
        if let Some((Node::Block(block), on_path)) = self.next {
            self.next = self
                .enter(lanes, block, on_path)
                .or_else(|| self.backtrack());
        }
    }

    #[inline(always)]
    fn starts(&self, lanes: impl Lanes, cuts: &Cuts<K>) -> usize {
        cuts.count(lanes, self.window.starts())
    }

    /// The edges of a block that may lead to hits, if there are any.
    #[inline(always)]
    fn frame(
        &self,
        lanes: impl Lanes,
        block: &'a Block<K, V, W>,
        on_path: bool,
    ) -> Option<Frame<'a, K, V, W>> {
        let mut frame = Frame {
            block,
            edges: block.reach.beyond(lanes, self.window.ends()),
            on_path: 0,
        };
        if on_path {
            let last = self.starts(lanes, &block.separators.cuts);
            frame.edges &= first_slots(last + 1);
            frame.on_path = 1 << last;
        }
        (frame.edges != 0).then_some(frame)
    }

    /// Takes the first edge of a block that may lead to hits, and stacks the rest.
    #[inline(always)]
    fn enter(
        &mut self,
        lanes: impl Lanes,
        block: &'a Block<K, V, W>,
        on_path: bool,
    ) -> Option<(Node<'a, K, V, W>, bool)> {
        let mut frame = self.frame(lanes, block, on_path)?;
        frame.prefetch_child(frame.edges.trailing_zeros());
        let first = frame.take_edge();
        if frame.edges != 0 {
            self.stack.push(frame);
        }
        Some(first)
    }

    #[inline(always)]
    fn backtrack(&mut self) -> Option<(Node<'a, K, V, W>, bool)> {
        let frame = self.stack.last_mut()?;
        let next = frame.take_edge();
        if frame.edges == 0 {
            self.stack.pop();
        }
        Some(next)
    }
}

impl<'a, K: Key, V, W: Weight> Frame<'a, K, V, W> {
    /// Also starts to load the child after the one that it returns.
    #[inline(always)]
    fn take_edge(&mut self) -> (Node<'a, K, V, W>, bool) {
        let edge = self.edges.trailing_zeros();
        self.edges &= self.edges - 1;
        if self.edges != 0 {
            self.prefetch_child(self.edges.trailing_zeros());
        }
        (
            self.block.child(edge as usize),
            self.on_path >> edge & 1 == 1,
        )
    }

    #[inline(always)]
    fn prefetch_child(&self, edge: u32) {
        match self.block.child(edge as usize) {
            Node::Block(block) => block.prefetch_for_listing(),
            Node::Run(run) => {
                run.prefetch_entries();
                if self.on_path >> edge & 1 == 1 {
                    run.prefetch_cuts(Side::Lower);
                }
            }
        }
    }
}

impl<K, V, W: Weight> Clone for Frame<'_, K, V, W> {
    fn clone(&self) -> Self {
        Self { ..*self }
    }
}

impl<K, V, W: Weight, Q: Copy> Clone for Walk<'_, K, V, W, Q> {
    fn clone(&self) -> Self {
        Self {
            stack: self.stack.clone(),
            ..*self
        }
    }
}
