//! What columns need to know of the keys in their slots.

use super::heads::{Base, Heads, Origin};

use super::lanes::{Lanes, Relation, compare_singly};
use super::slots::{InlineKeys, Storage, padding};
use crate::tree::capacity::WIDTH;
use crate::vocabulary::{Cut, Key, Point};

/// A key as a node holds it: a [`Key`] itself, or a pointer that shares an owned one. Its `Clone`
/// never panics, so an edit may copy it at any time.
pub trait Stored: Clone + Send + Sync + 'static {
    /// What searches compare.
    type Point<'a>: PointOf<Self>;
    /// A point from which the stored key can be had back.
    type Traceable<'a>: Point;
    /// A column at its full width.
    type Inline: KeyStorage<Item = Self> + Send + Sync;
    /// Where its heads count from, if it has any.
    type Origin: Origin;

    /// Whether a column at its full width has [`Heads`](super::heads::Heads).
    const HAS_HEADS: bool;

    fn point(&self) -> Self::Point<'_>;

    /// The leading bytes of the point, for as long as the key lasts.
    fn kept_bytes(&self) -> &[u8] {
        &[]
    }

    /// The point, if it borrows nothing.
    fn lasting(point: Self::Point<'_>) -> Option<Self::Point<'static>>;

    fn keep(point: Self::Point<'_>) -> Self;

    fn traceable(&self) -> Self::Traceable<'_>;

    /// `shelve` keeps the key for as long as needed, if a point has to borrow it.
    fn into_traceable<'a>(self, shelve: impl FnOnce(Self) -> &'a Self) -> Self::Traceable<'a>;

    fn traced(point: Self::Traceable<'_>) -> Self;

    /// What a slot holds for `End` and while it is unused, or else for `Start`.
    fn stand_in(is_end: bool) -> Option<Self>;

    /// No code of the user's runs for a key that is dropped, until the guard is.
    #[inline(always)]
    fn defer_drops() -> impl Sized {}

    /// A bit for each key that stands in `relation` to `probe`.
    fn compare(_: impl Lanes, keys: &[Self], relation: Relation, probe: Self::Point<'_>) -> u32 {
        compare_singly(keys.iter().map(Self::point), relation, probe.lend())
    }

    /// How many of the sorted keys are not above `probe`. See [`Lanes::count_in_steps`].
    fn count<const IN_STEPS: bool>(
        _: impl Lanes,
        keys: &[Self; WIDTH],
        probe: Self::Point<'_>,
    ) -> usize {
        keys.partition_point(|key| key.point() <= probe.lend())
    }
}

/// A point of any lifetime that can be compared with stored keys.
pub trait PointOf<S: Stored>: Point {
    /// The same point, with a lifetime that a column can match.
    fn lend(&self) -> S::Point<'_>;
}

impl<K: Key> PointOf<K> for K {
    #[inline(always)]
    fn lend(&self) -> K {
        *self
    }
}

impl<K: Key> Stored for K {
    type Point<'a> = K;
    type Traceable<'a> = K;
    type Inline = InlineKeys<K>;
    type Origin = Base;

    const HAS_HEADS: bool = K::ORDINAL.is_some() && !K::FITS_LANE;

    #[inline(always)]
    fn point(&self) -> K {
        *self
    }

    #[inline]
    fn lasting(point: K) -> Option<K> {
        Some(point)
    }

    #[inline]
    fn keep(point: K) -> K {
        point
    }

    #[inline]
    fn traceable(&self) -> K {
        *self
    }

    #[inline]
    fn into_traceable<'a>(self, _: impl FnOnce(K) -> &'a K) -> Self::Traceable<'a> {
        self
    }

    #[inline]
    fn traced(point: K) -> K {
        point
    }

    #[inline]
    fn stand_in(is_end: bool) -> Option<K> {
        match is_end {
            true => padding(),
            false => K::highest().and(K::lowest()),
        }
    }

    #[inline(always)]
    fn compare(lanes: impl Lanes, keys: &[K], relation: Relation, probe: K) -> u32 {
        match keys.first_chunk() {
            Some(keys) => lanes.compare(keys, relation, probe),
            None => lanes.compare_few(keys, relation, probe),
        }
    }

    #[inline(always)]
    fn count<const IN_STEPS: bool>(lanes: impl Lanes, keys: &[K; WIDTH], probe: K) -> usize {
        match IN_STEPS {
            true => lanes.count_in_steps(keys, probe),
            false => lanes.count(keys, probe),
        }
    }
}

impl<S: Stored> Cut<S> {
    #[inline(always)]
    pub(crate) fn lend(&self) -> Cut<S::Point<'_>> {
        self.map(S::point)
    }
}

pub(super) type HeadsOf<S> = Heads<<S as Stored>::Origin>;
pub(super) type HeadsAndKeys<'a, S> = (&'a mut HeadsOf<S>, &'a [S]);

/// Room for a column of keys, with their heads if they have any.
pub trait KeyStorage: Storage<Item: Stored> + Sized {
    /// How many of its first bytes most searches get by with.
    const SEARCHED_BYTES: usize = size_of::<Self>();

    #[inline]
    fn heads(&self) -> Option<&HeadsOf<Self::Item>> {
        None
    }

    /// Whoever changes the keys must change the heads.
    #[inline]
    fn heads_mut(&mut self) -> Option<HeadsAndKeys<'_, Self::Item>> {
        None
    }
}

impl<S: Stored> KeyStorage for Vec<S> {}

impl<K: Key> KeyStorage for InlineKeys<K> {}
