//! Feature `chrono`: timestamps, dates and times as keys.
//!
//! Chrono can name a leap second after any second, and sorts it there. So those keys exist, though
//! the public steps pass only through those that end a minute. Its arithmetic counts a leap second
//! only now and then, which can make a distance negative, so here they take no time at all.

use std::time::Duration;

use chrono::{
    DateTime, Datelike, Days, FixedOffset, Local, NaiveDate, NaiveDateTime, NaiveTime, Offset,
    TimeDelta, TimeZone, Timelike, Utc,
};

use super::time_key::time_key;
use crate::vocabulary::Leaps;

const TICK: TimeDelta = TimeDelta::nanoseconds(1);
/// Chrono counts on from here within a leap second.
const LEAP_START: u32 = 1_000_000_000;
const LEAP_END: u32 = 2 * LEAP_START - 1;
const LAST_TIME: NaiveTime = NaiveTime::from_hms_nano_opt(23, 59, 59, LEAP_END).unwrap();
const LAST: NaiveDateTime = NaiveDate::MAX.and_time(LAST_TIME);

#[inline]
fn place_in_day(time: NaiveTime) -> u64 {
    u64::from(time.num_seconds_from_midnight()) << 31 | u64::from(time.nanosecond())
}

#[inline]
fn ordinal(date: NaiveDate, time: NaiveTime) -> i128 {
    let day = date.year() << 9 | date.ordinal() as i32;
    i128::from(day) << 48 | i128::from(place_in_day(time))
}

fn neighbour(time: NaiveDateTime, above: bool) -> Option<NaiveDateTime> {
    match (above, time.nanosecond()) {
        (true, LEAP_END) => past_leap(time),
        (true, nanos) => time.with_nanosecond(nanos + 1),
        (false, 0) => time.checked_sub_signed(TICK)?.with_nanosecond(LEAP_END),
        (false, nanos) => time.with_nanosecond(nanos - 1),
    }
}

fn successor(time: NaiveDateTime) -> Option<NaiveDateTime> {
    match time.nanosecond() + 1 {
        LEAP_START if time.second() != 59 || time == NaiveDateTime::MAX => {
            time.checked_add_signed(TICK)
        }
        _ => neighbour(time, true),
    }
}

fn predecessor(time: NaiveDateTime) -> Option<NaiveDateTime> {
    match time.nanosecond() {
        0 if time.second() != 0 => time.checked_sub_signed(TICK),
        _ => neighbour(time, false),
    }
}

#[inline]
fn leap_around<T: Timelike>(time: T) -> Option<[T; 2]> {
    if time.nanosecond() < LEAP_START {
        return None;
    }
    Some([
        time.with_nanosecond(LEAP_START)?,
        time.with_nanosecond(LEAP_END)?,
    ])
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
    /// Chrono allows a leap second after every second. Intervals may end in one, and points lie in
    /// one. But it takes no time, so it makes no gap, peak or step of a profile, and no end that a
    /// query works out lies in it. To `find`, `within`, `containing` and `cut_out`, two ends with
    /// only a whole leap second between them are the same, unless one of them lies in it.
    NaiveDateTime: Self::MIN, Self::MAX;
    length: Duration = Duration::ZERO, countable: false;
    successor: successor;
    predecessor: predecessor;
    distance: |key, later| (past_leap(later)? - past_leap(key)?).to_std().ok();
    advance: advance;
    ordinal: |key| ordinal(key.date(), key.time());
    leaps: Leaps {
        around: leap_around,
        neighbour,
        last: || Some(LAST),
    };
}

macro_rules! timestamp_keys {
    ($($zone:ty: $utc:expr),*) => {$(
        time_key! {
            /// With feature `chrono`. It goes by its time in UTC, as a [`NaiveDateTime`] does.
            DateTime<$zone>:
                Self::from_naive_utc_and_offset(NaiveDateTime::MIN, $utc),
                Self::from_naive_utc_and_offset(NaiveDateTime::MAX, $utc);
            length: Duration = Duration::ZERO, countable: false;
            successor: |key| Some(at_offset_of(&key, key.naive_utc().successor()?));
            predecessor: |key| Some(at_offset_of(&key, key.naive_utc().predecessor()?));
            distance: |key, later| key.naive_utc().distance_to(later.naive_utc());
            advance: |key, length| {
                Some(key.timezone().from_utc_datetime(&key.naive_utc().advance(length)?))
            };
            retreat: |key, length| {
                Some(key.timezone().from_utc_datetime(&key.naive_utc().retreat(length)?))
            };
            ordinal: |key| ordinal(key.naive_utc().date(), key.naive_utc().time());
            leaps: Leaps {
                around: |key| Some(leap_around(key.naive_utc())?.map(|utc| at_offset_of(&key, utc))),
                neighbour: |key, above| Some(at_offset_of(&key, neighbour(key.naive_utc(), above)?)),
                last: || Some(Self::from_naive_utc_and_offset(LAST, $utc)),
            };
        }
    )*};
}

timestamp_keys!(Utc: Utc, FixedOffset: Utc.fix(), Local: Utc.fix());

/// Steps are frequent and tiny, so they do not look up the rules of the zone.
#[inline]
fn at_offset_of<Zone: TimeZone>(key: &DateTime<Zone>, utc: NaiveDateTime) -> DateTime<Zone> {
    DateTime::from_naive_utc_and_offset(utc, key.offset().clone())
}

/// Any day will do to work out times of day on.
const DAY: NaiveDate = NaiveDate::from_yo_opt(2000, 1).unwrap();

fn same_day(time: Option<NaiveDateTime>) -> Option<NaiveTime> {
    Some(time.filter(|time| time.date() == DAY)?.time())
}

time_key! {
    /// With feature `chrono`. It is as a [`NaiveDateTime`] on one day, and never wraps round.
    NaiveTime: Self::MIN, LAST_TIME;
    length: Duration = Duration::ZERO, countable: false;
    successor: |key| same_day(DAY.and_time(key).successor());
    predecessor: |key| same_day(DAY.and_time(key).predecessor());
    distance: |key, later| DAY.and_time(key).distance_to(DAY.and_time(later));
    advance: |key, length| same_day(DAY.and_time(key).advance(length));
    ordinal: |key| place_in_day(key).into();
    leaps: Leaps {
        around: leap_around,
        neighbour: |key, above| same_day(neighbour(DAY.and_time(key), above)),
        last: || Some(LAST_TIME),
    };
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
