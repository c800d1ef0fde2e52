//! Feature `chrono`.

use std::time::Duration;

use chrono::{DateTime, Days, FixedOffset, NaiveDate, NaiveDateTime, TimeDelta, Timelike, Utc};
use zipseg::{Key, Measure};

use super::checks::{measures, steps, tree_with};
use super::space::Space;
use super::times::{SECOND, check_times};

/// Every minute ends in a leap second.
const MINUTE: u128 = 61 * SECOND;

fn time_at(place: u128) -> NaiveDateTime {
    let (minutes, nanos) = (place / MINUTE, place % MINUTE);
    let second = (nanos / SECOND).min(59);
    let whole = NaiveDateTime::MIN + TimeDelta::seconds((minutes * 60 + second) as i64);
    whole
        .with_nanosecond((nanos - second * SECOND) as u32)
        .unwrap()
}

fn times<K: Copy>(key_at: fn(u128) -> K) -> Space<K> {
    let minutes = (NaiveDateTime::MAX - NaiveDateTime::MIN).num_minutes() as u128;
    let midnight = 24 * 60 * MINUTE;
    let landmarks = [SECOND, midnight - 2 * SECOND, midnight - SECOND, midnight];
    Space::around(minutes * MINUTE + 60 * SECOND - 1, &landmarks, key_at)
}

#[test]
fn steps_pass_through_leap_seconds() {
    steps(&times(time_at));
    steps(&times(|place| {
        let zone = FixedOffset::east_opt(3_600 * (place % 3) as i32).unwrap();
        time_at(place).and_utc().with_timezone(&zone)
    }));
    let timestamps = times(|place| time_at(place).and_utc());
    steps(&timestamps);
    tree_with::<_, ()>(&timestamps);
}

#[test]
fn leap_seconds_take_no_time() {
    let [before, leap, after] = [
        "2016-12-31T23:59:59Z",
        "2016-12-31T23:59:60.5Z",
        "2017-01-01T00:00:00.2Z",
    ]
    .map(|text| text.parse::<DateTime<Utc>>().unwrap());
    let millis = Duration::from_millis;
    assert_eq!(before.distance_to(leap), Some(millis(1_000)));
    assert_eq!(leap.distance_to(after), Some(millis(200)));
    assert_eq!(before.advance(millis(1_200)), Some(after));
    assert_eq!(leap.advance(millis(200)), Some(after));
    assert_eq!(leap.advance(Duration::ZERO), Some(leap));
}

#[test]
fn times_are_measured_in_durations() {
    let last = (NaiveDateTime::MAX - NaiveDateTime::MIN)
        .to_std()
        .unwrap()
        .as_nanos();
    let space = Space::around(last, &[], |place| {
        NaiveDateTime::MIN + Duration::from_nanos_u128(place)
    });
    measures(&space, Duration::from_nanos_u128);
    check_times(|time| DateTime::from_timestamp(time as i64 - 25, 0).unwrap());
}

#[test]
fn dates_are_counted_in_days() {
    let last = (NaiveDate::MAX - NaiveDate::MIN).num_days() as u128;
    let space = Space::around(last, &[365], |place| {
        NaiveDate::MIN + Days::new(place as u64)
    });
    steps(&space);
    measures(&space, |days| days as u32);
    assert!(NaiveDate::is_countable());
}
