//! What the keys stand for. Every kind of end maps to an `i64` in order, so one type of tree serves
//! all files.

use std::fmt;

use jiff::SignedDuration;
use jiff::civil::{DateTime, datetime};

use crate::number::Number;

pub const EPOCH: DateTime = datetime(1970, 1, 1, 0, 0, 0, 0);
pub const NANOS_PER_SECOND: i64 = 1_000_000_000;
pub const NANOS_PER_DAY: i64 = 86_400 * NANOS_PER_SECOND;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Axis {
    /// The unsigned coordinates of BED.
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
}

pub fn position_key(position: u64) -> i64 {
    position.cast_signed() ^ i64::MIN
}

pub fn key_position(key: i64) -> u64 {
    (key ^ i64::MIN).cast_unsigned()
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

    pub fn show(self, key: i64) -> impl fmt::Display {
        fmt::from_fn(move |f| match self {
            Self::Position => f.write_str(itoa::Buffer::new().format(key_position(key))),
            Self::Integer => f.write_str(itoa::Buffer::new().format(key)),
            Self::Decimal => write!(f, "{}", Number::Decimal(key_decimal(key))),
            Self::Date => {
                let days = SignedDuration::from_hours(24 * key);
                write!(f, "{}", EPOCH.saturating_add(days).date())
            }
            Self::Time { nanos_per_key, utc } => {
                write_time(f, i128::from(key) * i128::from(nanos_per_key))?;
                f.write_str(if utc { "Z" } else { "" })
            }
        })
    }
}

fn write_time(f: &mut fmt::Formatter<'_>, nanos: i128) -> fmt::Result {
    let since = SignedDuration::from_nanos_i128(nanos);
    if let Ok(time) = EPOCH.checked_add(since) {
        return write!(f, "{time}");
    }
    // An offset can push 9999-12-31, a common way to say "never", past the end of jiff's calendar.
    // The calendar repeats every 400 years.
    let time = EPOCH.saturating_add(since - SignedDuration::from_hours(146_097 * 24));
    let (year, month, day) = (time.year() + 400, time.month(), time.day());
    write!(f, "+{year:06}-{month:02}-{day:02}T{}", time.time())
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
