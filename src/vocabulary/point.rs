//! Keys as searches compare them.

use std::cmp::Ordering;
use std::fmt::Debug;

use super::key::{Key, Leaps};

/// A key that is cheap to pass around: a [`Key`] itself, or a view of an owned one.
///
/// The methods mean what those of [`Key`] do.
pub trait Point: Copy + PartialOrd + Debug + Send + Sync {
    const LEAPS: Option<Leaps<Self>> = None;

    /// Whether vectors compare the keys themselves. Their ordinals are then distinct, and span 64 bits at most.
    const FITS_LANE: bool = false;

    const HAS_LEADING_BYTES: bool = false;

    fn lowest() -> Option<Self> {
        None
    }

    fn highest() -> Option<Self> {
        None
    }

    fn successor(self) -> Option<Self> {
        None
    }

    fn predecessor(self) -> Option<Self> {
        None
    }

    fn is_countable() -> bool {
        false
    }

    /// False for NaN.
    fn is_valid(self) -> bool {
        true
    }

    /// See [`Key::ORDINAL`].
    fn ordinal(self) -> Option<i128> {
        None
    }

    /// See [`AnyKey::leading_bytes`](crate::AnyKey::leading_bytes).
    fn leading_bytes(&self) -> &[u8] {
        &[]
    }
}

impl<K: Key> Point for K {
    const LEAPS: Option<Leaps<Self>> = <K as Key>::LEAPS;
    const FITS_LANE: bool = !K::KNOWN_AS.is_empty() && size_of::<K>() <= 8;

    #[inline(always)]
    fn lowest() -> Option<Self> {
        Key::lowest()
    }

    #[inline(always)]
    fn highest() -> Option<Self> {
        Key::highest()
    }

    #[inline(always)]
    fn successor(self) -> Option<Self> {
        Key::successor(self)
    }

    #[inline(always)]
    fn predecessor(self) -> Option<Self> {
        Key::predecessor(self)
    }

    #[inline(always)]
    fn is_countable() -> bool {
        <K as Key>::is_countable()
    }

    #[inline]
    fn is_valid(self) -> bool {
        self.partial_cmp(&self).is_some()
    }

    #[inline(always)]
    fn ordinal(self) -> Option<i128> {
        K::ORDINAL.map(|ordinal| ordinal(self))
    }
}

#[inline]
pub(crate) fn is_valid(key: impl Point) -> bool {
    key.is_valid()
}

/// The order of two valid keys. A sort that asks only for "less" compiles to one compare.
#[inline]
pub(crate) fn compare<K: Point>(left: K, right: K) -> Ordering {
    match left < right {
        true => Ordering::Less,
        false if right < left => Ordering::Greater,
        false => Ordering::Equal,
    }
}
