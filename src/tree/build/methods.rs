//! The ways to build a tree in bulk.

use std::ops::RangeBounds;

use super::deck::Deck;
use super::parts::Threads;
use super::shelf::Shelf;
use crate::tree::collection::Tree;
use crate::tree::keys::{AnyKey, Convert, Kept, Lent};
use crate::tree::node::Handle;
use crate::vocabulary::{Error, Interval, MAX_LEN, Weight, check_weight};

impl<K: AnyKey, V: Clone> Tree<K, V> {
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

impl<K: AnyKey, V: Clone, W: Weight> Tree<K, V, W> {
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
        let shelf = Shelf::new();
        let mut deck = Deck::new(expected_len(&items, 0)?, &mut self.ranks, &shelf);
        check_each::<K, W, V>(
            items,
            0,
            #[inline(always)]
            |interval, weight, value| deck.push(K::kept(interval), weight, value),
        )?;
        (self.len, self.unsettled) = (deck.len() as u32, deck.len() as u32);
        self.root = deck.into_root(None, threads);
        Ok(self)
    }

    /// A tree to take this one's place, of about `len` items that keep their handles. Those with
    /// equal lower ends must come in the order of their handles.
    pub(crate) fn rebuilt(
        &self,
        len: usize,
        items: impl Iterator<Item = (Handle<Kept<K>>, W, V)>,
    ) -> Self {
        let (mut tree, shelf) = (Self::with_ranks(self.ranks.clone()), Shelf::new());
        let (mut deck, mut serials) = (
            Deck::new(len, &mut tree.ranks, &shelf),
            Vec::with_capacity(len),
        );
        items.for_each(|(handle, weight, value)| {
            deck.hold(handle.interval, weight, value);
            serials.push(handle.serial);
        });
        (tree.len, tree.unsettled) = (deck.len() as u32, deck.len() as u32);
        tree.root = deck.into_root(Some(&serials), Threads::Caller);
        tree
    }
}

/// The fewest items that will come, unless even those are too many beside `held` others.
pub(crate) fn expected_len(items: &impl Iterator, held: usize) -> Result<usize, Error> {
    match items.size_hint().0 {
        expected if expected > MAX_LEN - held => Err(Error::full().at_item(MAX_LEN - held)),
        expected => Ok(expected),
    }
}

/// Checks each item as an insert into a tree of `held` others would.
#[inline]
pub(crate) fn check_each<K: AnyKey, W: Weight, V>(
    items: impl Iterator<Item = (impl RangeBounds<K>, W, V)>,
    held: usize,
    mut take: impl FnMut(Interval<Lent<'_, K>>, W, V),
) -> Result<(), Error> {
    for (index, (range, weight, value)) in items.enumerate() {
        // Outside a `Result`, the kinds of its ends stay known to the compiler.
        let interval = K::unchecked(&range);
        if held + index == MAX_LEN {
            return Err(Error::full().at_item(index));
        } else if !interval.holds_key() {
            return Err(K::refusal(K::unchecked(&range)).at_item(index));
        }
        take(
            interval,
            check_weight(weight).map_err(|error| error.at_item(index))?,
            value,
        );
    }
    Ok(())
}

/// Builds in bulk, as [`Tree::from_intervals`] does.
///
/// # Panics
///
/// If there are more than 2³¹ − 1 items.
impl<K: AnyKey, V: Clone> FromIterator<(Interval<K>, V)> for Tree<K, V> {
    fn from_iter<I: IntoIterator<Item = (Interval<K>, V)>>(items: I) -> Self {
        Self::from_intervals(items).unwrap_or_else(|error| panic!("{error}"))
    }
}
