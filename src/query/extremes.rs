//! The highest and lowest sums, and where they are.

use std::ops::RangeBounds;

use super::profile::{Profile, Segment};
use super::stretches::{Goal, Stretches};
use crate::tree::{Detect, Extremes, Node, Probe, Tree};
use crate::vocabulary::{Cut, Interval, Key, ScalarWeight, Tally, Weight};

impl<K: Key, V, W: Weight> Tree<K, V, W> {
    /// The highest sum at any key, in O(1). For arrays, the highest of each component.
    ///
    /// A key that nothing covers has the sum zero, and takes part.
    pub fn max_sum(&self) -> W::Sum {
        let extremes = self.root().and_then(|root| Node::Block(root).extremes());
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
        self.root()
            .and_then(|root| extremes_below(Node::Block(root), range.tightened()))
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

/// The extremes at the keys of a tightened range that lie below a node.
///
/// Only the two edges at the range's ends are followed. The summaries stand in for those between.
fn extremes_below<K: Key, V, W: Weight>(
    node: Node<'_, K, V, W>,
    range: Interval<K>,
) -> Option<Extremes<W>> {
    let (first, last) = (Probe::AtMost(range.from), Probe::Below(range.to));
    let block = match node {
        Node::Run(run) => return run.extremes_of(run.stretch_at(first)..=run.stretch_at(last)),
        Node::Block(block) => block,
    };
    let [first, last] = [first, last].map(|probe| block.separators.cuts.count(Detect, probe));
    let follow = |edge: usize, range: Interval<K>| {
        Some(extremes_below(block.child(edge), range)?.above(&block.annotations[edge]))
    };
    if first >= last {
        return follow(first, range);
    }
    let inner =
        first + usize::from(range.from != Cut::Start)..last + usize::from(range.to == Cut::End);
    let left = (inner.start > first).then(|| {
        follow(
            first,
            Interval {
                to: Cut::End,
                ..range
            },
        )
    });
    let right = (inner.end == last).then(|| {
        follow(
            last,
            Interval {
                from: Cut::Start,
                ..range
            },
        )
    });
    [left.flatten(), block.extremes_of(inner), right.flatten()]
        .into_iter()
        .flatten()
        .reduce(Extremes::union)
}
