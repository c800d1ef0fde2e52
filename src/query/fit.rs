//! The earliest window that stays within a limit.

use std::ops::RangeBounds;

use super::goal::Goal;
use super::stretches::Stretches;
use crate::tree::Tree;
use crate::vocabulary::{Cut, Interval, Key, Measure, Weight};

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
            };
            let Some((past_excess, _)) = self.last_stretch(window, &Goal::SumOver(&limit)) else {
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
