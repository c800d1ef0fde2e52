use std::cmp::Ordering;
use std::ops::Bound;

use super::key::Key;

/// A place between keys, where an interval can start or stop.
///
/// `[k` and `k)` both cut just before `k`, and `k]` and `(k` just after it. So the rest of the crate
/// compares cuts, and has no cases for open, closed and unbounded ends.
///
/// Two cuts may differ and yet have no key between them, as `After(4)` and `Before(5)` on integers.
/// [`earliest`](Self::earliest) and [`latest`](Self::latest) give the two names of such a place.
///
/// # Leap seconds
///
/// Their keys are keys like any other, but **a leap second that no end lies in parts nothing**.
/// What an interval *holds* goes by the methods that end in `exactly`. Whether two ends *differ* goes
/// by [`is_apart_from`](Self::is_apart_from). A load has no ends of its own, so to it every leap
/// second is nothing, and it goes by the plain methods.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Cut<K> {
    Start,
    Before(K),
    After(K),
    End,
}

impl<K: Key> Cut<K> {
    pub(crate) fn lower(bound: Bound<&K>) -> Self {
        match bound {
            Bound::Included(&key) => Self::Before(key),
            Bound::Excluded(&key) => Self::After(key),
            Bound::Unbounded => Self::Start,
        }
    }

    pub(crate) fn upper(bound: Bound<&K>) -> Self {
        match bound {
            Bound::Included(&key) => Self::After(key),
            Bound::Excluded(&key) => Self::Before(key),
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
    pub(crate) fn leans_up(self) -> bool {
        matches!(self, Self::After(_) | Self::End)
    }

    /// The lowest cut with no key between it and this one, but for those of a leap second.
    #[inline]
    pub(crate) fn earliest(self) -> Self {
        let cut = self.earliest_exactly();
        match cut.pause() {
            Some([first, _]) => Self::Before(first).earliest_exactly(),
            None => cut,
        }
    }

    /// The highest cut with no key between it and this one, but for those of a leap second.
    #[inline]
    pub(crate) fn latest(self) -> Self {
        let cut = self.latest_exactly();
        match cut.pause() {
            Some([_, last]) => Self::After(last).latest_exactly(),
            None => cut,
        }
    }

    #[cfg_attr(not(debug_build), inline(always))]
    pub(crate) fn pause(self) -> Option<[K; 2]> {
        self.key()?.pause()
    }

    #[inline]
    pub(crate) fn earliest_exactly(self) -> Self {
        match self {
            Self::Before(key) if K::lowest() == Some(key) => Self::Start,
            Self::Before(key) => key.neighbour(false).map_or(self, Self::After),
            Self::End => K::very_highest().map_or(self, Self::After),
            Self::Start | Self::After(_) => self,
        }
    }

    #[inline]
    pub(crate) fn latest_exactly(self) -> Self {
        match self {
            Self::After(key) if K::very_highest() == Some(key) => Self::End,
            Self::After(key) => key.neighbour(true).map_or(self, Self::Before),
            Self::Start => K::lowest().map_or(self, Self::Before),
            Self::Before(_) | Self::End => self,
        }
    }

    /// Whether a key exists above this cut and below `later`.
    #[inline]
    pub(crate) fn has_key_until(self, later: Self) -> bool {
        match (self, later) {
            (Self::Before(key), Self::Before(later)) if key.pause().is_none() => key < later,
            _ => self.latest() < later,
        }
    }

    /// Whether this end lies below `later`, with a key between them that counts.
    #[inline]
    pub(crate) fn is_apart_from(self, later: Self) -> bool {
        match self.pause().or(later.pause()) {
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
    /// What orders cuts whose keys are not known to be `Key`s.
    pub(crate) fn sort_key(&self) -> (bool, Option<&K>, bool) {
        match self {
            Self::Start => (false, None, false),
            Self::Before(key) => (false, Some(key), false),
            Self::After(key) => (false, Some(key), true),
            Self::End => (true, None, false),
        }
    }
}

impl<K: Key> PartialOrd for Cut<K> {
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
