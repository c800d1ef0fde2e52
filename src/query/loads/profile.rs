//! The sum as a step function.

use std::fmt;
use std::iter::FusedIterator;
use std::ops::RangeBounds;

use super::goal::Goal;
use super::stretches::Stretches;
use crate::tree::Tree;
use crate::tree::keys::{AnyKey, Convert, Ref};
use crate::vocabulary::{Interval, LimitOf, Weight};

/// A stretch of keys that all have the same sum.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Segment<K, T> {
    /// The keys.
    pub interval: Interval<K>,
    /// The sum at each of them.
    pub sum: T,
}

/// The stretches of equal sum in a range, from [`Tree::profile`].
#[must_use = "iterators are lazy"]
pub struct Profile<'a, K: AnyKey, V = (), W: Weight = ()>(pub(super) Stretches<'a, K, V, W>);

/// The stretches of equal sum that exceed a limit, from [`Tree::profile_above`].
#[must_use = "iterators are lazy"]
pub struct ProfileAbove<'a, K: AnyKey, V = (), W: Weight = ()> {
    profile: Profile<'a, K, V, W>,
    limit: LimitOf<W>,
}

/// The stretches of a range in which no interval starts or ends, from [`Tree::pieces`].
#[must_use = "iterators are lazy"]
pub struct Pieces<'a, K: AnyKey, V = (), W: Weight = ()>(Stretches<'a, K, V, W>);

impl<K: AnyKey, V, W: Weight> Tree<K, V, W> {
    /// Cuts a range into the longest stretches of equal sum, in order, zeros included.
    ///
    /// Each starts where the one before it ends. Float sums are compared before rounding, so two
    /// neighbours may show the same `f64`. A step costs O(log n) at most, and O(1) where steps are
    /// dense. A step from the back costs O(log n).
    ///
    /// ```
    /// let load = zipseg::Tree::from_weighted([(0..4, 2, ()), (2..6, 3, ())])?;
    /// let steps: Vec<_> = load.profile(1..8).map(|step| format!("{} {}", step.interval, step.sum)).collect();
    /// assert_eq!(steps, ["[1, 2) 2", "[2, 4) 5", "[4, 6) 3", "[6, 8) 0"]);
    /// # Ok::<(), zipseg::Error>(())
    /// ```
    pub fn profile<'a, 'q: 'a>(
        &'a self,
        range: impl RangeBounds<Ref<'q, K>>,
    ) -> Profile<'a, K, V, W> {
        Profile(Stretches::new(self, K::asked_for_load(&range)))
    }

    /// The segments of [`profile`](Self::profile) whose sum exceeds `limit` in any component, at
    /// O(log n) each. Every sum exceeds NaN, as it does in [`first_fit`](Self::first_fit).
    ///
    /// ```
    /// let load = zipseg::Tree::from_weighted([(0..4, 2_u32, ()), (2..6, 3, ())])?;
    /// let overbooked: Vec<_> = load.profile_above(.., 2).map(|it| (it.interval.to_string(), it.sum)).collect();
    /// assert_eq!(overbooked, [("[2, 4)".into(), 5), ("[4, 6)".into(), 3)]);
    /// # Ok::<(), zipseg::Error>(())
    /// ```
    pub fn profile_above<'a, 'q: 'a>(
        &'a self,
        range: impl RangeBounds<Ref<'q, K>>,
        limit: W::Sum,
    ) -> ProfileAbove<'a, K, V, W> {
        ProfileAbove {
            profile: self.profile(range),
            limit: W::limit_at(limit),
        }
    }

    /// As [`profile`](Self::profile), but cut wherever an interval starts or ends. The same
    /// intervals cover every key of a piece, so one [`stab`](Self::stab) names them.
    ///
    /// ```
    /// let tree = zipseg::Tree::from_intervals([(0..4, "early"), (4..9, "late")])?;
    /// assert_eq!((tree.profile(0..9).count(), tree.pieces(0..9).count()), (1, 2));
    /// # Ok::<(), zipseg::Error>(())
    /// ```
    pub fn pieces<'a, 'q: 'a>(
        &'a self,
        range: impl RangeBounds<Ref<'q, K>>,
    ) -> Pieces<'a, K, V, W> {
        Pieces(Stretches::new(self, K::asked_for_load(&range)))
    }
}

/// Implements the iterator over segments that each last until a goal is met.
macro_rules! segments {
    ($name:ident, |$load:ident| $end:expr) => {
        impl<K: AnyKey, V, W: Weight> Iterator for $name<'_, K, V, W> {
            type Item = Segment<K, W::Sum>;

            fn next(&mut self) -> Option<Self::Item> {
                let (from, $load) = self.0.current().map(|(from, load)| (from, load.clone()))?;
                Some(Segment {
                    interval: K::owned(self.0.extend_until(from, &$end)),
                    sum: W::round_tally(&$load.sum),
                })
            }

            fn last(mut self) -> Option<Self::Item> {
                self.next_back()
            }
        }

        impl<K: AnyKey, V, W: Weight> DoubleEndedIterator for $name<'_, K, V, W> {
            fn next_back(&mut self) -> Option<Self::Item> {
                let $load = self.0.last_load()?;
                Some(Segment {
                    interval: K::owned(self.0.extend_back_until($end)?),
                    sum: W::round_tally(&$load.sum),
                })
            }
        }

        stretch_iterator!($name, 0);
    };
}

/// What the iterators over a [`Stretches`] have in common.
macro_rules! stretch_iterator {
    ($name:ident, $($field:tt),+) => {
        impl<K: AnyKey, V, W: Weight> FusedIterator for $name<'_, K, V, W> {}

        impl<K: AnyKey, V, W: Weight> Clone for $name<'_, K, V, W> {
            fn clone(&self) -> Self {
                Self { $($field: self.$field.clone()),+ }
            }
        }

        impl<K: AnyKey, V, W: Weight> fmt::Debug for $name<'_, K, V, W> {
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                f.debug_list().entries(self.clone()).finish()
            }
        }
    };
}
pub(super) use stretch_iterator;

segments!(Profile, |load| Goal::SumOtherThan(&load.sum));
segments!(Pieces, |load| Goal::Beyond(&load));

impl<K: AnyKey, V, W: Weight> Iterator for ProfileAbove<'_, K, V, W> {
    type Item = Segment<K, W::Sum>;

    fn next(&mut self) -> Option<Self::Item> {
        self.profile.0.seek(&Goal::Over(&self.limit))?;
        self.profile.next()
    }

    fn last(mut self) -> Option<Self::Item> {
        self.next_back()
    }
}

impl<K: AnyKey, V, W: Weight> DoubleEndedIterator for ProfileAbove<'_, K, V, W> {
    fn next_back(&mut self) -> Option<Self::Item> {
        self.profile.0.seek_back(Goal::Over(&self.limit))?;
        self.profile.next_back()
    }
}

stretch_iterator!(ProfileAbove, profile, limit);
