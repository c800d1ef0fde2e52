//! Feature `chrono`.

use std::time::Duration;

use chrono::{
    DateTime, Days, FixedOffset, Local, NaiveDate, NaiveDateTime, NaiveTime, TimeDelta, Timelike,
    Utc,
};
use zipseg::{Interval, Key, Measure, Tree};

use super::checks::{measures, nanoseconds, steps};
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
    steps(&times(|place| time_at(place).and_utc()));
    steps(&times(|place| {
        time_at(place).and_utc().with_timezone(&Local)
    }));
    steps(&Space::around(24 * 60 * MINUTE - 1, &[MINUTE], |place| {
        time_at(place).time()
    }));
}

/// Back-to-back hours, each closed at its last nanosecond.
fn hours_leave_no_gap<K: Measure<Length = Duration>>(at: impl Fn(u64) -> K, hours: u64) {
    let last_of = |hour| at(hour).advance(Duration::new(3_599, 999_999_999)).unwrap();
    let tree =
        Tree::from_intervals((9..9 + hours).map(|hour| (at(hour)..=last_of(hour), 0_u32))).unwrap();
    let (all, hour) = (at(9)..at(9 + hours), Duration::from_secs(3_600));
    assert_eq!(tree.validate(), Ok(()));
    assert_eq!(
        (
            tree.gaps(all.clone()).count(),
            tree.gaps(all.clone()).rev().count()
        ),
        (0, 0)
    );
    assert_eq!(
        (tree.min_sum_in(all.clone()), tree.min_sum_in(at(9)..at(10))),
        (Some(1), Some(1))
    );
    assert_eq!(tree.profile(all.clone()).count(), 1);
    assert_eq!(tree.pieces(all.clone()).count() as u64, hours);
    assert_eq!(tree.first_fit(at(9).., hour, 0), Some(all.end));
    assert_eq!(tree.last_slot(..all.end, hour, (), 1), Some(at(8)));
    assert_eq!(tree.find(at(9)..at(10)).count(), 1);
}

#[test]
fn leap_seconds_make_no_gap() {
    let at = |hour: u64| DateTime::from_timestamp(3_600 * hour as i64, 0).unwrap();
    hours_leave_no_gap(at, 2);
    hours_leave_no_gap(at, 3_000);
    hours_leave_no_gap(|hour| at(hour).time(), 2);

    let closed = |hour| (7_u8, at(hour))..=(7, at(hour + 1) - TimeDelta::nanoseconds(1));
    let rooms = Tree::from_intervals([(closed(9), ()), (closed(10), ())]).unwrap();
    assert_eq!(rooms.covered(..).count(), 1);
}

#[test]
fn a_window_may_end_with_the_day() {
    let evening = NaiveTime::from_hms_opt(23, 0, 0).unwrap();
    let tree = Tree::from_intervals([(..evening, 0_u32)]).unwrap();
    let [hour, longer] = [0, 1].map(|nanos| Duration::new(3_600, nanos));
    assert_eq!(
        [hour, longer].map(|it| tree.first_fit(.., it, 0)),
        [Some(evening), None]
    );
    assert_eq!(
        [hour, longer].map(|it| tree.last_slot(.., it, (), 1)),
        [Some(evening), None]
    );
    let nine = NaiveTime::from_hms_opt(9, 0, 0).unwrap();
    assert_eq!(
        Tree::<_, u32>::new().last_slot(nine.., hour, (), 1),
        Some(evening)
    );
}

#[test]
fn intervals_may_end_in_a_leap_second_but_no_computed_end_does() {
    let time = |text: &str| format!("{text}Z").parse::<DateTime<Utc>>().unwrap();
    let leap = |tenths| time(&format!("2016-12-31T23:59:60.{tenths}"));
    let (day, midnight) = (time("2016-12-31T00:00:00"), time("2017-01-01T00:00:00"));
    let tree = Tree::from_intervals([(day..leap(5), 0_u32), (leap(2)..leap(7), 1)]).unwrap();
    assert_eq!(
        [1, 3, 6, 8].map(|tenths| tree.count_at(leap(tenths))),
        [1, 2, 1, 0]
    );
    assert_eq!(
        [day, leap(6)].map(|from| tree.count_overlapping(from..midnight)),
        [2, 1]
    );
    assert!(tree.covered(..).eq(Interval::new(day..midnight)));
    assert_eq!(
        (tree.max_sum(), tree.max_sum_in(leap(1)..leap(9))),
        (1, None)
    );
    assert_eq!(
        tree.first_fit(leap(1).., Duration::from_secs(1), 9),
        Some(midnight)
    );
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
    let space = Space::around(last, &[], |place| NaiveDateTime::MIN + nanoseconds(place));
    measures(&space, nanoseconds);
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
