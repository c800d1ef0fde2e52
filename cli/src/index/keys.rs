//! The two types of key that the trees have.

use std::ops::{Bound, RangeBounds};

use zipseg::{Key, Measure};

use crate::measure::Length;
use crate::span::Span;

pub trait TreeKey: Measure {
    fn new(key: i64, is_decimal: bool) -> Self;
    fn get(self) -> i64;
    fn length(length: Length) -> Option<Self::Length>;

    #[inline]
    fn range(span: Span, is_decimal: bool) -> (Bound<Self>, Bound<Self>) {
        let new = |key| Self::new(key, is_decimal);
        (span.start().map(new), span.end().map(new))
    }

    #[inline]
    fn span(range: impl RangeBounds<Self>) -> Span {
        let get = |key: &Self| key.get();
        Span::new(range.start_bound().map(get), range.end_bound().map(get))
    }
}

impl TreeKey for i64 {
    fn new(key: i64, _: bool) -> Self {
        key
    }

    fn get(self) -> i64 {
        self
    }

    fn length(length: Length) -> Option<u64> {
        match length {
            Length::Keys(keys) => keys.try_into().ok(),
            Length::Decimal(_) => None,
        }
    }
}

/// A decimal or a time, which is read off a scale and not counted. A stretch that follows `1.5]`
/// then starts at `(1.5`, and not at the next float, and lengths are those between the values.
#[derive(Clone, Copy, Debug)]
pub struct Reading {
    key: i64,
    is_decimal: bool,
}

impl PartialEq for Reading {
    fn eq(&self, other: &Self) -> bool {
        self.key == other.key
    }
}

impl PartialOrd for Reading {
    fn partial_cmp(&self, other: &Self) -> Option<std::cmp::Ordering> {
        Some(self.key.cmp(&other.key))
    }
}

impl Key for Reading {
    fn successor(self) -> Option<Self> {
        Some(Self {
            key: self.key.checked_add(1)?,
            ..self
        })
    }

    fn predecessor(self) -> Option<Self> {
        Some(Self {
            key: self.key.checked_sub(1)?,
            ..self
        })
    }

    fn highest() -> Option<Self> {
        Some(Self::new(i64::MAX, false))
    }
}

impl Measure for Reading {
    type Length = Length;
    const ZERO_LENGTH: Length = Length::ZERO;

    fn distance_to(self, later: Self) -> Option<Length> {
        Some(Length::between(self.key, later.key, self.is_decimal))
    }

    fn advance(self, length: Length) -> Option<Self> {
        Some(Self {
            key: length.after(self.key)?,
            ..self
        })
    }

    fn add_lengths(first: Length, second: Length) -> Option<Length> {
        Some(first.plus(second))
    }

    fn length_to_f64(length: Length) -> Option<f64> {
        Some(length.to_f64())
    }
}

impl TreeKey for Reading {
    fn new(key: i64, is_decimal: bool) -> Self {
        Self { key, is_decimal }
    }

    fn get(self) -> i64 {
        self.key
    }

    fn length(length: Length) -> Option<Length> {
        Some(length)
    }
}
