//! `--date-format`: dates and times in a spelling that the user gives with strftime codes.

use std::str::FromStr;

use jiff::civil::{Date, Time, Weekday};
use jiff::fmt::strtime::{self, BrokenDownTime};
use jiff::tz::{Offset, TimeZone};

use super::date::{Stamp, Zone};

#[derive(Clone)]
pub struct DateFormat {
    codes: String,
    /// jiff reads no `%Z`, so one at the end is read here.
    ends_in_zone: bool,
}

pub enum Formatted {
    Stamp(Stamp),
    Clock(i64),
}

impl FromStr for DateFormat {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let before_zone = text.strip_suffix("%Z");
        let format = Self {
            codes: before_zone.unwrap_or(text).trim_end().into(),
            ends_in_zone: before_zone.is_some(),
        };
        let sample = jiff::civil::date(2013, 1, 31)
            .at(8, 0, 0, 0)
            .to_zoned_datetime(TimeZone::UTC);
        let sample = strtime::format(text, &sample.expect("the time exists"));
        let sample = sample.map_err(|error| error.to_string())?;
        let advice =
            "expected strftime codes with a year or a time of day, as in %Y%m%d or %d.%m.%Y %H.%M";
        format.read(&sample).and(Some(format)).ok_or(advice.into())
    }
}

impl DateFormat {
    pub fn read(&self, cell: &str) -> Option<Formatted> {
        let (mut fields, len) = BrokenDownTime::parse_prefix(&self.codes, cell).ok()?;
        let mut zone = match cell.get(len..)? {
            "" => fields.offset().map(|offset| Zone::Offset(offset.seconds())),
            rest => Some(Zone::parse(rest).filter(|_| self.ends_in_zone)?),
        };
        if let Some(instant) = fields.timestamp() {
            (fields, zone) = (
                Offset::UTC.to_datetime(instant).into(),
                Some(Zone::Offset(0)),
            );
        } else if fields.iana_time_zone().is_some() {
            zone = Some(Zone::Offset(
                fields.to_zoned_datetime().ok()?.offset().seconds(),
            ));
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
            return time.filter(|_| is_clock).map(Formatted::Clock);
        }
        let mut stamp = Stamp::on(first_date(fields)?);
        stamp.has_short_year = ["%y", "%D", "%g"]
            .iter()
            .any(|code| self.codes.contains(code));
        (stamp.time, stamp.zone) = (time, zone.filter(|_| has_time));
        Some(Formatted::Stamp(stamp))
    }
}

/// The first day that has the fields given.
fn first_date(mut fields: BrokenDownTime) -> Option<Date> {
    if fields.iso_week().or(fields.monday_based_week()).is_some() {
        fields.set_weekday(fields.weekday().or(Some(Weekday::Monday)));
    } else if fields.sunday_based_week().is_some() {
        fields.set_weekday(fields.weekday().or(Some(Weekday::Sunday)));
    } else if fields.day_of_year().is_none() {
        fields.set_month(fields.month().or(Some(1))).ok()?;
        fields.set_day(fields.day().or(Some(1))).ok()?;
    }
    fields.to_date().ok()
}
