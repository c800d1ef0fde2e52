//! The ways to build a tree in bulk.

use std::ops::RangeBounds;

use super::deal::Deck;
use super::sort::Threads;
use crate::tree::collection::Tree;
use crate::tree::node::reserve_serials;
use crate::vocabulary::{Error, Interval, Key, MAX_LEN, Weight, check_weight};

impl<K: Key, V: Clone> Tree<K, V> {
    /// Builds a tree from `(range, payload)` pairs, in O(n log n), on the calling thread.
    ///
    /// It is several times as fast as inserting one by one, and the tree is smaller.
    ///
    /// # Errors
    ///
    /// Those of [`insert`](Self::insert), for the first bad item. [`Error::index`] names it.
    pub fn from_intervals<R: RangeBounds<K>>(
        items: impl IntoIterator<Item = (R, V)>,
    ) -> Result<Self, Error> {
        Self::from_weighted(items.into_iter().map(|(range, value)| (range, (), value)))
    }

    /// As [`from_intervals`](Self::from_intervals), but it sorts on the current rayon pool.
    /// [Hold no lock](crate#rayon) across this call.
    ///
    /// # Errors
    ///
    /// Those of [`from_intervals`](Self::from_intervals).
    pub fn par_from_intervals<R: RangeBounds<K>>(
        items: impl IntoIterator<Item = (R, V)>,
    ) -> Result<Self, Error> {
        Self::par_from_weighted(items.into_iter().map(|(range, value)| (range, (), value)))
    }
}

impl<K: Key, V: Clone, W: Weight> Tree<K, V, W> {
    /// Builds a tree from `(range, weight, payload)` triples, as
    /// [`from_intervals`](Tree::from_intervals) does.
    ///
    /// # Errors
    ///
    /// Those of [`insert_weighted`](Self::insert_weighted), for the first bad item.
    /// [`Error::index`] names it.
    pub fn from_weighted<R: RangeBounds<K>>(
        items: impl IntoIterator<Item = (R, W, V)>,
    ) -> Result<Self, Error> {
        Self::new().filled_with(items.into_iter(), Threads::Caller)
    }

    /// As [`from_weighted`](Self::from_weighted), but it sorts on the current rayon pool.
    /// [Hold no lock](crate#rayon) across this call.
    ///
    /// # Errors
    ///
    /// Those of [`from_weighted`](Self::from_weighted).
    pub fn par_from_weighted<R: RangeBounds<K>>(
        items: impl IntoIterator<Item = (R, W, V)>,
    ) -> Result<Self, Error> {
        Self::new().filled_with(items.into_iter(), Threads::Pool)
    }

    /// As [`from_weighted`](Self::from_weighted), with the repeatable shape of
    /// [`with_seed`](Self::with_seed).
    ///
    /// # Errors
    ///
    /// Those of [`from_weighted`](Self::from_weighted).
    pub fn from_weighted_with_seed<R: RangeBounds<K>>(
        seed: u64,
        items: impl IntoIterator<Item = (R, W, V)>,
    ) -> Result<Self, Error> {
        Self::with_seed(seed).filled_with(items.into_iter(), Threads::Caller)
    }

    fn filled_with<R: RangeBounds<K>>(
        mut self,
        items: impl Iterator<Item = (R, W, V)>,
        threads: Threads,
    ) -> Result<Self, Error> {
        let expected = items.size_hint().0;
        if expected > MAX_LEN {
            return Err(Error::full().at_item(MAX_LEN));
        }
        let mut deck = Deck::with_capacity(expected);
        for (index, (range, weight, value)) in items.enumerate() {
            let checked = || match index {
                MAX_LEN => Err(Error::full()),
                _ => Ok((Interval::new(range)?, check_weight(weight)?)),
            };
            let (interval, weight) = checked().map_err(|error| error.at_item(index))?;
            deck.push(interval, weight, value);
        }
        let first = reserve_serials(deck.len());
        (self.len, self.unsettled) = (deck.len() as u32, deck.len() as u32);
        self.root = deck.deal(|index| first + index as u64, threads, &mut self.ranks);
        Ok(self)
    }
}
