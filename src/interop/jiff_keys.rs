//! Feature `jiff`: timestamps, dates and times as keys. `Zoned` is not `Copy`, so it is none.

use std::time::Duration;

use jiff::civil::{Date, DateTime, Time};
use jiff::{SignedDuration, Timestamp};

use super::time_key::time_key;

const TICK: SignedDuration = SignedDuration::from_nanos(1);

macro_rules! nanosecond_keys {
    ($($key:ty),*) => {$(
        time_key! {
            /// With feature `jiff`. Keys lie a nanosecond apart, and a length is a `Duration`.
            $key: Self::MIN, Self::MAX;
            length: Duration = Duration::ZERO, countable: false;
            successor: |key| key.checked_add(TICK).ok();
            predecessor: |key| key.checked_sub(TICK).ok();
            distance: |key, later| key.duration_until(later).try_into().ok();
            advance: |key, length| key.checked_add(length).ok();
        }
    )*};
}

nanosecond_keys!(Timestamp, DateTime, Time);

time_key! {
    /// With feature `jiff`. Dates are counted, and a length is a number of days.
    Date: Self::MIN, Self::MAX;
    length: u32 = 0, countable: true;
    successor: |key| key.tomorrow().ok();
    predecessor: |key| key.yesterday().ok();
    distance: |key, later| (key.duration_until(later).as_hours() / 24).try_into().ok();
    advance: |key, days| key.checked_add(SignedDuration::from_hours(24 * i64::from(days))).ok();
}
