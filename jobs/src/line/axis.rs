//! What the keys stand for. Every kind of end maps to an `i64` in order, so one engine serves all.

use super::calendar::DAY;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Axis {
    /// The unsigned coordinates of genome files, from 0.
    Position,
    Integer,
    Decimal,
    /// Days since 1970.
    Date,
    /// Steps since 1970, in UTC or on the clock of an unnamed place.
    Time {
        nanos_per_key: i64,
        utc: bool,
    },
    /// Nanoseconds since midnight, which may be more than a day's, or a length of time.
    Clock,
}

#[inline]
pub fn position_key(position: u64) -> i64 {
    position.cast_signed() ^ i64::MIN
}

/// Neighbouring floats get neighbouring keys, and both zeros the same.
#[inline]
pub fn decimal_key(value: f64) -> i64 {
    let magnitude = value.abs().to_bits().cast_signed();
    if value < 0.0 { -magnitude } else { magnitude }
}

#[inline]
pub fn key_decimal(key: i64) -> f64 {
    f64::from_bits(key.unsigned_abs()).copysign(key as f64)
}

impl Axis {
    /// Whether people would name the value after each value, as they do for integers and dates.
    #[inline]
    pub fn is_countable(self) -> bool {
        matches!(self, Self::Position | Self::Integer | Self::Date)
    }

    /// `None` for numbers.
    pub fn nanos_per_key(self) -> Option<i128> {
        match self {
            Self::Position | Self::Integer | Self::Decimal => None,
            Self::Date => Some(DAY),
            Self::Time { nanos_per_key, .. } => Some(nanos_per_key.into()),
            Self::Clock => Some(1),
        }
    }

    /// The key of the number zero, or of the start of 1970.
    #[inline]
    pub fn origin(self) -> i128 {
        if self == Self::Position {
            i64::MIN.into()
        } else {
            0
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn decimal_keys_keep_order_and_value() {
        let values = [f64::MIN, -1.5, -5e-324, 0.0, 5e-324, 0.1, f64::MAX];
        let keys = values.map(decimal_key);
        assert!(keys.is_sorted_by(|a, b| a < b));
        assert_eq!(keys.map(key_decimal), values);
        assert_eq!(decimal_key(-0.0), 0);
    }
}
