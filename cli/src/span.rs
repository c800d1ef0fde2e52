//! The keys that one row covers, in the input and in the output.

use std::ops::{Bound, RangeBounds};

use crate::number::Number;

/// An interval or a query. Its `Axis` says what the keys stand for.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Span {
    pub start: i64,
    /// Not below `start`. Unbounded means "still running".
    pub end: Bound<i64>,
}

impl Span {
    pub fn half_open(start: i64, end: i64) -> Self {
        let end = Bound::Excluded(end);
        Self { start, end }
    }

    pub fn point(key: i64) -> Self {
        let end = Bound::Included(key);
        Self { start: key, end }
    }

    pub fn is_empty(self) -> bool {
        self.end == Bound::Excluded(self.start)
    }

    /// The highest key of a span that is not empty.
    pub fn last(self) -> i64 {
        match self.end {
            Bound::Included(end) => end,
            Bound::Excluded(end) => end - 1,
            Bound::Unbounded => i64::MAX,
        }
    }

    /// Whether two spans that are not empty share a key.
    pub fn meets(self, other: Self) -> bool {
        self.start <= other.last() && other.start <= self.last()
    }
}

impl RangeBounds<i64> for Span {
    fn start_bound(&self) -> Bound<&i64> {
        Bound::Included(&self.start)
    }

    fn end_bound(&self) -> Bound<&i64> {
        self.end.as_ref()
    }
}

/// The key at which a bound lies, whether or not it includes that key.
pub fn border(bound: Bound<&i64>) -> Option<i64> {
    match bound {
        Bound::Included(&key) | Bound::Excluded(&key) => Some(key),
        Bound::Unbounded => None,
    }
}

/// Keys with one sum, between the ends that are printed for them.
#[derive(Clone, Copy)]
pub struct Stretch {
    pub start: i64,
    /// `None` means "still running".
    pub end: Option<i64>,
    pub sum: Number,
}
