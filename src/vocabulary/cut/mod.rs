pub(super) mod leaps;
mod ranges;

use std::cmp::Ordering;
use std::ops::Bound;

use super::point::Point;

/// A place between keys, where an interval can start or stop.
///
/// `[k` and `k)` both cut just before `k`, and `k]` and `(k` just after it. So the rest of the crate
/// compares cuts, and has no cases for open, closed and unbounded ends.
///
/// Two cuts may differ and yet have no key between them, as `After(4)` and `Before(5)` on integers.
/// [`earliest`](Self::earliest) and [`latest`](Self::latest) give the two names of such a place.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Cut<K> {
    Start,
    Before(K),
    After(K),
    End,
}

impl<K: Point> Cut<K> {
    /// Whether every key counts alike, so that comparing cuts tells all.
    pub(crate) const ARE_PLAIN: bool = K::LEAPS.is_none();

    /// Whether [`ARE_PLAIN`](Self::ARE_PLAIN) holds around one key.
    #[inline]
    pub(crate) fn is_plain_at(key: K) -> bool {
        leaps::around(key).is_none()
    }

    /// The key that no other is above.
    #[inline]
    pub(crate) fn last_key() -> Option<K> {
        leaps::last()
    }

    /// The lowest cut with no key between it and this one, but for those of a leap second.
    #[inline]
    pub(crate) fn earliest(self) -> Self {
        let cut = self.earliest_exactly();
        match cut.leap() {
            Some([first, _]) => Self::Before(first).earliest_exactly(),
            None => cut,
        }
    }

    /// The highest cut with no key between it and this one, but for those of a leap second.
    #[inline]
    pub(crate) fn latest(self) -> Self {
        let cut = self.latest_exactly();
        match cut.leap() {
            Some([_, last]) => Self::After(last).latest_exactly(),
            None => cut,
        }
    }

    #[inline]
    fn leap(self) -> Option<[K; 2]> {
        leaps::around(self.key()?)
    }

    #[inline]
    pub(crate) fn earliest_exactly(self) -> Self {
        match self {
            Self::Before(key) if K::lowest() == Some(key) => Self::Start,
            Self::Before(key) => leaps::neighbour(key, false).map_or(self, Self::After),
            Self::End => Self::last_key().map_or(self, Self::After),
            Self::Start | Self::After(_) => self,
        }
    }

    #[inline]
    fn latest_exactly(self) -> Self {
        match self {
            Self::After(key) if Self::last_key() == Some(key) => Self::End,
            Self::After(key) => leaps::neighbour(key, true).map_or(self, Self::Before),
            Self::Start => K::lowest().map_or(self, Self::Before),
            Self::Before(_) | Self::End => self,
        }
    }

    /// Whether a key exists above this cut and below `later`.
    #[inline]
    pub(crate) fn has_key_until(self, later: Self) -> bool {
        match (self, later) {
            (Self::Before(key), Self::Before(later)) if Self::is_plain_at(key) => key < later,
            _ => self.latest() < later,
        }
    }

    /// Whether an interval from this cut to `later` holds a key.
    #[inline]
    pub(super) fn lets_hold_until(self, later: Self) -> bool {
        self.latest_exactly() < later
    }

    /// Whether this end lies below `later`, with a key between them that counts.
    #[inline]
    fn is_apart_from(self, later: Self) -> bool {
        match self.leap().or(later.leap()) {
            Some(_) => self.latest_exactly() < later,
            None => self.has_key_until(later),
        }
    }

    #[inline]
    pub(crate) fn max(self, other: Self) -> Self {
        if self < other { other } else { self }
    }

    #[inline]
    pub(crate) fn min(self, other: Self) -> Self {
        if other < self { other } else { self }
    }
}

impl<K> Cut<K> {
    pub(crate) fn lower(bound: Bound<K>) -> Self {
        match bound {
            Bound::Included(key) => Self::Before(key),
            Bound::Excluded(key) => Self::After(key),
            Bound::Unbounded => Self::Start,
        }
    }

    pub(crate) fn upper(bound: Bound<K>) -> Self {
        match bound {
            Bound::Included(key) => Self::After(key),
            Bound::Excluded(key) => Self::Before(key),
            Bound::Unbounded => Self::End,
        }
    }

    #[inline]
    pub(crate) fn key(self) -> Option<K> {
        match self {
            Self::Before(key) | Self::After(key) => Some(key),
            Self::Start | Self::End => None,
        }
    }

    /// Whether the cut is the upper one of its pair: `After` or `End`.
    #[inline]
    pub(crate) fn leans_up(&self) -> bool {
        matches!(self, Self::After(_) | Self::End)
    }

    #[inline(always)]
    pub(crate) fn map<'a, T>(&'a self, convert: impl FnOnce(&'a K) -> T) -> Cut<T> {
        match self {
            Self::Start => Cut::Start,
            Self::Before(key) => Cut::Before(convert(key)),
            Self::After(key) => Cut::After(convert(key)),
            Self::End => Cut::End,
        }
    }

    #[inline]
    pub(crate) fn as_ref(&self) -> Cut<&K> {
        self.map(|key| key)
    }

    /// What orders cuts whose keys are not known to be points.
    pub(crate) fn sort_key(&self) -> (bool, Option<&K>, bool) {
        match self {
            Self::Start => (false, None, false),
            Self::Before(key) => (false, Some(key), false),
            Self::After(key) => (false, Some(key), true),
            Self::End => (true, None, false),
        }
    }
}

impl<K: Point> PartialOrd for Cut<K> {
    #[inline]
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        if let (Self::Before(key), Self::Before(other_key)) = (self, other) {
            return key.partial_cmp(other_key);
        }
        let by_key = match (self.key(), other.key()) {
            (Some(key), Some(other_key)) => key.partial_cmp(&other_key)?,
            (Some(_), None) if other.leans_up() => Ordering::Less,
            (None, Some(_)) if !self.leans_up() => Ordering::Less,
            (None, None) => Ordering::Equal,
            _ => Ordering::Greater,
        };
        Some(by_key.then(self.leans_up().cmp(&other.leans_up())))
    }
}

/// Whether a key lies between two cuts in order, each given as its key and whether it leans up.
#[inline(always)]
pub(crate) fn has_key_between<K: Point>((from, leaves): (K, bool), (to, takes): (K, bool)) -> bool {
    if !Cut::<K>::ARE_PLAIN {
        let cut = |key, leans_up| {
            if leans_up {
                Cut::After(key)
            } else {
                Cut::Before(key)
            }
        };
        return cut(from, leaves).has_key_until(cut(to, takes));
    }
    let is_apart = from < to && !((leaves & !takes) && from.successor() == Some(to));
    is_apart | (!leaves & takes)
}
