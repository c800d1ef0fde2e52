//! Builds a tree from many intervals at once: sort the borders, deal them out to runs, and pack.

use std::ops::RangeBounds;

use super::Tree;
use super::deal::Deck;
use super::edit::check_weight;
use super::entry::reserve_serials;
use super::pack::into_root;
use super::sort::{Unsorted, sort_sides};
use crate::vocabulary::{Error, Interval, Key, MAX_LEN, Weight};

impl<K: Key, V: Clone> Tree<K, V> {
    /// Builds a tree from `(range, payload)` pairs, in O(n log n), on the current rayon pool.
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
        Self::new().filled_with(items.into_iter())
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
        Self::with_seed(seed).filled_with(items.into_iter())
    }

    fn filled_with<R: RangeBounds<K>>(
        mut self,
        items: impl Iterator<Item = (R, W, V)>,
    ) -> Result<Self, Error> {
        let expected = items.size_hint().0;
        if expected > MAX_LEN {
            return Err(Error::full().at_item(MAX_LEN));
        }
        let mut lowers = Unsorted::with_capacity(expected);
        let mut uppers = Unsorted::with_capacity(expected);
        let (mut ends, mut payloads) = (Vec::with_capacity(expected), Vec::with_capacity(expected));
        for (index, (range, weight, value)) in items.enumerate() {
            let checked = || match index {
                MAX_LEN => Err(Error::full()),
                _ => Ok((Interval::new(range)?, check_weight(weight)?)),
            };
            let (interval, weight) = checked().map_err(|error| error.at_item(index))?;
            lowers.push(interval.from, index, weight);
            uppers.push(interval.to, index, weight);
            ends.push(interval.to);
            payloads.push(Some(value));
        }
        self.len = payloads.len();
        if self.len > 0 {
            let (lowers, uppers) = sort_sides(lowers, uppers, reserve_serials(self.len));
            let runs = Deck {
                lowers,
                uppers,
                ends,
            }
            .deal(payloads, &mut self.ranks);
            self.root = Some(into_root(runs));
        }
        Ok(self)
    }
}
