//! The earliest window that stays within a limit.

use std::ops::RangeBounds;

use super::stretches::{Goal, Stretches};
use crate::tree::{Detect, Node, Probe, Tree};
use crate::vocabulary::{Cut, Interval, Key, Measure, Tally, Weight};

impl<K: Measure, V, W: Weight> Tree<K, V, W> {
    /// The earliest `start` such that `start..start + length` lies in `within`, and no sum there
    /// exceeds `limit` in any component. To place a job under a cap, pass the cap less its weight.
    ///
    /// ```
    /// // Cores and gigabytes in use.
    /// let jobs = zipseg::Tree::from_weighted([(0..5, [6_u32, 8], ()), (7..9, [2, 30], ())])?;
    /// assert_eq!(jobs.first_fit(0..24, 2_u32, [4, 16]), Some(5));
    /// assert_eq!(jobs.first_fit(0..24, 3_u32, [4, 16]), Some(9));
    /// # Ok::<(), zipseg::Error>(())
    /// ```
    ///
    /// Each try costs O(log n). A failed one jumps past the last excess in its window, and then
    /// past every subtree that is over the limit throughout, so two tries advance by `length` at
    /// least.
    ///
    /// Float sums are compared with the limit before rounding. A length of zero fits at the first
    /// key of `within`. `None` also means that the length is negative or NaN, that `start + length`
    /// would overflow, or that no fitting key is the earliest, as with `..` on `Instant`.
    pub fn first_fit(
        &self,
        within: impl RangeBounds<K>,
        length: K::Length,
        limit: W::Sum,
    ) -> Option<K> {
        let mut within = Interval::asked(&within)?;
        if length == K::ZERO_LENGTH {
            return first_key_above(within.from);
        }
        let length = Some(length).filter(|length| *length > K::ZERO_LENGTH)?;
        let limit = W::limit_tally(limit);
        loop {
            let from = Stretches::new(self, Some(within)).seek(&Goal::SumAtMost(&limit))?;
            let start = first_key_above(from)?;
            // A tiny length may vanish when it is added to a large float.
            let to = Cut::Before(start.advance(length)?).max(Cut::After(start));
            if within.to.has_key_until(to) {
                return None;
            }
            let window = Interval {
                from: Cut::Before(start),
                to,
            }
            .tightened();
            let excess = self
                .root()
                .and_then(|root| last_excess(Node::Block(root), window, &limit, &W::Tally::zero()));
            let Some(past_excess) = excess else {
                return Some(start);
            };
            within.from = Some(past_excess)
                .filter(|&cut| within.from < cut && cut.has_key_until(within.to))?;
        }
    }
}

fn first_key_above<K: Key>(cut: Cut<K>) -> Option<K> {
    match cut.latest() {
        Cut::Before(key) => Some(key),
        _ => None,
    }
}

/// The end of the last stretch that meets a tightened window and is over the limit.
fn last_excess<K: Key, V, W: Weight>(
    node: Node<'_, K, V, W>,
    window: Interval<K>,
    limit: &W::Tally,
    collected: &W::Tally,
) -> Option<Cut<K>> {
    let probes = [Probe::AtMost(window.from), Probe::Below(window.to)];
    match node {
        Node::Block(block) => {
            let [first, last] = probes.map(|probe| block.separators.cuts.count(Detect, probe));
            (first..=last).rev().find_map(|edge| {
                let collected = collected.plus(&block.annotations[edge].sum);
                let is_over = collected
                    .plus(&block.extremes[edge].as_ref()?.highest)
                    .exceeds(limit);
                is_over.then(|| last_excess(block.child(edge), window, limit, &collected))?
            })
        }
        Node::Run(run) => {
            let [first, mut stretch] = probes.map(|probe| run.stretch_at(probe));
            let mut sum = collected.plus(&run.load_at(stretch).sum);
            while !(run.holds_key(stretch) && sum.exceeds(limit)) {
                stretch = stretch.checked_sub(1).filter(|&before| before >= first)?;
                sum = sum.minus(&run.step(stretch).sum);
            }
            Some(run.stretch_end(stretch))
        }
    }
}
