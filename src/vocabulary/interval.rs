use std::cmp::Ordering;
use std::fmt;
use std::ops::{Bound, RangeBounds};

use super::cut::Cut;
use super::error::Error;
use super::measure::Measure;
use super::point::{Point, is_valid};

/// A range that holds at least one key. Each end is closed, open or unbounded.
///
/// Two intervals are equal if their ends are, so `1..5` and `1..=4` differ. They are ordered by
/// their lower ends, and then by their upper ones.
///
/// ```
/// use std::ops::{Bound, RangeBounds};
///
/// let shift = zipseg::Interval::new(9..17)?;
/// assert_eq!(shift.to_string(), "[9, 17)");
/// assert_eq!(shift.end_bound(), Bound::Excluded(&17));
/// assert!(shift.contains(&12));
/// # Ok::<(), zipseg::Error>(())
/// ```
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Interval<K> {
    pub(crate) from: Cut<K>,
    pub(crate) to: Cut<K>,
}

impl<K: Clone> Interval<K> {
    /// The lower end.
    pub fn start(&self) -> Bound<K> {
        self.start_bound().cloned()
    }

    /// The upper end.
    pub fn end(&self) -> Bound<K> {
        self.end_bound().cloned()
    }
}

impl<'a, K> Interval<&'a K> {
    /// The ends of a range, which may hold no key.
    #[inline]
    pub(crate) fn of(range: &'a impl RangeBounds<K>) -> Self {
        Self {
            from: Cut::lower(range.start_bound()),
            to: Cut::upper(range.end_bound()),
        }
    }
}

impl<K> Interval<K> {
    #[inline(always)]
    pub(crate) fn map<'a, T>(&'a self, mut convert: impl FnMut(&'a K) -> T) -> Interval<T> {
        Interval {
            from: self.from.map(&mut convert),
            to: self.to.map(convert),
        }
    }
}

impl<K: Point> Interval<K> {
    pub(crate) const ALL: Self = Self {
        from: Cut::Start,
        to: Cut::End,
    };

    /// Stands in for a query's range that can match nothing.
    pub(crate) const NONE: Self = Self {
        from: Cut::Start,
        to: Cut::Start,
    };

    #[inline]
    pub(crate) fn if_it_holds_key(self) -> Option<Self> {
        Some(self).filter(|interval| interval.holds_key())
    }

    /// The part that lies in `other`. It may hold no key.
    #[inline]
    pub(crate) fn within(self, other: Self) -> Self {
        Self {
            from: self.from.max(other.from),
            to: self.to.min(other.to),
        }
    }

    #[inline]
    fn has_valid_ends(self) -> bool {
        self.from.key().is_none_or(is_valid) && self.to.key().is_none_or(is_valid)
    }

    #[inline]
    pub(crate) fn holds_key(self) -> bool {
        self.has_valid_ends() && self.from.lets_hold_until(self.to)
    }

    /// Why it holds no key. The message has the ends of `shown`.
    pub(crate) fn refusal(self, shown: Interval<impl Copy + fmt::Debug>) -> Error {
        match self.from.key().zip(self.to.key()).zip(shown.from.key()) {
            _ if !self.has_valid_ends() => Error::invalid_key(&shown),
            Some(((start, end), _)) if start > end => Error::inverted(&shown),
            Some(((start, end), key)) if start == end => Error::empty_at(&shown, &key),
            _ => Error::empty(&shown),
        }
    }
}

impl<K: Measure> Interval<K> {
    /// The distance between its ends, or for [countable](crate::Key::is_countable) keys their number, so
    /// that `3..=4` has length 2. `None` if it is unbounded, or too long for the type.
    pub fn length(&self) -> Option<K::Length> {
        let (distance, last_key) = self.length_in_parts()?;
        K::add_lengths(distance, last_key)
    }

    /// The distance between the ends, and what a closed upper end adds.
    pub(crate) fn length_in_parts(self) -> Option<(K::Length, K::Length)> {
        let (start, end) = (
            Self::computed(self.from, self.to).from.key()?,
            self.to.key()?,
        );
        let last_key = match end.successor() {
            _ if !(K::is_countable() && self.to.leans_up()) => K::ZERO_LENGTH,
            Some(next) => end.distance_to(next)?,
            // The very last key is as long as the step up to it.
            None => end.predecessor()?.distance_to(end)?,
        };
        match start <= end {
            true => Some((start.distance_to(end)?, last_key)),
            // Its keys take no time.
            false => Some((K::ZERO_LENGTH, last_key)),
        }
    }
}

impl<K: PartialOrd> PartialOrd for Interval<K> {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        let [own, theirs] = [self, other].map(|it| (it.from.sort_key(), it.to.sort_key()));
        own.partial_cmp(&theirs)
    }
}

impl<K: Ord> Ord for Interval<K> {
    fn cmp(&self, other: &Self) -> Ordering {
        let [own, theirs] = [self, other].map(|it| (it.from.sort_key(), it.to.sort_key()));
        own.cmp(&theirs)
    }
}

impl<K> RangeBounds<K> for Interval<K> {
    fn start_bound(&self) -> Bound<&K> {
        match &self.from {
            Cut::Before(key) => Bound::Included(key),
            Cut::After(key) => Bound::Excluded(key),
            Cut::Start | Cut::End => Bound::Unbounded,
        }
    }

    fn end_bound(&self) -> Bound<&K> {
        match &self.to {
            Cut::After(key) => Bound::Included(key),
            Cut::Before(key) => Bound::Excluded(key),
            Cut::Start | Cut::End => Bound::Unbounded,
        }
    }
}

/// Prints `[1, 5)` or `(-∞, 5]`. The keys print as with `Debug`, which every key has.
impl<K: fmt::Debug> fmt::Display for Interval<K> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let start = match self.start_bound() {
            Bound::Included(key) => format!("[{key:?}"),
            Bound::Excluded(key) => format!("({key:?}"),
            Bound::Unbounded => "(-∞".to_owned(),
        };
        let text = match self.end_bound() {
            Bound::Included(key) => format!("{start}, {key:?}]"),
            Bound::Excluded(key) => format!("{start}, {key:?})"),
            Bound::Unbounded => format!("{start}, ∞)"),
        };
        // `pad` would take a precision as the number of characters to keep.
        if f.precision().is_some() {
            f.write_str(&text)
        } else {
            f.pad(&text)
        }
    }
}

impl<K: fmt::Debug> fmt::Debug for Interval<K> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}
