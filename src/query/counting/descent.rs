//! Counts and sums, by adding up the annotations on a search path.

use std::ops::RangeBounds;

use crate::tree::keys::{AnyKey, At, Convert, Kept, Lent, Ref};
use crate::tree::{
    Block, CACHED_INTERVALS, Detect, Lanes, Node, Placed, Probe, RunView, Side, Stored, Tree,
    with_lanes,
};
use crate::vocabulary::{Interval, Point, Tally, Weight, is_valid};

/// A question that one search path answers.
pub(crate) trait Descent<K: AnyKey, W: Weight> {
    type Point: At<K>;

    fn probe(&self) -> Probe<Self::Point>;

    /// Collects the annotation of an edge on the path.
    fn collect<V>(&mut self, block: &Block<K, V, W>, edge: usize);

    /// Starts to load what [`finish`](Self::finish) will read.
    fn prefetch<V>(&self, run: RunView<'_, K, V, W>);

    /// Collects the run's own borders up to the probe.
    fn finish<V>(&mut self, lanes: impl Lanes, run: RunView<'_, K, V, W>);

    /// Takes one edge, and starts to load the child. The blocks of a small tree are at hand anyway.
    #[inline(always)]
    fn step<'a, V>(
        &mut self,
        lanes: impl Lanes,
        block: &'a Block<K, V, W>,
        is_large: bool,
    ) -> Node<'a, K, V, W> {
        let edge = block.edge_at(lanes, self.probe());
        let child = block.child(edge);
        match child {
            Node::Block(child) if is_large => child.prefetch_for_search(),
            Node::Block(_) => {}
            Node::Run(run) => self.prefetch(run),
        }
        self.collect(block, edge);
        child
    }

    #[inline(always)]
    fn descend<V>(&mut self, lanes: impl Lanes, mut block: &Block<K, V, W>, is_large: bool) {
        loop {
            match self.step(lanes, block, is_large) {
                Node::Block(child) => block = child,
                Node::Run(run) => return self.finish(lanes, run),
            }
        }
    }

    #[inline(never)]
    fn finish_at_root<V>(mut self, run: RunView<'_, K, V, W>) -> Self
    where
        Self: Sized,
    {
        self.finish(Detect, run);
        self
    }
}

/// A question whose probe is a point.
pub(crate) trait AtPoint<K: AnyKey, W: Weight>: Descent<K, W> {
    type Answer: Copy + Send + Sync;

    /// For another point that has taken the same edges so far.
    fn turned_to(&self, point: Self::Point) -> Self;

    fn answer(&self) -> Self::Answer;
}

/// How many intervals cover a point.
pub(crate) struct Count<Q> {
    point: Q,
    depth: i32,
}

impl<Q> Count<Q> {
    #[inline]
    pub(crate) fn new(point: Q) -> Self {
        Self { point, depth: 0 }
    }
}

impl<K: AnyKey, W: Weight, Q: At<K>> AtPoint<K, W> for Count<Q> {
    type Answer = usize;

    #[inline]
    fn turned_to(&self, point: Q) -> Self {
        Self { point, ..*self }
    }

    #[inline]
    fn answer(&self) -> usize {
        if is_valid(self.point) {
            self.depth as usize
        } else {
            0
        }
    }
}

impl<K: AnyKey, W: Weight, Q: At<K>> Descent<K, W> for Count<Q> {
    type Point = Q;

    #[inline]
    fn probe(&self) -> Probe<Q> {
        Probe::point(self.point)
    }

    #[inline]
    fn collect<V>(&mut self, block: &Block<K, V, W>, edge: usize) {
        self.depth += block.annotations().depth(edge);
    }

    #[inline]
    fn prefetch<V>(&self, run: RunView<'_, K, V, W>) {
        run.prefetch_for_count(None);
    }

    #[inline(always)]
    fn finish<V>(&mut self, lanes: impl Lanes, run: RunView<'_, K, V, W>) {
        let passed = run.stretch_at(lanes, Probe::point(self.point));
        self.depth += passed.lowers as i32 - passed.uppers as i32;
    }
}

/// What the intervals that cover a point weigh.
pub(crate) struct Sum<Q, W: Weight> {
    point: Q,
    sum: W::Tally,
}

impl<Q, W: Weight> Sum<Q, W> {
    #[inline]
    pub(crate) fn new(point: Q) -> Self {
        Self {
            point,
            sum: W::Tally::zero(),
        }
    }
}

impl<K: AnyKey, W: Weight, Q: At<K>> AtPoint<K, W> for Sum<Q, W> {
    type Answer = W::Sum;

    #[inline]
    fn turned_to(&self, point: Q) -> Self {
        Self {
            point,
            sum: self.sum.clone(),
        }
    }

    #[inline]
    fn answer(&self) -> W::Sum {
        if is_valid(self.point) {
            W::round_tally(&self.sum)
        } else {
            W::zero_sum()
        }
    }
}

impl<K: AnyKey, W: Weight, Q: At<K>> Descent<K, W> for Sum<Q, W> {
    type Point = Q;

    #[inline]
    fn probe(&self) -> Probe<Q> {
        Probe::point(self.point)
    }

    #[inline]
    fn collect<V>(&mut self, block: &Block<K, V, W>, edge: usize) {
        self.sum.add(block.annotations().sum(edge));
    }

    #[inline]
    fn prefetch<V>(&self, run: RunView<'_, K, V, W>) {
        run.prefetch_for_sum();
    }

    #[inline(always)]
    fn finish<V>(&mut self, lanes: impl Lanes, run: RunView<'_, K, V, W>) {
        self.sum.add(
            &run.load_at(run.stretch_at(lanes, Probe::point(self.point)))
                .sum,
        );
    }
}

/// How many borders of one side a probe counts.
#[derive(Clone, Copy)]
pub(crate) struct Passed<Q> {
    probe: Probe<Q>,
    side: Side,
    pub(crate) borders: usize,
}

impl<Q: Point> Passed<Q> {
    #[inline]
    pub(crate) fn new(side: Side, probe: Probe<Q>) -> Self {
        Self {
            probe,
            side,
            borders: 0,
        }
    }

    #[inline]
    pub(crate) fn point(&self) -> Option<Q> {
        self.probe.as_point()
    }

    /// Counts the intervals that start below a range's end, and those that end before it starts.
    /// The second are among the first, and the rest overlap the range.
    #[inline]
    pub(crate) fn around(range: Option<Interval<Q>>) -> [Self; 2] {
        let Interval { from, to } = range.map_or(Interval::NONE, Interval::tightened);
        [
            Self::new(Side::Lower, Probe::below(to)),
            Self::new(Side::Upper, Probe::AtMost(from)),
        ]
    }
}

impl<K: AnyKey, W: Weight, Q: At<K>> AtPoint<K, W> for Passed<Q> {
    type Answer = usize;

    #[inline]
    fn turned_to(&self, point: Q) -> Self {
        Self {
            probe: Probe::point(point),
            ..*self
        }
    }

    #[inline]
    fn answer(&self) -> usize {
        self.borders
    }
}

impl<K: AnyKey, W: Weight, Q: At<K>> Descent<K, W> for Passed<Q> {
    type Point = Q;

    #[inline]
    fn probe(&self) -> Probe<Q> {
        self.probe
    }

    #[inline]
    fn collect<V>(&mut self, block: &Block<K, V, W>, edge: usize) {
        self.borders += block.annotations().borders(edge, self.side);
    }

    #[inline]
    fn prefetch<V>(&self, run: RunView<'_, K, V, W>) {
        run.prefetch_for_count(Some(self.side));
    }

    #[inline(always)]
    fn finish<V>(&mut self, lanes: impl Lanes, run: RunView<'_, K, V, W>) {
        self.borders += run.count(lanes, self.side, self.probe);
    }
}

impl<K: AnyKey, V, W: Weight> Tree<K, V, W> {
    #[inline]
    pub(crate) fn descend<D: Descent<K, W>>(&self, mut descent: D) -> D {
        match self.root() {
            Some(Node::Block(root)) => with_lanes!(lanes => {
                descent.descend(lanes, root, self.len() >= CACHED_INTERVALS);
                descent
            }),
            Some(Node::Run(run)) => descent.finish_at_root(run),
            None => descent,
        }
    }

    #[inline]
    fn at_point<D: AtPoint<K, W>>(&self, descent: D) -> D::Answer {
        self.descend(descent).answer()
    }

    /// How many intervals cover a point, in O(log n) however many they are.
    #[inline]
    pub fn count_at(&self, point: Ref<'_, K>) -> usize {
        match const { Kept::<K>::HAS_HEADS } {
            true => self.at_point(Count::new(Placed::new(K::point(point)))),
            false => self.at_point(Count::new(K::point(point))),
        }
    }

    /// The sum of the weights of the intervals that cover a point, in O(log n).
    ///
    /// A sum of floats is exact until it is rounded once, here. So it depends on what covers the
    /// point, and never on the order of edits.
    #[inline]
    pub fn sum_at(&self, point: Ref<'_, K>) -> W::Sum {
        match const { Kept::<K>::HAS_HEADS } {
            true => self.at_point(Sum::new(Placed::new(K::point(point)))),
            false => self.at_point(Sum::new(K::point(point))),
        }
    }

    /// How many intervals share a key with the range, in O(log n) however many they are.
    pub fn count_overlapping<'q>(&self, range: impl RangeBounds<Ref<'q, K>>) -> usize {
        self.count_overlapping_interval(K::asked(&range))
    }

    pub(crate) fn count_overlapping_interval(&self, range: Option<Interval<Lent<'_, K>>>) -> usize {
        let [started, ended] = Passed::around(range);
        let (started, ended) = (self.descend(started).borders, self.descend(ended).borders);
        started - ended
    }

    /// Whether any interval shares a key with the range, in O(log n).
    pub fn overlaps<'q>(&self, range: impl RangeBounds<Ref<'q, K>>) -> bool {
        self.count_overlapping(range) > 0
    }
}
