//! Keys and lengths, as the values that they stand for.

use zipseg_jobs::calendar::{DAY, HOUR, MINUTE, SECOND};
use zipseg_jobs::{Axis, Length, key_decimal};

use super::time;
use crate::understand::number::Number;

/// The key of a computed end may be out of the range of `i64`, unless it is a decimal's.
#[inline]
pub fn push(axis: Axis, line: &mut Vec<u8>, key: i128) {
    match axis {
        Axis::Position | Axis::Integer => Number::Whole(key - axis.origin()).push(line),
        Axis::Decimal => Number::Decimal(key_decimal(key as i64)).push(line),
        Axis::Date => time::push(line, key * DAY, false),
        Axis::Time { nanos_per_key, utc } => {
            time::push(line, key * i128::from(nanos_per_key), true);
            line.extend(utc.then_some(b'Z'));
        }
        Axis::Clock => {
            let (hours, minutes, seconds) = (key / HOUR, key / MINUTE % 60, key / SECOND % 60);
            line.extend(format!("{hours:02}:{minutes:02}:{seconds:02}").bytes());
            time::push_fraction(line, key % SECOND);
        }
    }
}

pub fn show(axis: Axis, key: i128) -> String {
    let mut text = Vec::new();
    push(axis, &mut text, key);
    String::from_utf8_lossy(&text).into()
}

/// Times are measured in seconds, and dates in days.
pub fn push_length(axis: Axis, line: &mut Vec<u8>, length: Length) {
    match (length, axis.nanos_per_key().filter(|_| axis != Axis::Date)) {
        (Length::Decimal(value), _) => Number::Decimal(value).push(line),
        (Length::Keys(keys), None) => Number::Whole(keys).push(line),
        (Length::Keys(keys), Some(per_key)) => {
            let nanos = keys * per_key;
            Number::Whole(nanos / SECOND).push(line);
            time::push_fraction(line, nanos % SECOND);
        }
    }
}
