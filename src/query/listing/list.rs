//! The iterators over the intervals that meet a point or a range.

use std::fmt;
use std::iter::FusedIterator;
use std::ops::RangeBounds;

use super::swept::Swept;
use super::walk::{Around, Stabbed, Walk};
use crate::tree::keys::{AnyKey, At, Convert, Lent, Ref};
use crate::tree::{Entry, Tree};
use crate::vocabulary::{Interval, Weight, is_valid};

/// The intervals that cover a point, from [`Tree::stab`].
///
/// `Q` is the point as it was asked. It lets entries outlive a borrowed key, and need not be named.
#[must_use = "iterators are lazy"]
pub struct Stab<'a, K: AnyKey, V = (), W: Weight = (), Q = Lent<'a, K>>(Source<'a, K, V, W, Q>);

/// A sweep has found the hits, or else a walk will.
struct Source<'a, K: AnyKey, V, W: Weight, Q> {
    walk: Walk<'a, K, V, W, Stabbed<Q>>,
    swept: Option<Swept<'a, K, V, W>>,
}

/// The intervals that share a key with a range, from [`Tree::overlapping`].
#[must_use = "iterators are lazy"]
pub struct Overlapping<'a, K: AnyKey, V = (), W: Weight = (), Q = Lent<'a, K>>(
    Walk<'a, K, V, W, Interval<Q>>,
);

/// The intervals that hold all the keys of a range, from [`Tree::containing`].
#[must_use = "iterators are lazy"]
pub struct Containing<'a, K: AnyKey, V = (), W: Weight = (), Q = Lent<'a, K>>(
    Walk<'a, K, V, W, Around<Q>>,
);

impl<K: AnyKey, V, W: Weight> Tree<K, V, W> {
    /// The intervals that cover a point, by lower end and then in order of insertion.
    ///
    /// Listing `k` intervals takes O(log n + k) where they start near one another, and
    /// O(k log(n / k) + log n) at worst, when long ones lie scattered among short ones.
    #[inline]
    pub fn stab<'q>(&self, point: Ref<'q, K>) -> Stab<'_, K, V, W, Lent<'q, K>> {
        self.stab_point(K::point(point))
    }

    #[inline(always)]
    pub(crate) fn stab_point<Q: At<K>>(&self, point: Q) -> Stab<'_, K, V, W, Q> {
        let root = self.root().filter(|_| is_valid(point));
        Stab(Source {
            walk: Walk::new(root, Stabbed(point)),
            swept: None,
        })
    }

    /// The intervals that share a key with the range, in the order and at the cost of
    /// [`stab`](Self::stab).
    #[inline]
    pub fn overlapping<'q>(
        &self,
        range: impl RangeBounds<Ref<'q, K>>,
    ) -> Overlapping<'_, K, V, W, Lent<'q, K>> {
        self.overlapping_interval(K::asked(&range))
    }

    #[inline(always)]
    pub(crate) fn overlapping_interval<Q: At<K>>(
        &self,
        range: Option<Interval<Q>>,
    ) -> Overlapping<'_, K, V, W, Q> {
        Overlapping(match range {
            Some(range) => Walk::new(self.root(), range.tightened()),
            None => Walk::new(None, Interval::NONE),
        })
    }

    /// The intervals that hold all the keys of the range, in the order and at the cost of
    /// [`stab`](Self::stab). None do if it holds no key.
    pub fn containing<'q>(
        &self,
        range: impl RangeBounds<Ref<'q, K>>,
    ) -> Containing<'_, K, V, W, Lent<'q, K>> {
        let range = K::asked(&range);
        let asked = range.unwrap_or(Interval::NONE);
        let tightened = asked.tightened_for_load();
        Containing(Walk::new(
            range.and(self.root()),
            Around { asked, tightened },
        ))
    }
}

impl<'a, K: AnyKey, V, W: Weight, Q: At<K>> Stab<'a, K, V, W, Q> {
    #[inline]
    pub(crate) fn swept(point: Q, hits: Swept<'a, K, V, W>) -> Self {
        Self(Source {
            walk: Walk::new(None, Stabbed(point)),
            swept: Some(hits),
        })
    }
}

impl<'a, K: AnyKey, V, W: Weight, Q: At<K>> Source<'a, K, V, W, Q> {
    #[inline(always)]
    fn next(&mut self) -> Option<Entry<'a, K, V, W>> {
        match self.walk.next() {
            None => self.swept.as_mut()?.next(),
            hit => hit,
        }
    }

    #[inline(always)]
    fn fold<T>(&mut self, start: T, each: impl FnMut(T, Entry<'a, K, V, W>) -> T) -> T {
        match &self.swept {
            Some(hits) => hits.fold(start, each),
            None => self.walk.fold(start, each),
        }
    }

    #[inline(always)]
    fn count(&mut self) -> usize {
        match &self.swept {
            Some(hits) => hits.count(),
            None => self.walk.count(),
        }
    }
}

impl<K: AnyKey, V, W: Weight, Q: Copy> Clone for Source<'_, K, V, W, Q> {
    fn clone(&self) -> Self {
        Self {
            walk: self.walk.clone(),
            swept: self.swept.clone(),
        }
    }
}

macro_rules! listing {
    ($($name:ident),*) => {$(
        impl<'a, K: AnyKey, V, W: Weight, Q: At<K>> Iterator for $name<'a, K, V, W, Q> {
            type Item = Entry<'a, K, V, W>;

            #[inline(always)]
            fn next(&mut self) -> Option<Self::Item> {
                self.0.next()
            }

            #[inline(always)]
            fn fold<T, F: FnMut(T, Self::Item) -> T>(mut self, start: T, each: F) -> T {
                self.0.fold(start, each)
            }

            #[inline]
            fn count(mut self) -> usize {
                self.0.count()
            }
        }

        impl<K: AnyKey, V, W: Weight, Q: At<K>> FusedIterator for $name<'_, K, V, W, Q> {}

        impl<K: AnyKey, V, W: Weight, Q: At<K>> Clone for $name<'_, K, V, W, Q> {
            fn clone(&self) -> Self {
                Self(self.0.clone())
            }
        }

        impl<K: AnyKey, V: fmt::Debug, W: Weight, Q: At<K>> fmt::Debug for $name<'_, K, V, W, Q> {
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                f.debug_list().entries(self.clone()).finish()
            }
        }
    )*};
}

listing!(Stab, Overlapping, Containing);
