//! Builds a tree from many intervals at once: sort the borders, cut them into runs, and pack.

use std::ops::RangeBounds;

use prefetch_index::prefetch_index;
use triomphe::Arc;

use super::edit::check_weight;
use super::entry::reserve_serials;
use super::load::Load;
use super::pack::into_root;
use super::piece::{Child, Edge, Piece, Separator};
use super::rank::Ranks;
use super::run::Run;
use super::sort::{Sorted, Unsorted, sort_sides};
use super::{RUN_CAPACITY, Tree};
use crate::vocabulary::{Cut, Error, Interval, Key, MAX_LEN, Weight};

/// How many borders a side of a run gets. The room left lets the first inserts go in without a split.
const FILLED_SIDE: usize = RUN_CAPACITY - RUN_CAPACITY / 8;

impl<K: Key, V: Clone> Tree<K, V> {
    /// Builds a tree from `(range, payload)` pairs, in O(n log n), sorting on the current rayon pool.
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
        let mut entries = Vec::with_capacity(expected);
        for (index, (range, weight, value)) in items.enumerate() {
            let checked = || match index {
                MAX_LEN => Err(Error::full()),
                _ => Ok((Interval::new(range)?, check_weight(weight)?)),
            };
            let (interval, weight) = checked().map_err(|error| error.at_item(index))?;
            lowers.push(interval.from, index, weight);
            uppers.push(interval.to, index, weight);
            entries.push(Some((interval.to, value)));
        }
        self.len = entries.len();
        if self.len > 0 {
            let (lowers, uppers) = sort_sides(lowers, uppers, reserve_serials(self.len));
            self.root = Some(into_root(cut_into_runs(
                &lowers,
                &uppers,
                entries,
                &mut self.ranks,
            )));
        }
        Ok(self)
    }
}

/// Deals the borders out to runs, and draws a rank for each separator.
///
/// `entries` holds each item's upper cut and payload.
fn cut_into_runs<K: Key, V, W: Weight>(
    lowers: &Sorted<K, W>,
    uppers: &Sorted<K, W>,
    mut entries: Vec<Option<(Cut<K>, V)>>,
    ranks: &mut Ranks,
) -> Piece<K, V, W> {
    let mut piece = Piece::with_capacity(entries.len() / (FILLED_SIDE - 1) + 1);
    let (mut passed, mut from) = (Load::<W>::zero(), Cut::Start);
    loop {
        let first = [passed.lowers as usize, passed.uppers as usize];
        let separator = [
            lowers.border(first[0] + FILLED_SIDE),
            uppers.border(first[1] + FILLED_SIDE),
        ]
        .into_iter()
        .flatten()
        .reduce(|lower, upper| if lower < upper { lower } else { upper });
        let to = separator.map_or(Cut::End, |border| border.cut);

        // The entries lie in the order of the items, so the next run's are scattered.
        for (.., index) in lowers.items_below(first[0] + FILLED_SIDE, FILLED_SIDE, None) {
            prefetch_index(&entries, index);
        }
        let mut run = Run::new(Interval { from, to });
        for (border, weight, index) in lowers.items_below(first[0], FILLED_SIDE, separator) {
            let (end, value) = entries[index].take().expect("an item has one lower border");
            run.lowers.push(border, weight);
            run.ends.push(end);
            run.values.push(value);
        }
        for (border, weight, _) in uppers.items_below(first[1], FILLED_SIDE, separator) {
            run.uppers.push(border, weight);
        }
        assert!(run.len() > 0, "the keys are not totally ordered");
        run.interleave();

        let after = passed.plus(&run.load_at(run.len()));
        piece
            .edges
            .push(Edge::new(passed, Child::Run(Arc::new(run))));
        let Some(border) = separator else {
            return piece;
        };
        piece.separators.push(Separator {
            border,
            rank: ranks.draw(),
        });
        (passed, from) = (after, to);
    }
}
