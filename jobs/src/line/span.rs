//! The keys that one row covers.

use std::ops::Bound::{self, Excluded, Included, Unbounded};

/// An interval or a query. Its `Axis` says what the keys stand for. It is packed, because there is
/// one for every row.
#[derive(Clone, Copy, Debug, PartialEq)]
#[repr(Rust, packed(4))]
pub struct Span {
    low: i64,
    high: i64,
    /// Bits in one word, since a load stalls after narrower stores.
    kinds: u32,
}

/// For the start and for the end.
const EXCLUDED: [u32; 2] = [1, 2];
const UNBOUNDED: [u32; 2] = [4, 8];

impl Span {
    #[inline]
    pub fn new(start: Bound<i64>, end: Bound<i64>) -> Self {
        let kind = |bound, side: usize| match bound {
            Included(_) => 0,
            Excluded(_) => EXCLUDED[side],
            Unbounded => UNBOUNDED[side],
        };
        Self {
            low: border(start).unwrap_or(i64::MIN),
            high: border(end).unwrap_or(i64::MAX),
            kinds: kind(start, 0) | kind(end, 1),
        }
    }

    #[inline]
    pub fn bounded([low, high]: [i64; 2], closed: (bool, bool)) -> Self {
        let kinds = (u32::from(!closed.0) * EXCLUDED[0]) | (u32::from(!closed.1) * EXCLUDED[1]);
        Self { low, high, kinds }
    }

    #[inline]
    fn excludes(self, side: usize) -> bool {
        self.kinds & EXCLUDED[side] != 0
    }

    #[inline]
    fn includes(self, side: usize) -> bool {
        self.kinds & (EXCLUDED[side] | UNBOUNDED[side]) == 0
    }

    #[inline]
    fn bound(self, side: usize) -> Bound<i64> {
        match (self.includes(side), self.excludes(side)) {
            (true, _) => Included(self.borders()[side]),
            (_, true) => Excluded(self.borders()[side]),
            _ => Unbounded,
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
        self.bound(0)
    }

    #[inline]
    pub fn end(self) -> Bound<i64> {
        self.bound(1)
    }

    /// Where the two ends lie. An unbounded one lies at the extreme key.
    #[inline]
    pub fn borders(self) -> [i64; 2] {
        [self.low, self.high]
    }

    #[inline]
    pub fn is_half_open(self) -> bool {
        self.kinds == EXCLUDED[1]
    }

    #[inline]
    pub fn is_bounded(self) -> bool {
        self.kinds & (UNBOUNDED[0] | UNBOUNDED[1]) == 0
    }

    #[inline]
    pub fn is_empty(self) -> bool {
        self.first() >= self.after()
    }

    /// The lowest key.
    #[inline]
    pub fn first(self) -> i128 {
        i128::from(self.low) + i128::from(self.excludes(0))
    }

    /// One more than the highest key.
    #[inline]
    pub fn after(self) -> i128 {
        i128::from(self.high) + i128::from(!self.excludes(1))
    }

    /// The lowest and the highest key, if it is not empty.
    #[inline]
    pub(crate) fn keys(self) -> [i64; 2] {
        [
            self.low.wrapping_add(self.excludes(0).into()),
            self.high.wrapping_sub(self.excludes(1).into()),
        ]
    }

    #[inline]
    pub(crate) fn cuts(self) -> [Cut; 2] {
        [
            Cut::new(self.first(), self.includes(0)),
            Cut::new(self.after(), !self.includes(1)),
        ]
    }

    /// There must be a key between them.
    #[inline]
    pub(crate) fn between(from: Cut, to: Cut) -> Self {
        let start = match from {
            Cut::START => Unbounded,
            _ if from.is_before() => Included(from.place() as i64),
            _ => Excluded((from.place() - 1) as i64),
        };
        let end = match to {
            Cut::END => Unbounded,
            _ if to.is_before() => Excluded(to.place() as i64),
            _ => Included((to.place() - 1) as i64),
        };
        Self::new(start, end)
    }

    #[inline]
    pub fn meets(self, other: Self) -> bool {
        self.first().max(other.first()) < self.after().min(other.after())
    }

    /// The keys that it has in common with a span that it meets. Its own ends stay where they can.
    #[inline]
    pub fn shared_with(self, other: Self) -> Self {
        let start = if other.first() > self.first() || self.start() == Unbounded {
            other
        } else {
            self
        };
        let end = if other.after() < self.after() || self.end() == Unbounded {
            other
        } else {
            self
        };
        Self::new(start.start(), end.end())
    }
}

/// An end, as a *place* between two keys. `4]` and `[5` are at one place, in this order. Where keys are
/// not counted, they still differ in how they print and in what lengths they make.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Cut(i128);

impl Cut {
    pub const START: Self = Self::new(i64::MIN as i128, false);
    pub const END: Self = Self::new(i64::MAX as i128 + 1, true);

    #[inline]
    pub const fn new(place: i128, is_before: bool) -> Self {
        Self(2 * place + is_before as i128)
    }

    /// The first key above it.
    #[inline]
    pub fn place(self) -> i128 {
        self.0 >> 1
    }

    /// Whether it is named after that key, and not after the one below.
    #[inline]
    pub fn is_before(self) -> bool {
        self.0 & 1 == 1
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
