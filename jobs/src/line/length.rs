//! Lengths along an axis.

use std::ops::Bound;

use super::axis::{Axis, decimal_key, key_decimal};
use super::decimal;
use super::span::{Span, border};

/// Zero is always `Keys`, so that the lengths of one axis compare by their values.
#[derive(Clone, Copy, Debug, PartialEq, PartialOrd)]
pub enum Length {
    Keys(i128),
    Decimal(f64),
}

impl Length {
    pub const ZERO: Self = Self::Keys(0);

    pub fn decimal(value: f64) -> Self {
        if value == 0.0 {
            Self::ZERO
        } else {
            Self::Decimal(value)
        }
    }

    /// Zero unless the second key is the higher.
    #[inline]
    pub fn between(low: i64, high: i64, is_decimal: bool) -> Self {
        match is_decimal {
            _ if low >= high => Self::ZERO,
            true => Self::decimal(decimal::add(key_decimal(high), -key_decimal(low))),
            false => Self::Keys(high.abs_diff(low).into()),
        }
    }

    #[inline]
    pub fn plus(self, other: Self) -> Self {
        match (self, other) {
            (Self::Keys(a), Self::Keys(b)) => Self::Keys(a.saturating_add(b)),
            _ => Self::decimal(decimal::add(self.to_f64(), other.to_f64())),
        }
    }

    /// The key that lies this far above another, if there is one.
    pub fn after(self, key: i64) -> Option<i64> {
        match self {
            Self::Keys(keys) => keys.checked_add(key.into())?.try_into().ok(),
            Self::Decimal(length) => {
                let end = decimal::add(key_decimal(key), length);
                end.is_finite().then(|| decimal_key(end))
            }
        }
    }

    /// A span widened by this on both sides, as far as there are keys.
    pub fn around(self, span: Span) -> Span {
        Self::pad(span, &[self; 2])
    }

    /// The same with a length for each side.
    pub fn pad(span: Span, &[before, after]: &[Self; 2]) -> Span {
        let back = match before {
            Self::Keys(keys) => Self::Keys(-keys),
            Self::Decimal(length) => Self::Decimal(-length),
        };
        let moved = |bound: Bound<i64>, length: Self| match border(bound)
            .and_then(|key| length.after(key))
        {
            Some(key) => bound.map(|_| key),
            None => Bound::Unbounded,
        };
        let start = match (before, moved(span.start(), back)) {
            // A sequence starts at the lowest key, and a query on it keeps a length.
            (Self::Keys(_), Bound::Unbounded) => span.start().map(|_| i64::MIN),
            (_, start) => start,
        };
        Span::new(start, moved(span.end(), after))
    }

    #[inline]
    pub fn to_f64(self) -> f64 {
        match self {
            Self::Keys(keys) => {
                i64::try_from(keys).map_or_else(|_| keys as f64, |keys| keys as f64)
            }
            Self::Decimal(length) => length,
        }
    }
}

impl Axis {
    /// `None` if the span is unbounded.
    #[inline]
    pub fn length_of(self, span: Span) -> Option<Length> {
        let [start, end] = span.borders();
        span.is_bounded().then(|| match self.is_countable() {
            true => Length::Keys(span.after() - span.first()),
            false => Length::between(start, end, self == Self::Decimal),
        })
    }

    /// The size of the gap between two spans, which is zero if they meet or touch.
    #[inline]
    pub fn distance(self, a: Span, b: Span) -> Length {
        let (lower, upper) = if (a.first(), a.after()) <= (b.first(), b.after()) {
            (a, b)
        } else {
            (b, a)
        };
        match self.is_countable() {
            true => Length::Keys((upper.first() - lower.after()).max(0)),
            false => Length::between(
                lower.borders()[1],
                upper.borders()[0],
                self == Self::Decimal,
            ),
        }
    }

    /// The fraction of a query that an interval covers, given that they meet.
    #[inline(always)]
    pub(crate) fn share_of(self, query: Span, interval: Span) -> f64 {
        // Nearly every file has only such spans, and there may be many for each query.
        if self != Self::Decimal && query.is_half_open() && interval.is_half_open() {
            let ([start, end], [low, high]) = (query.borders(), interval.borders());
            return end.min(high).abs_diff(start.max(low)) as f64 / end.abs_diff(start) as f64;
        }
        self.share_of_any(query, interval)
    }

    #[inline(never)]
    fn share_of_any(self, query: Span, interval: Span) -> f64 {
        let shared = query.shared_with(interval);
        match (self.length_of(shared), self.length_of(query)) {
            (_, Some(Length::ZERO)) => 1.0,
            (Some(part), Some(whole)) => part.to_f64() / whole.to_f64(),
            (Some(_), None) => 0.0,
            (None, _) if shared.borders() == query.borders() => 1.0,
            // Endless, and yet not all of it.
            (None, _) => 1f64.next_down(),
        }
    }
}
