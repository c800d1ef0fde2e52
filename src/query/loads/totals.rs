//! Sums and means over a range.

use std::ops::RangeBounds;

use super::goal::Goal;
use super::stretches::Stretches;
use crate::arithmetic;
use crate::tree::keys::{AnyKey, Convert, Lent, Ref};
use crate::tree::{Detect, Edges, Entry, Node, Probe, Side, Tree};
use crate::vocabulary::{Interval, Measure, ScalarWeight, Tally, Weight};

impl<K: AnyKey, V, W: Weight> Tree<K, V, W> {
    /// What the intervals that share a key with the range weigh, each counted once. It is exact as
    /// [`sum_at`](Self::sum_at) is, and takes O(log n) with a
    /// [summary on demand](crate#summaries-on-demand).
    pub fn sum_overlapping<'q>(&self, range: impl RangeBounds<Ref<'q, K>>) -> W::Sum {
        let mut sum = W::Tally::zero();
        if let Some((root, range)) = self.root().zip(K::asked(&range)) {
            let Interval { from, to } = range.tightened();
            collect(
                root,
                [Probe::AtMost(from), Probe::below(to)],
                [true; 2],
                &mut sum,
            );
        }
        W::round_tally(&sum)
    }

    /// As [`sum_overlapping`](Self::sum_overlapping) and as exact, but of those intervals alone
    /// that `keep` accepts. It costs as much as listing them all.
    ///
    /// ```
    /// let tree = zipseg::Tree::from_weighted([(0..4, 2_i32, "paid"), (2..6, 1, "held")])?;
    /// assert_eq!(tree.sum_matching(3..5, |entry| *entry.value() == "paid"), 2);
    /// # Ok::<(), zipseg::Error>(())
    /// ```
    pub fn sum_matching<'q>(
        &self,
        range: impl RangeBounds<Ref<'q, K>>,
        keep: impl FnMut(&Entry<'_, K, V, W>) -> bool,
    ) -> W::Sum {
        let mut sum = W::Tally::zero();
        self.overlapping(range)
            .filter(keep)
            .for_each(|entry| sum.add(&entry.weight().to_tally()));
        W::round_tally(&sum)
    }
}

/// Adds what covers the place of the first probe, and what starts between there and the second.
fn collect<K: AnyKey, V, W: Weight>(
    node: Node<'_, K, V, W>,
    probes: [Probe<Lent<'_, K>>; 2],
    limits_inside: [bool; 2],
    sum: &mut W::Tally,
) {
    let block = match node {
        Node::Block(block) => block,
        Node::Run(run) => {
            let [ended, started] = [(Side::Upper, probes[0]), (Side::Lower, probes[1])]
                .map(|(side, probe)| run.weight_of_first(side, run.count(Detect, side, probe)));
            return sum.add(&started.minus(&ended));
        }
    };
    let edges = Edges::between(block, probes, limits_inside);
    if let Some(first) = edges.paths[0] {
        sum.add(block.annotations().sum(first));
    }
    let starts = block.starts_for(edges.inner().len());
    for edge in edges.inner() {
        match &starts {
            Some(starts) => sum.add(&starts[edge].weight),
            None => sum.add(&block.child(edge).starts().weight),
        }
    }
    for edge in edges.outer() {
        collect(block.child(edge), probes, edges.limits_below(edge), sum);
    }
}

impl<K: Measure, V, W: ScalarWeight> Tree<K, V, W> {
    /// The sum, averaged over the keys or the time of a range: its use, or its mean depth.
    ///
    /// It walks the range's [`profile`](Self::profile). `None` if the range is unbounded, holds no
    /// key, or is too long to measure. `Duration` weights give seconds.
    ///
    /// ```
    /// let load = zipseg::Tree::from_weighted([(0..4, 2_u32, ()), (2..6, 1, ())])?;
    /// assert_eq!((load.mean_sum_in(0..8), load.sum_overlapping(3..5)), (Some(1.5), 3));
    /// # Ok::<(), zipseg::Error>(())
    /// ```
    pub fn mean_sum_in(&self, range: impl RangeBounds<K>) -> Option<f64> {
        let range = K::asked_for_load(&range)?;
        let length = |part: Interval<K>| {
            let (distance, last_key) = part.length_in_parts()?;
            Some(K::length_to_f64(distance)? + K::length_to_f64(last_key)?)
        };
        let mut stretches = Stretches::new(self, Some(range));
        let parts = std::iter::from_fn(|| {
            let (from, load) = stretches.current()?;
            let sum = load.sum.clone();
            let part = length(stretches.extend_until(from, &Goal::SumOtherThan(&sum)));
            Some(part.map(|part| (W::tally_to_f64(&sum), part)))
        });
        arithmetic::mean(length(range)?, parts)
    }
}
