//! Dates and times by strftime codes.

use std::borrow::Cow;
use std::str::FromStr;

use jiff::civil::{Date, Time, Weekday};
use jiff::fmt::strtime::{self, BrokenDownTime};
use jiff::tz::{AmbiguousOffset, Offset, TimeZone};
use jiff::{SignedDuration, ToSpan};

use super::date::{Stamp, Zone};
use super::value::{Parts, Value};

#[derive(Clone)]
pub struct Codes {
    codes: String,
    /// jiff reads no `%Z`, so one at the end is read here.
    ends_in_zone: bool,
    /// Where codes stand so close that they spell one number, and how many digits that has.
    numbers: Vec<(usize, usize)>,
}

impl FromStr for Codes {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let before_zone = text.strip_suffix("%Z");
        let codes = before_zone.unwrap_or(text).trim_end();
        let format = Self {
            codes: codes.into(),
            ends_in_zone: before_zone.is_some(),
            numbers: numbers_in(codes),
        };
        let sample = jiff::civil::date(2013, 1, 31)
            .at(8, 0, 0, 0)
            .to_zoned_datetime(TimeZone::UTC);
        let sample = strtime::format(text, &sample.expect("the time exists"));
        let sample = sample.map_err(|error| error.to_string())?;
        let advice = "expected strftime codes with a year or a time of day, as in %Y%m%d or %d.%m.%Y %H.%M, or one of unix-ms, unix-us, unix-ns and excel";
        format.read(&sample).and(Some(format)).ok_or(advice.into())
    }
}

/// Those that may lose zeros at their front, as `0130` does in a column of numbers.
fn numbers_in(codes: &str) -> Vec<(usize, usize)> {
    let (mut numbers, mut at) = (Vec::new(), 0);
    let digits = |at: usize| match codes.as_bytes()[at..] {
        [b'%', b'Y', ..] => Some(4),
        [
            b'%',
            b'y' | b'm' | b'd' | b'H' | b'I' | b'k' | b'l' | b'M' | b'S',
            ..,
        ] => Some(2),
        _ => None,
    };
    while at < codes.len() {
        let (first, mut width) = (at, 0);
        while let Some(more) = digits(at) {
            (at, width) = (at + 2, width + more);
        }
        let own = codes.get(first..at).unwrap_or_default();
        // No year starts with a zero, but the time after it may.
        let skipped = if own.starts_with("%Y") {
            own.find("%H").unwrap_or(own.len())
        } else {
            0
        };
        if own.len() - skipped > 2 {
            numbers.push((
                first + skipped,
                if skipped > 0 {
                    own.len() - skipped
                } else {
                    width
                },
            ));
        }
        at = at.max(
            first
                + if codes.as_bytes()[first] == b'%' {
                    2
                } else {
                    1
                },
        );
    }
    numbers
}

impl Codes {
    /// What the codes find, and the rest of the cell as a zone.
    fn fields(&self, cell: &str) -> Option<(BrokenDownTime, Option<Zone>)> {
        let mut cell = Cow::Borrowed(cell);
        for &(code, width) in &self.numbers {
            let (_, at) = BrokenDownTime::parse_prefix(&self.codes[..code], &*cell).ok()?;
            let digits = cell
                .get(at..)?
                .bytes()
                .take_while(u8::is_ascii_digit)
                .count();
            if (1..width).contains(&digits) {
                cell.to_mut().insert_str(at, &"0".repeat(width - digits));
            }
        }
        let (fields, len) = BrokenDownTime::parse_prefix(&self.codes, &*cell).ok()?;
        let zone = match cell.get(len..)? {
            "" => fields.offset().map(|offset| Zone::Offset(offset.seconds())),
            rest => Some(Zone::parse(rest).filter(|_| self.ends_in_zone)?),
        };
        Some((fields, zone))
    }

    /// Whether the cell has `24` where the codes would take it for the year 24.
    pub fn meets_short_year(&self, cell: &str) -> bool {
        self.fields(cell)
            .is_some_and(|(fields, _)| has_short_year(&fields, cell))
    }

    pub fn read(&self, cell: &str) -> Option<Value> {
        let (mut fields, mut zone) = self.fields(cell)?;
        if has_short_year(&fields, cell) {
            return None;
        } else if let Some(instant) = fields.timestamp() {
            let fraction =
                SignedDuration::from_nanos(fields.subsec_nanosecond().unwrap_or(0).into());
            let instant = instant
                .checked_add(if instant.as_second() < 0 {
                    -fraction
                } else {
                    fraction
                })
                .ok()?;
            (fields, zone) = (
                Offset::UTC.to_datetime(instant).into(),
                Some(Zone::Offset(0)),
            );
        } else if let Some(name) = fields.iana_time_zone() {
            let offsets = TimeZone::get(name)
                .ok()?
                .to_ambiguous_timestamp(fields.to_datetime().ok()?)
                .offset();
            zone = Some(match (offsets, zone) {
                (AmbiguousOffset::Unambiguous { offset }, None) => Zone::Offset(offset.seconds()),
                (_, None) => Zone::Unclear(offsets),
                _ => Zone::Offset(fields.to_zoned_datetime().ok()?.offset().seconds()),
            });
        }
        let has_time = fields
            .hour()
            .or(fields.minute())
            .or(fields.second())
            .is_some();
        let time = if has_time {
            Some(fields.to_time().ok()?)
        } else {
            None
        };
        let time = time.map(|time| time.duration_since(Time::midnight()).as_nanos() as i64);
        if fields.year().or(fields.iso_week_year()).is_none() {
            let is_clock = fields.month().or(fields.day()).is_none()
                && fields.day_of_year().is_none()
                && fields.weekday().is_none()
                && zone.is_none();
            return time
                .filter(|_| is_clock)
                .map(|time| Value::Clock(time, Parts::Clear));
        }
        let [first, last] = days(fields)?;
        let mut stamp = Stamp::on(first);
        stamp.more_days = (last.duration_since(first).as_hours() / 24) as i16;
        stamp.has_short_year = ["%y", "%D", "%g"]
            .iter()
            .any(|code| self.codes.contains(code));
        (stamp.time, stamp.zone) = (time, zone.filter(|_| has_time));
        Some(Value::Stamp(stamp))
    }
}

fn has_short_year(fields: &BrokenDownTime, cell: &str) -> bool {
    let is_short = |year| (0..100).contains(&year) && !cell.contains(&format!("{year:04}"));
    fields
        .year()
        .or(fields.iso_week_year())
        .is_some_and(is_short)
}

/// The first and the last day that have the fields given.
fn days(mut fields: BrokenDownTime) -> Option<[Date; 2]> {
    if let Ok(date) = fields.to_date() {
        return Some([date; 2]);
    }
    let week = fields
        .monday_based_week()
        .map(|week| (week, Weekday::Monday));
    let week = week.or(fields
        .sunday_based_week()
        .map(|week| (week, Weekday::Sunday)));
    if fields.weekday().is_some() && (week.is_some() || fields.iso_week().is_some())
        || fields.day_of_year().is_some()
    {
        None
    } else if fields.iso_week().is_some() {
        fields.set_weekday(Some(Weekday::Monday));
        fields
            .to_date()
            .ok()
            .map(|first| [first, first.saturating_add(6.days())])
    } else if let Some((week, weekday)) = week {
        // These weeks stay within their year, which may start with a week 0.
        fields.set_weekday(Some(weekday));
        let first = if week == 0 {
            Date::new(fields.year()?, 1, 1)
        } else {
            fields.to_date()
        }
        .ok()?;
        let last = first.saturating_add((6 - first.weekday().since(weekday)).days());
        Some([first, last.min(first.last_of_year())])
    } else {
        let (month, day) = (fields.month(), fields.day());
        let first = Date::new(fields.year()?, month.unwrap_or(1), day.unwrap_or(1)).ok()?;
        let last = match (month, day) {
            (_, Some(_)) => first,
            (Some(_), _) => first.last_of_month(),
            _ => first.last_of_year(),
        };
        Some([first, last])
    }
}
