//! Which keys any interval covers, whatever it weighs.

use std::fmt;
use std::iter::FusedIterator;
use std::ops::RangeBounds;

use super::goal::Goal;
use super::profile::stretch_iterator;
use super::stretches::Stretches;
use crate::tree::Tree;
use crate::tree::keys::{AnyKey, Convert, Ref};
use crate::vocabulary::{Interval, Measure, Weight};

/// The covered parts of a range, from [`Tree::covered`].
#[must_use = "iterators are lazy"]
pub struct Covered<'a, K: AnyKey, V = (), W: Weight = ()>(Stretches<'a, K, V, W>);

/// The parts of a range that nothing covers, from [`Tree::gaps`].
#[must_use = "iterators are lazy"]
pub struct Gaps<'a, K: AnyKey, V = (), W: Weight = ()>(Stretches<'a, K, V, W>);

impl<K: AnyKey, V, W: Weight> Tree<K, V, W> {
    /// The longest parts of a range in which some interval covers each key, in order, at O(log n)
    /// each.
    pub fn covered<'a, 'q: 'a>(
        &'a self,
        range: impl RangeBounds<Ref<'q, K>>,
    ) -> Covered<'a, K, V, W> {
        Covered(Stretches::new(self, K::asked_for_load(&range)))
    }

    /// The longest parts of a range that no interval covers, in order, at O(log n) each.
    ///
    /// ```
    /// let booked = zipseg::Tree::from_intervals([(3..=4, ()), (5..=6, ())])?;
    /// let free: Vec<String> = booked.gaps(3..=9).map(|gap| gap.to_string()).collect();
    /// assert_eq!(free, ["[7, 9]"]);
    /// # Ok::<(), zipseg::Error>(())
    /// ```
    pub fn gaps<'a, 'q: 'a>(&'a self, range: impl RangeBounds<Ref<'q, K>>) -> Gaps<'a, K, V, W> {
        Gaps(Stretches::new(self, K::asked_for_load(&range)))
    }

    /// Whether every key of the range lies in some interval, in O(log n). False if it holds no key, as an
    /// empty, inverted or NaN range does not.
    ///
    /// ```
    /// let granted = zipseg::Tree::from_intervals([(0..10, ()), (10..20, ())])?;
    /// assert!(granted.covers(5..15));
    /// assert!(!granted.covers(15..25) && !granted.covers(5..5));
    /// # Ok::<(), zipseg::Error>(())
    /// ```
    pub fn covers<'q>(&self, range: impl RangeBounds<Ref<'q, K>>) -> bool {
        match K::asked_for_load(&range) {
            Some(range) => Stretches::new(self, Some(range))
                .seek(&Goal::Uncovered)
                .is_none(),
            // It may lie within a leap second, which has no gaps of its own.
            None => self.containing(range).next().is_some(),
        }
    }
}

impl<K: Measure, V, W: Weight> Tree<K, V, W> {
    /// The total length of [`covered`](Self::covered), at the same cost.
    ///
    /// For [countable](crate::Key::is_countable) keys that is their number, so `3..=4` has length 2.
    /// `None` if a covered part is unbounded, or if the total is too long for the type.
    pub fn covered_len(&self, range: impl RangeBounds<K>) -> Option<K::Length> {
        self.covered(range).try_fold(K::ZERO_LENGTH, |total, part| {
            K::add_lengths(total, part.length()?)
        })
    }
}

/// Implements the iterator over the parts that start at one goal and end at another.
macro_rules! parts {
    ($name:ident, $inside:expr, $outside:expr) => {
        impl<K: AnyKey, V, W: Weight> Iterator for $name<'_, K, V, W> {
            type Item = Interval<K>;

            fn next(&mut self) -> Option<Interval<K>> {
                let from = self.0.seek(&$inside)?;
                Some(K::owned(self.0.extend_until(from, &$outside)))
            }

            fn last(mut self) -> Option<Interval<K>> {
                self.next_back()
            }
        }

        impl<K: AnyKey, V, W: Weight> DoubleEndedIterator for $name<'_, K, V, W> {
            fn next_back(&mut self) -> Option<Interval<K>> {
                self.0.seek_back($inside)?;
                self.0.extend_back_until($outside).map(K::owned)
            }
        }

        stretch_iterator!($name, 0);
    };
}

parts!(Covered, Goal::Covered, Goal::Uncovered);
parts!(Gaps, Goal::Uncovered, Goal::Covered);
