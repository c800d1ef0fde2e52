//! Borders and their order, as in the appendix "General Interval Borders".

use std::fmt;
use std::ops::{Bound, Index, IndexMut, Not, RangeBounds};

/// What the trees ask of a key.
pub trait Key: Copy + PartialOrd {}

impl<K: Copy + PartialOrd> Key for K {}

/// Why an edit was refused.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Error {
    /// The range lacks an end. The paper's intervals have two borders.
    Unbounded,
    /// The range is empty or inverted, or has a NaN end.
    Empty,
    /// The weight is NaN or infinite. Only the library checks this.
    InvalidWeight,
    /// The handle's interval was removed or moved.
    NotFound,
    /// The tree holds all the intervals that it can number.
    Full,
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Unbounded => "the range needs both a lower and an upper end",
            Self::Empty => "the range's lower end does not come before its upper end",
            Self::InvalidWeight => "the weight is not finite",
            Self::NotFound => "the handle's interval is not in the tree",
            Self::Full => "the tree is full",
        })
    }
}

impl std::error::Error for Error {}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Side {
    Left,
    Right,
}

impl Side {
    pub const BOTH: [Self; 2] = [Self::Left, Self::Right];

    pub fn right_if(condition: bool) -> Self {
        if condition { Self::Right } else { Self::Left }
    }
}

impl Not for Side {
    type Output = Self;

    fn not(self) -> Self {
        Self::right_if(self == Self::Left)
    }
}

// A search indexes by side and does not branch on it, as no predictor can guess the way.
impl<T> Index<Side> for [T; 2] {
    type Output = T;

    fn index(&self, side: Side) -> &T {
        &self[side as usize]
    }
}

impl<T> IndexMut<Side> for [T; 2] {
    fn index_mut(&mut self, side: Side) -> &mut T {
        &mut self[side as usize]
    }
}

/// The order of borders with one key `k` is `k)`, `[k`, the point itself, `k]`, `(k`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Kind {
    OpenUpper,
    ClosedLower,
    ClosedUpper,
    OpenLower,
}

impl Kind {
    /// Reads the two lowest bits, as written by `kind as u32`.
    pub fn from_bits(bits: u32) -> Self {
        match bits & 3 {
            0 => Self::OpenUpper,
            1 => Self::ClosedLower,
            2 => Self::ClosedUpper,
            _ => Self::OpenLower,
        }
    }

    pub fn precedes_its_key(self) -> bool {
        self <= Self::ClosedLower
    }
}

#[derive(Clone, Copy, Debug, PartialEq, PartialOrd)]
pub struct Border<K> {
    pub key: K,
    pub kind: Kind,
}

impl<K: Key> Border<K> {
    /// The lower and the upper border of a range.
    pub fn pair(range: impl RangeBounds<K>) -> Result<[Self; 2], Error> {
        let border = |bound, closed, open| match bound {
            Bound::Included(&key) => Ok(Self { key, kind: closed }),
            Bound::Excluded(&key) => Ok(Self { key, kind: open }),
            Bound::Unbounded => Err(Error::Unbounded),
        };
        let lower = border(range.start_bound(), Kind::ClosedLower, Kind::OpenLower)?;
        let upper = border(range.end_bound(), Kind::ClosedUpper, Kind::OpenUpper)?;
        (lower < upper)
            .then_some([lower, upper])
            .ok_or(Error::Empty)
    }
}

/// The side of a node's `key` on which `sought` lies. Only equal keys pay for `follows_on_tie`.
#[inline(always)]
pub fn side_of<K: Key>(sought: K, key: K, follows_on_tie: impl FnOnce() -> bool) -> Side {
    if sought == key {
        cold_path();
        return Side::right_if(follows_on_tie());
    }
    Side::right_if(sought > key)
}

/// Marks a branch as unlikely.
#[cold]
#[inline(always)]
fn cold_path() {}
