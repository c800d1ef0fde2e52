//! The column of weights, and their sums.

use crate::line::{decimal_key, key_decimal};

/// What each row weighs.
#[derive(Default)]
pub enum Weights {
    #[default]
    Ones,
    /// Integers, or decimals at one scale. Their magnitudes must add up to less than 2¹²⁶.
    Units(Vec<i128>),
    /// They must be finite.
    Floats(Vec<f64>),
}

/// It is exact. A sum of floats is rounded once.
#[derive(Clone, Copy, Debug, PartialEq, PartialOrd)]
pub enum Sum {
    Units(i128),
    Float(f64),
}

impl Sum {
    #[inline]
    pub fn to_f64(self) -> f64 {
        match self {
            // Converting 128 bits takes a call.
            Self::Units(units) => {
                i64::try_from(units).map_or_else(|_| units as f64, |units| units as f64)
            }
            Self::Float(value) => value,
        }
    }

    #[inline]
    pub fn is_zero(self) -> bool {
        self.rank() == 0
    }

    /// An integer that orders the sums of one column.
    #[inline]
    pub(crate) fn rank(self) -> i128 {
        match self {
            Self::Units(units) => units,
            Self::Float(value) => decimal_key(value).into(),
        }
    }
}

impl Weights {
    pub fn of(&self, row: usize) -> Sum {
        match self {
            Self::Floats(floats) => Sum::Float(floats[row]),
            _ => Sum::Units(self.units(row as u32)),
        }
    }

    /// Zero for floats, which trees add up.
    #[inline]
    pub(crate) fn units(&self, row: u32) -> i128 {
        match self {
            Self::Ones => 1,
            Self::Units(units) => units[row as usize],
            Self::Floats(_) => 0,
        }
    }

    /// Undoes [`Sum::rank`].
    #[inline]
    pub(crate) fn sum(&self, rank: i128) -> Sum {
        match self {
            Self::Floats(_) => Sum::Float(key_decimal(rank as i64)),
            _ => Sum::Units(rank),
        }
    }
}
