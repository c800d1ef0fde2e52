//! Feature `chrono`: timestamps, date-times and dates as keys.
//!
//! Chrono can name a leap second at the end of any minute, and sorts it there. So those keys
//! exist, and steps pass through them. Its arithmetic counts a leap second only now and then, which
//! can make a distance negative, so here they take no time at all.

use std::time::Duration;

use chrono::{DateTime, Days, FixedOffset, NaiveDate, NaiveDateTime, TimeDelta, Timelike, Utc};

use super::time_key::time_key;

const TICK: TimeDelta = TimeDelta::nanoseconds(1);
/// Chrono counts on from here within a leap second.
const LEAP_START: u32 = 1_000_000_000;
const LEAP_END: u32 = 2 * LEAP_START - 1;

fn successor(time: NaiveDateTime) -> Option<NaiveDateTime> {
    if time >= NaiveDateTime::MAX {
        None
    } else if time.second() == 59 && time.nanosecond() < LEAP_END {
        time.with_nanosecond(time.nanosecond() + 1)
    } else {
        time.checked_add_signed(TICK)
    }
}

fn predecessor(time: NaiveDateTime) -> Option<NaiveDateTime> {
    match (time.second(), time.nanosecond()) {
        (0, 0) => time.checked_sub_signed(TICK)?.with_nanosecond(LEAP_END),
        (_, 0) => time.checked_sub_signed(TICK),
        (_, nanos) => time.with_nanosecond(nanos - 1),
    }
}

/// The time itself, or the end of the leap second that it lies in.
fn past_leap(time: NaiveDateTime) -> Option<NaiveDateTime> {
    if time.nanosecond() < LEAP_START {
        return Some(time);
    }
    time.with_nanosecond(LEAP_START - 1)?
        .checked_add_signed(TICK)
}

fn advance(time: NaiveDateTime, length: Duration) -> Option<NaiveDateTime> {
    if length.is_zero() {
        return Some(time);
    }
    past_leap(time)?.checked_add_signed(TimeDelta::from_std(length).ok()?)
}

time_key! {
    /// With feature `chrono`. Keys lie a nanosecond apart, and a length is a `Duration`.
    ///
    /// Chrono allows a leap second after every minute. It holds keys, but adds no length. So end a
    /// day with `..midnight`: an end of `..=23:59:59.999999999` leaves a gap before the next day.
    NaiveDateTime: Self::MIN, Self::MAX;
    length: Duration = Duration::ZERO, countable: false;
    successor: successor;
    predecessor: predecessor;
    distance: |key, later| (past_leap(later)? - past_leap(key)?).to_std().ok();
    advance: advance;
}

macro_rules! timestamp_keys {
    ($($zone:ty),*) => {$(
        time_key! {
            /// With feature `chrono`. It goes by its time in UTC, as a [`NaiveDateTime`] does.
            DateTime<$zone>: DateTime::<Utc>::MIN_UTC.into(), DateTime::<Utc>::MAX_UTC.into();
            length: Duration = Duration::ZERO, countable: false;
            successor: |key| Some(in_zone_of(key, key.naive_utc().successor()?));
            predecessor: |key| Some(in_zone_of(key, key.naive_utc().predecessor()?));
            distance: |key, later| key.naive_utc().distance_to(later.naive_utc());
            advance: |key, length| Some(in_zone_of(key, key.naive_utc().advance(length)?));
        }
    )*};
}

timestamp_keys!(Utc, FixedOffset);

fn in_zone_of<Zone: chrono::TimeZone>(key: DateTime<Zone>, utc: NaiveDateTime) -> DateTime<Zone> {
    key.timezone().from_utc_datetime(&utc)
}

time_key! {
    /// With feature `chrono`. Dates are counted, and a length is a number of days.
    NaiveDate: Self::MIN, Self::MAX;
    length: u32 = 0, countable: true;
    successor: |key| key.succ_opt();
    predecessor: |key| key.pred_opt();
    distance: |key, later| (later - key).num_days().try_into().ok();
    advance: |key, days| key.checked_add_days(Days::new(days.into()));
}
