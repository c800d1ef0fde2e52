//! All the intervals of a tree, from either end or from any position.

use std::fmt;
use std::iter::FusedIterator;
use std::ops::Range;

use super::walk::Walk;
use crate::tree::keys::{AnyKey, Lent};
use crate::tree::{Entry, Hits, Lanes, Node, Side, Tree, first_slots};
use crate::vocabulary::{Interval, Weight};

/// Skipping fewer entries one by one is quicker than a search from the root.
const NEAR: usize = 16;

/// All the intervals of a tree, from [`Tree::iter`].
#[must_use = "iterators are lazy"]
pub struct Iter<'a, K: AnyKey, V = (), W: Weight = ()> {
    root: Option<Node<'a, K, V, W>>,
    /// Those that are left.
    positions: Range<usize>,
    /// It would go on to the end of the tree, which is at `len`.
    front: Walk<'a, K, V, W, Interval<Lent<'static, K>>>,
    len: usize,
    back: Hits<'a, K, V, W>,
}

impl<K: AnyKey, V, W: Weight> Tree<K, V, W> {
    /// All intervals, by lower end and then in order of insertion.
    ///
    /// Lower ends go by key, and at one key a closed end comes before an open one. The iterator is
    /// double-ended, and its `nth` takes O(log n), so `skip` finds a page at once.
    pub fn iter(&self) -> Iter<'_, K, V, W> {
        Iter {
            root: self.root(),
            positions: 0..self.len(),
            front: Walk::new(self.root(), Interval::ALL),
            len: self.len(),
            back: Hits::NONE,
        }
    }

    /// The entries of each run that has any.
    #[inline(always)]
    pub(crate) fn for_each_run<'a>(
        &'a self,
        lanes: impl Lanes,
        mut each: impl FnMut(Hits<'a, K, V, W>),
    ) {
        (self.iter().front).fold_runs(lanes, (), |(), hits| each(hits));
    }
}

impl<K: AnyKey, V, W: Weight> Iter<'_, K, V, W> {
    pub(crate) fn pass_over(&mut self, count: usize) {
        if count < NEAR {
            return (0..count).for_each(|_| _ = self.next());
        }
        self.positions.start += count.min(self.positions.len());
        if let Some(root) = self.root.filter(|_| !self.positions.is_empty()) {
            self.front = Walk::from_position(root, self.positions.start);
        }
    }
}

impl<'a, K: AnyKey, V, W: Weight> Iterator for Iter<'a, K, V, W> {
    type Item = Entry<'a, K, V, W>;

    #[inline]
    fn next(&mut self) -> Option<Self::Item> {
        self.positions.next()?;
        self.front.next()
    }

    #[inline]
    fn fold<T, F: FnMut(T, Self::Item) -> T>(mut self, start: T, each: F) -> T {
        if self.positions.is_empty() || self.positions.end < self.len {
            return std::iter::from_fn(|| self.next()).fold(start, each);
        }
        self.front.fold(start, each)
    }

    fn nth(&mut self, skipped: usize) -> Option<Self::Item> {
        self.pass_over(skipped);
        self.next()
    }

    fn last(mut self) -> Option<Self::Item> {
        self.next_back()
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        self.positions.size_hint()
    }
}

impl<K: AnyKey, V, W: Weight> DoubleEndedIterator for Iter<'_, K, V, W> {
    fn next_back(&mut self) -> Option<Self::Item> {
        let position = self.positions.next_back()?;
        if self.back.is_empty() {
            let (run, slot) = self.root?.select(Side::Lower, position, |_, _| ());
            self.back = Hits::new(run, first_slots(slot + 1));
        }
        self.back.next_back()
    }

    fn nth_back(&mut self, skipped: usize) -> Option<Self::Item> {
        if skipped > 0 {
            self.positions.end -= skipped.min(self.positions.len());
            self.back = Hits::NONE;
        }
        self.next_back()
    }
}

impl<K: AnyKey, V, W: Weight> ExactSizeIterator for Iter<'_, K, V, W> {}

impl<K: AnyKey, V, W: Weight> FusedIterator for Iter<'_, K, V, W> {}

impl<K: AnyKey, V, W: Weight> Clone for Iter<'_, K, V, W> {
    fn clone(&self) -> Self {
        Self {
            positions: self.positions.clone(),
            front: self.front.clone(),
            back: self.back.clone(),
            ..*self
        }
    }
}

impl<K: AnyKey, V: fmt::Debug, W: Weight> fmt::Debug for Iter<'_, K, V, W> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_list().entries(self.clone()).finish()
    }
}

impl<'a, K: AnyKey, V, W: Weight> IntoIterator for &'a Tree<K, V, W> {
    type Item = Entry<'a, K, V, W>;
    type IntoIter = Iter<'a, K, V, W>;

    fn into_iter(self) -> Self::IntoIter {
        self.iter()
    }
}

impl<K: AnyKey, V: fmt::Debug, W: Weight> fmt::Debug for Tree<K, V, W> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.iter().fmt(f)
    }
}

/// Trees are equal if they list equal intervals, weights and payloads. Handles play no part.
impl<K: AnyKey, V: PartialEq, W: Weight> PartialEq for Tree<K, V, W> {
    fn eq(&self, other: &Self) -> bool {
        let equal = |(own, theirs): (Entry<'_, K, V, W>, Entry<'_, K, V, W>)| {
            (own.ends(), own.weight(), own.value())
                == (theirs.ends(), theirs.weight(), theirs.value())
        };
        self.len() == other.len() && self.iter().zip(other).all(equal)
    }
}

impl<K: AnyKey + Eq, V: Eq, W: Weight + Eq> Eq for Tree<K, V, W> {}
