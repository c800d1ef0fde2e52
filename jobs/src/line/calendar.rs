//! Times as nanoseconds since 1970. A computed end may lie beyond the years that jiff has.

use jiff::civil::{Date, DateTime, datetime};
use jiff::tz::{AmbiguousOffset, Offset, TimeZone};
use jiff::{SignedDuration, Timestamp};

pub const SECOND: i128 = 1_000_000_000;
pub const MINUTE: i128 = 60 * SECOND;
pub const HOUR: i128 = 60 * MINUTE;
pub const DAY: i128 = 24 * HOUR;

const EPOCH: DateTime = datetime(1970, 1, 1, 0, 0, 0, 0);

/// The calendar repeats after 400 years.
const CYCLE: i128 = 146_097 * DAY;
const CYCLE_MONTHS: i128 = 400 * 12;

#[inline]
pub fn midnight(date: Date) -> i128 {
    date.duration_since(EPOCH.date()).as_nanos()
}

/// The nearest time that jiff has.
pub fn civil(time: i128) -> DateTime {
    EPOCH.saturating_add(SignedDuration::from_nanos_i128(
        time.clamp(-40 * CYCLE, 40 * CYCLE),
    ))
}

/// The year, and a time that differs from this one in its year alone.
pub fn in_first_cycle(time: i128) -> (i128, DateTime) {
    let like = civil(time.rem_euclid(CYCLE));
    (i128::from(like.year()) + 400 * time.div_euclid(CYCLE), like)
}

/// The number of months since the start of the year 0.
pub fn month_of(time: i128) -> i128 {
    let (year, like) = in_first_cycle(time);
    12 * year + i128::from(like.month() - 1)
}

pub fn month_start(month: i128) -> i128 {
    let like = month.rem_euclid(CYCLE_MONTHS);
    let date = jiff::civil::date((like / 12) as i16, (like % 12 + 1) as i8, 1);
    midnight(date) + CYCLE * month.div_euclid(CYCLE_MONTHS)
}

/// The same day and time so many months later, or on the last day of a month that is too short.
pub fn months_later(time: i128, months: i128) -> i128 {
    let (month, clock) = (month_of(time), time.rem_euclid(DAY));
    let day = month_start(month + months) + (time - clock - month_start(month));
    day.min(month_start(month + months + 1) - DAY) + clock
}

/// The months of a length, and the rest of it with days of 24 hours.
pub fn months_and_nanos(length: jiff::Span) -> (i128, i128) {
    let parts = [
        (length.get_weeks().into(), 7 * DAY),
        (length.get_days().into(), DAY),
        (length.get_hours().into(), HOUR),
        (length.get_minutes(), MINUTE),
        (length.get_seconds(), SECOND),
        (length.get_milliseconds(), 1_000_000),
        (length.get_microseconds(), 1000),
        (length.get_nanoseconds(), 1),
    ];
    let months = 12 * i128::from(length.get_years()) + i128::from(length.get_months());
    (
        months,
        parts
            .map(|(count, unit)| i128::from(count) * unit)
            .iter()
            .sum(),
    )
}

#[inline]
pub fn timestamp(instant: i128) -> Timestamp {
    let nearest = if instant < 0 {
        Timestamp::MIN
    } else {
        Timestamp::MAX
    };
    let split = |nanos: i64| Timestamp::new(nanos / SECOND as i64, (nanos % SECOND as i64) as i32);
    i64::try_from(instant)
        .map_or_else(|_| Timestamp::from_nanosecond(instant), split)
        .unwrap_or(nearest)
}

#[inline]
pub fn nanos(offset: Offset) -> i128 {
    i128::from(offset.seconds()) * SECOND
}

/// What the zone's clocks show at an instant.
pub fn local(zone: &TimeZone, instant: i128) -> i128 {
    instant + nanos(zone.to_offset(timestamp(instant)))
}

pub fn offsets(zone: &TimeZone, local: i128) -> AmbiguousOffset {
    zone.to_ambiguous_timestamp(civil(local)).offset()
}

/// The first instant at which the zone's clocks show this time, or have jumped past it.
pub fn first_instant(zone: &TimeZone, local: i128) -> i128 {
    match offsets(zone, local) {
        AmbiguousOffset::Unambiguous { offset } | AmbiguousOffset::Fold { before: offset, .. } => {
            local - nanos(offset)
        }
        AmbiguousOffset::Gap { before, after } => {
            let jump = zone.following(timestamp(local - nanos(after))).next();
            jump.map_or(local - nanos(before), |jump| {
                jump.timestamp().as_nanosecond()
            })
        }
    }
}

#[cfg(test)]
mod tests {
    use jiff::civil::date;

    use super::*;

    #[test]
    fn a_month_after_the_last_of_january_is_the_last_of_february() {
        let later = months_later(midnight(date(2024, 1, 31)) + HOUR, 1);
        assert_eq!(later, midnight(date(2024, 2, 29)) + HOUR);
    }
}
