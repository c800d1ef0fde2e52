//! The highest and lowest sums, and where they are.

use std::ops::RangeBounds;

use super::goal::Goal;
use super::profile::{Profile, Segment};
use super::stretches::Stretches;
use crate::tree::{Block, Extremes, Lanes, Load, Node, Probe, Tree, with_lanes};
use crate::vocabulary::{Interval, Key, ScalarWeight, Tally, Weight};

impl<K: Key, V, W: Weight> Tree<K, V, W> {
    /// The highest sum at any key, in O(1). For arrays, the highest of each component.
    ///
    /// A key that nothing covers has the sum zero, and takes part.
    pub fn max_sum(&self) -> W::Sum {
        let extremes = self
            .root_for_extremes()
            .and_then(|root| root.extremes(Interval::ALL));
        extremes.map_or_else(W::zero_sum, |extremes| W::round_tally(&extremes.highest))
    }

    /// The highest sum in a range, in O(log n). `None` if the range holds no key.
    pub fn max_sum_in(&self, range: impl RangeBounds<K>) -> Option<W::Sum> {
        Some(W::round_tally(
            &self.extremes_in(Interval::asked(&range)?).highest,
        ))
    }

    /// The lowest sum in a range, in O(log n). `None` if the range holds no key.
    pub fn min_sum_in(&self, range: impl RangeBounds<K>) -> Option<W::Sum> {
        Some(W::round_tally(
            &self.extremes_in(Interval::asked(&range)?).lowest,
        ))
    }

    fn extremes_in(&self, range: Interval<K>) -> Extremes<W> {
        self.root_for_extremes()
            .and_then(|root| with_lanes!(lanes => extremes_below(lanes, root, range)))
            .unwrap_or_else(|| Extremes::flat(&W::Tally::zero(), 0))
    }
}

impl<K: Key, V, W: ScalarWeight> Tree<K, V, W> {
    /// The first longest stretch with the highest sum, in O(log n).
    ///
    /// ```
    /// let power = zipseg::Tree::from_weighted([(0..8, 30_u32, "kiln"), (6..9, 12, "press")])?;
    /// let peak = power.peak();
    /// assert_eq!((peak.interval.to_string(), peak.sum), ("[6, 8)".to_owned(), 42));
    /// # Ok::<(), zipseg::Error>(())
    /// ```
    pub fn peak(&self) -> Segment<K, W::Sum> {
        self.peak_in(..).expect("every key type has a key")
    }

    /// The first stretch of [`profile`](Self::profile) with the highest sum, in O(log n). `None`
    /// if the range holds no key.
    pub fn peak_in(&self, range: impl RangeBounds<K>) -> Option<Segment<K, W::Sum>> {
        let range = Interval::asked(&range)?;
        self.first_segment(range, &Goal::SumAtLeast(&self.extremes_in(range).highest))
    }

    /// The first stretch of [`profile`](Self::profile) with the lowest sum, in O(log n). `None`
    /// if the range holds no key.
    pub fn trough_in(&self, range: impl RangeBounds<K>) -> Option<Segment<K, W::Sum>> {
        let range = Interval::asked(&range)?;
        self.first_segment(range, &Goal::SumAtMost(&self.extremes_in(range).lowest))
    }

    fn first_segment(&self, range: Interval<K>, goal: &Goal<'_, W>) -> Option<Segment<K, W::Sum>> {
        let mut stretches = Stretches::new(self, Some(range));
        stretches.seek(goal)?;
        Profile(stretches).next()
    }
}

/// A node on the way to one end of a range.
struct Step<'a, K, V, W: Weight> {
    node: Node<'a, K, V, W>,
    span: Interval<K>,
    collected: Load<W>,
}

impl<'a, K: Key, V, W: Weight> Step<'a, K, V, W> {
    #[inline(always)]
    fn take(&self, block: &'a Block<K, V, W>, edge: usize) -> Self {
        let node = block.child(edge);
        match node {
            Node::Block(child) => child.prefetch_for_edit(),
            Node::Run(run) => run.prefetch_for_sum(),
        }
        Self {
            node,
            span: block.span_of(edge, self.span),
            collected: self.collected.plus(&block.annotations().get(edge)),
        }
    }
}

/// The extremes at the keys of a range.
///
/// Only the two paths to its ends are followed. The summaries stand in for the edges between them.
#[inline(always)]
fn extremes_below<K: Key, V, W: Weight>(
    lanes: impl Lanes,
    root: Node<'_, K, V, W>,
    range: Interval<K>,
) -> Option<Extremes<W>> {
    if range == Interval::ALL {
        return root.extremes(range);
    }
    let range = range.tightened();
    let (from, to) = (Probe::AtMost(range.from), Probe::below(range.to));
    let [mut left, mut right] = [(); 2].map(|()| Step {
        node: root,
        span: Interval::ALL,
        collected: Load::zero(),
    });
    let mut found: Option<Extremes<W>> = None;
    let mut include = |step: &Step<'_, K, V, W>, below: Option<Extremes<W>>| {
        let below = below.map(|below| below.above(&step.collected));
        found = found
            .take()
            .into_iter()
            .chain(below)
            .reduce(Extremes::union);
    };
    while let (Node::Block(low), Node::Block(high)) = (left.node, right.node) {
        let (first, last) = (low.edge_at(lanes, from), high.edge_at(lanes, to));
        let next = (left.take(low, first), right.take(high, last));
        if std::ptr::eq(low, high) {
            include(&left, low.extremes_of(first + 1..last, left.span));
        } else {
            include(&left, low.extremes_of(first + 1..low.len(), left.span));
            include(&right, high.extremes_of(0..last, right.span));
        }
        (left, right) = next;
    }
    let ends = [&left, &right];
    for step in &ends[usize::from(left.node.is(right.node))..] {
        if let Node::Run(run) = step.node {
            include(step, run.extremes_in(lanes, step.span.within(range)));
        }
    }
    found
}
