//! Feature `jiff`.

use jiff::civil::{Date, DateTime, Time, date};
use jiff::{Span, Timestamp};
use zipseg::Tree;

use super::checks::{measures, nanoseconds, steps};
use super::space::Space;
use super::times::{SECOND, check_times};

#[test]
fn timestamps() {
    let (first, last) = (
        Timestamp::MIN.as_nanosecond(),
        Timestamp::MAX.as_nanosecond(),
    );
    let epoch = first.unsigned_abs();
    let space = Space::around(last.abs_diff(first), &[epoch, epoch - SECOND], |place| {
        Timestamp::from_nanosecond(Timestamp::MIN.as_nanosecond() + place as i128).unwrap()
    });
    steps(&space);
    measures(&space, nanoseconds);
    check_times(|time| Timestamp::from_second(time as i64 - 25).unwrap());
}

#[test]
fn date_times() {
    let last = DateTime::MIN.duration_until(DateTime::MAX).as_nanos() as u128;
    let space = Space::around(last, &[86_400 * SECOND], |place| {
        DateTime::MIN + nanoseconds(place)
    });
    steps(&space);
    measures(&space, nanoseconds);
}

#[test]
fn times_of_day_do_not_wrap_round() {
    let time = |place| Time::MIN + nanoseconds(place);
    let space = Space::around(86_400 * SECOND - 1, &[60 * SECOND], time);
    steps(&space);
    measures(&space, nanoseconds);
}

#[test]
fn dates_are_counted_in_days() {
    let last = (Date::MAX - Date::MIN).get_days() as u128;
    let space = Space::around(last, &[365], |place| {
        Date::MIN + Span::new().days(place as i64)
    });
    steps(&space);
    measures(&space, |days| days as u32);

    let mut stays = Tree::<Date, u32>::new();
    stays
        .insert(date(2028, 2, 27)..=date(2028, 2, 29), 0)
        .unwrap();
    stays
        .insert(date(2028, 3, 1)..=date(2028, 3, 2), 1)
        .unwrap();
    assert_eq!(stays.covered(..).count(), 1);
    assert_eq!(stays.covered_len(..), Some(5));
    assert_eq!(
        stays.first_fit(date(2028, 2, 25).., 3, 0),
        Some(date(2028, 3, 3))
    );
    assert_eq!(stays.first_fit(date(2028, 3, 9).., u32::MAX, 0), None);
    assert_eq!(
        stays.last_slot(..date(2025, 3, 14), 3, (), 1),
        Some(date(2025, 3, 11))
    );
}
