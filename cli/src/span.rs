//! The keys that one row covers, in the input and in the output.

use std::ops::Bound::{self, Excluded, Included, Unbounded};

use crate::number::Number;

/// An interval or a query. Its `Axis` says what the keys stand for. It is packed, because there is
/// one for every row.
#[derive(Clone, Copy, Debug, PartialEq)]
#[repr(Rust, packed(4))]
pub struct Span {
    low: i64,
    high: i64,
    kinds: [Bound<()>; 2],
}

impl Span {
    #[inline]
    pub fn new(start: Bound<i64>, end: Bound<i64>) -> Self {
        Self {
            low: border(start).unwrap_or(i64::MIN),
            high: border(end).unwrap_or(i64::MAX),
            kinds: [start.map(drop), end.map(drop)],
        }
    }

    #[inline]
    pub fn half_open(start: i64, end: i64) -> Self {
        Self::new(Included(start), Excluded(end))
    }

    #[inline]
    pub fn point(key: i64) -> Self {
        Self::new(Included(key), Included(key))
    }

    #[inline]
    pub fn start(self) -> Bound<i64> {
        self.kinds[0].map(|()| self.low)
    }

    #[inline]
    pub fn end(self) -> Bound<i64> {
        self.kinds[1].map(|()| self.high)
    }

    /// Where the two ends lie. An unbounded one lies at the extreme key.
    #[inline]
    pub fn borders(self) -> [i64; 2] {
        [self.low, self.high]
    }

    #[inline]
    pub fn is_half_open(self) -> bool {
        matches!(self.kinds, [Included(()), Excluded(())])
    }

    #[inline]
    pub fn is_bounded(self) -> bool {
        !self.kinds.contains(&Unbounded)
    }

    #[inline]
    pub fn is_empty(self) -> bool {
        self.first() >= self.after()
    }

    /// The lowest key.
    #[inline]
    pub fn first(self) -> i128 {
        i128::from(self.low) + i128::from(self.kinds[0] == Excluded(()))
    }

    /// One more than the highest key.
    #[inline]
    pub fn after(self) -> i128 {
        i128::from(self.high) + i128::from(self.kinds[1] != Excluded(()))
    }

    /// From the lower start to the higher end.
    #[inline]
    pub fn hull(self, other: Self) -> Self {
        let (by_start, by_end) = self.in_order(other);
        Self::new(by_start[0].start(), by_end[1].end())
    }

    /// The keys that two spans that meet have in common.
    #[inline]
    pub fn shared_with(self, other: Self) -> Self {
        let (by_start, by_end) = self.in_order(other);
        Self::new(by_start[1].start(), by_end[0].end())
    }

    /// The two by their starts, and by their ends.
    fn in_order(self, other: Self) -> ([Self; 2], [Self; 2]) {
        let start = |span: Self| (span.first(), span.kinds[0] != Unbounded);
        let end = |span: Self| (span.after(), span.kinds[1] == Unbounded);
        let pair = |is_first| {
            if is_first {
                [self, other]
            } else {
                [other, self]
            }
        };
        (
            pair(start(self) <= start(other)),
            pair(end(self) <= end(other)),
        )
    }
}

/// The key at which a bound lies, whether or not it includes that key.
#[inline]
pub fn border(bound: Bound<i64>) -> Option<i64> {
    match bound {
        Included(key) | Excluded(key) => Some(key),
        Unbounded => None,
    }
}

/// Keys with one sum.
#[derive(Clone, Copy)]
pub struct Stretch {
    pub span: Span,
    pub sum: Number,
}
