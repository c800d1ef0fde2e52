//! What the keys stand for. Every kind of end maps to an `i64` in order, so one type of tree serves
//! all files.

use crate::calendar::{self, DAY, HOUR, MINUTE, SECOND};
use crate::number::Number;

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
    /// Nanoseconds since midnight, which may be more than a day's.
    Clock,
}

pub fn position_key(position: u64) -> i64 {
    position.cast_signed() ^ i64::MIN
}

/// Neighbouring floats get neighbouring keys, and both zeros the same.
pub fn decimal_key(value: f64) -> i64 {
    let magnitude = value.abs().to_bits().cast_signed();
    if value < 0.0 { -magnitude } else { magnitude }
}

pub fn key_decimal(key: i64) -> f64 {
    f64::from_bits(key.unsigned_abs()).copysign(key as f64)
}

impl Axis {
    /// Whether people would name the value after each value, as they do for integers and dates.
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

    /// What the ends are called in a message.
    pub fn noun(self) -> &'static str {
        match self {
            Self::Position | Self::Integer => "whole numbers",
            Self::Decimal => "numbers",
            Self::Date => "dates",
            Self::Time { .. } | Self::Clock => "times",
        }
    }

    /// The key of the number zero, or of the start of 1970.
    pub fn origin(self) -> i128 {
        if self == Self::Position {
            i64::MIN.into()
        } else {
            0
        }
    }

    /// The key of a computed end may be out of the range of `i64`, unless it is a decimal's.
    #[inline]
    pub fn push(self, line: &mut Vec<u8>, key: i128) {
        match self {
            Self::Position | Self::Integer => Number::Whole(key - self.origin()).push(line),
            Self::Decimal => Number::Decimal(key_decimal(key as i64)).push(line),
            Self::Date => calendar::push(line, key * DAY, false),
            Self::Time { nanos_per_key, utc } => {
                calendar::push(line, key * i128::from(nanos_per_key), true);
                line.extend(utc.then_some(b'Z'));
            }
            Self::Clock => {
                let (hours, minutes, seconds) = (key / HOUR, key / MINUTE % 60, key / SECOND % 60);
                line.extend(format!("{hours:02}:{minutes:02}:{seconds:02}").bytes());
                calendar::push_fraction(line, key % SECOND);
            }
        }
    }

    pub fn show(self, key: i128) -> String {
        let mut text = Vec::new();
        self.push(&mut text, key);
        String::from_utf8_lossy(&text).into()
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
