//! Feature `jiff`: timestamps, dates and times as keys. `Zoned` is not `Copy`, so it is none.

use std::time::Duration;

use jiff::civil::{Date, DateTime, Time};
use jiff::{SignedDuration, Timestamp};

use super::time_key::time_key;

const TICK: SignedDuration = SignedDuration::from_nanos(1);

macro_rules! nanosecond_keys {
    ($($key:ty: |$this:ident| $ordinal:expr),*) => {$(
        time_key! {
            /// With feature `jiff`. Keys lie a nanosecond apart, and a length is a `Duration`.
            $key: Self::MIN, Self::MAX;
            length: Duration = Duration::ZERO, countable: false;
            successor: |key| key.checked_add(TICK).ok();
            predecessor: |key| key.checked_sub(TICK).ok();
            distance: |key, later| key.duration_until(later).try_into().ok();
            advance: |key, length| key.checked_add(length).ok();
            ordinal: |$this| $ordinal;
        }
    )*};
}

nanosecond_keys!(
    Timestamp: |key| (i128::from(key.as_second()) << 30) + i128::from(key.subsec_nanosecond()),
    DateTime: |key| {
        let day = i64::from(key.year()) << 9 | i64::from(key.month()) << 5 | i64::from(key.day());
        i128::from(day) << 48 | i128::from(place_in_day(key.time()))
    },
    Time: |key| place_in_day(key).into()
);

#[inline]
fn place_in_day(time: Time) -> i64 {
    let fields = [time.hour(), time.minute(), time.second()];
    let second = fields
        .iter()
        .fold(0, |all, &field| all << 6 | i64::from(field));
    second << 30 | i64::from(time.subsec_nanosecond())
}

time_key! {
    /// With feature `jiff`. Dates are counted, and a length is a number of days.
    Date: Self::MIN, Self::MAX;
    length: u32 = 0, countable: true;
    successor: |key| key.tomorrow().ok();
    predecessor: |key| key.yesterday().ok();
    distance: |key, later| (key.duration_until(later).as_hours() / 24).try_into().ok();
    advance: |key, days| key.checked_add(SignedDuration::from_hours(24 * i64::from(days))).ok();
}
