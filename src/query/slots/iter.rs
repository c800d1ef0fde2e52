//! All the rooms that are long enough.

use std::fmt;
use std::iter::FusedIterator;
use std::ops::{Range, RangeBounds};

use super::methods::limit_beside;
use super::search::Direction;
use crate::query::loads::{Goal, Stretches};
use crate::tree::Tree;
use crate::tree::keys::Convert;
use crate::vocabulary::{Interval, LimitOf, Measure, Weight};

/// The stretches that have room for a weight, from [`Tree::slots`].
#[must_use = "iterators are lazy"]
pub struct Slots<'a, K: Measure, V = (), W: Weight = ()> {
    tree: &'a Tree<K, V, W>,
    length: K::Length,
    /// What is left of the range, and the limit there.
    rest: Option<(Interval<K>, LimitOf<W>)>,
    searches: Range<usize>,
}

impl<K: Measure, V, W: Weight> Tree<K, V, W> {
    /// Each longest stretch of `within` in which [`first_slot`](Self::first_slot) would find room
    /// for `length` and `weight`, in order. Each costs about as much as that search.
    ///
    /// With a length of zero, those are all the stretches that have room for the weight.
    ///
    /// ```
    /// let desks = zipseg::Tree::from_weighted([(8..12, 3_u32, ()), (13..18, 4, ())])?;
    /// let free: Vec<String> = desks.slots(6..20, 2_u32, 2, 4).map(|it| it.to_string()).collect();
    /// assert_eq!(free, ["[6, 8)", "[18, 20)"]);
    /// # Ok::<(), zipseg::Error>(())
    /// ```
    pub fn slots(
        &self,
        within: impl RangeBounds<K>,
        length: K::Length,
        weight: W,
        capacity: W::Sum,
    ) -> Slots<'_, K, V, W> {
        let within = K::asked_for_load(&within).filter(|_| length >= K::ZERO_LENGTH);
        Slots {
            tree: self,
            length,
            rest: within.zip(limit_beside(weight, capacity)),
            searches: self.most_stretches(),
        }
    }
}

impl<K: Measure, V, W: Weight> Iterator for Slots<'_, K, V, W> {
    type Item = Interval<K>;

    fn next(&mut self) -> Option<Interval<K>> {
        let (tree, (mut rest, limit)) = (self.tree, self.searches.next().and(self.rest.take())?);
        let start = (tree.find_room(rest, self.length, &limit, Direction::Forward)?).from;
        if rest.from.has_key_until(start) {
            rest.from = tree.last_cut_at(start);
        }
        let mut stretches = Stretches::new(tree, Some(rest));
        let room = stretches.extend_until(stretches.current()?.0, &Goal::Over(&limit));
        self.rest = (stretches.current()).map(|(from, _)| (Interval { from, ..rest }, limit));
        Some(room)
    }
}

impl<K: Measure, V, W: Weight> FusedIterator for Slots<'_, K, V, W> {}

impl<K: Measure, V, W: Weight> Clone for Slots<'_, K, V, W> {
    fn clone(&self) -> Self {
        Self {
            rest: self.rest.clone(),
            searches: self.searches.clone(),
            ..*self
        }
    }
}

impl<K: Measure, V, W: Weight> fmt::Debug for Slots<'_, K, V, W> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_list().entries(self.clone()).finish()
    }
}
