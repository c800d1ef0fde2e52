//! Times in ISO 8601.

use jiff::tz::{Offset, TimeZone};
use zipseg_jobs::calendar::{HOUR, MINUTE, SECOND, in_first_cycle, local, timestamp};

/// Appends a time in ISO 8601, with or without its time of day.
pub fn push(line: &mut Vec<u8>, time: i128, with_clock: bool) {
    // Dividing is far quicker in 64 bits, which reach the years 1678 to 2261.
    let (year, like) = match i64::try_from(time) {
        Ok(_) => {
            let time = Offset::UTC.to_datetime(timestamp(time));
            (time.year().into(), time)
        }
        Err(_) => in_first_cycle(time),
    };
    let pair = |value: i8| [b'0' + value as u8 / 10, b'0' + value as u8 % 10];
    match u16::try_from(year) {
        Ok(year @ ..=9999) => {
            line.extend([pair((year / 100) as i8), pair((year % 100) as i8)].as_flattened())
        }
        _ => line.extend(format!("{year:+07}").bytes()),
    }
    let fields = [
        like.month(),
        like.day(),
        like.hour(),
        like.minute(),
        like.second(),
    ];
    for (&mark, field) in b"--T::"
        .iter()
        .zip(fields)
        .take(if with_clock { 5 } else { 2 })
    {
        line.push(mark);
        line.extend(pair(field));
    }
    if with_clock {
        push_fraction(line, like.subsec_nanosecond().into());
    }
}

/// Appends what the clocks of a zone show, and their offset.
pub fn push_local(line: &mut Vec<u8>, instant: i128, zone: &TimeZone) {
    let shown = local(zone, instant);
    push(line, shown, true);
    let (sign, size) = (
        if shown < instant { '-' } else { '+' },
        (shown - instant).abs(),
    );
    line.extend(format!("{sign}{:02}:{:02}", size / HOUR, size / MINUTE % 60).bytes());
    if size % MINUTE != 0 {
        line.extend(format!(":{:02}", size / SECOND % 60).bytes());
    }
}

/// Appends the digits of a part of a second with their point, or nothing for none.
pub fn push_fraction(line: &mut Vec<u8>, nanos: i128) {
    if nanos != 0 {
        line.extend(format!(".{nanos:09}").trim_end_matches('0').bytes());
    }
}

#[cfg(test)]
mod tests {
    use jiff::civil::{Date, date};
    use zipseg_jobs::calendar::{DAY, midnight, month_of, month_start};

    use super::*;

    fn show(time: i128, with_clock: bool) -> String {
        let mut line = Vec::new();
        push(&mut line, time, with_clock);
        String::from_utf8(line).unwrap()
    }

    #[test]
    fn every_year_prints_as_jiff_prints_it() {
        for year in [-9999, -1, 0, 999, 1969, 1970, 2369, 2370, 9999] {
            let time = date(year, 2, 28).at(23, 59, 1, 500);
            let since = time.duration_since(date(1970, 1, 1).into()).as_nanos();
            assert_eq!(show(since, true), time.to_string());
            assert_eq!(month_start(month_of(since)), midnight(date(year, 2, 1)));
        }
        let beyond = midnight(Date::MAX) + DAY;
        assert_eq!(show(beyond, false), "+010000-01-01");
    }
}
