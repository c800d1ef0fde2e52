//! Turns values into keys, once the survey has settled how they are written.

use std::ops::Bound;

use jiff::tz::{AmbiguousOffset, TimeZone};
use zipseg_jobs::calendar::{self, DAY, MINUTE, SECOND};
use zipseg_jobs::{Axis, decimal, decimal_key, key_decimal};

use crate::messages::noun;
use crate::read::options::RepeatedHour;
use crate::understand::date::{DateOrder, Stamp, Zone};
use crate::understand::length::{Period, Unit, Written};
use crate::understand::number::{Number, fits_float};
use crate::understand::numeral::DecimalMark;
use crate::understand::value::Value;

/// What is wrong with a cell, as words that follow it.
pub type Why = String;

#[derive(Clone)]
pub struct Notation {
    pub mark: DecimalMark,
    /// `None` if no date in the file depends on it, or only dotted ones.
    pub order: Option<DateOrder>,
    pub zone: Option<TimeZone>,
    pub repeated_hour: Option<RepeatedHour>,
    pub unit: Option<Unit>,
    pub from_one: bool,
}

impl Notation {
    #[inline]
    pub fn key(&self, value: Value, axis: Axis) -> Result<i64, Why> {
        self.key_days_later(value, 0, axis)
    }

    #[inline]
    pub fn key_days_later(&self, value: Value, days: i128, axis: Axis) -> Result<i64, Why> {
        match (value, axis) {
            (Value::Number(numeral), Axis::Position | Axis::Integer | Axis::Decimal) => {
                match numeral.under(self.mark)? {
                    Number::Whole(..1) if self.from_one => {
                        Err("is below 1, from which --from-one counts".into())
                    }
                    number => Ok(number_key(number, axis)?
                        - i64::from(self.from_one && axis == Axis::Position)),
                }
            }
            (Value::Stamp(stamp), Axis::Date | Axis::Time { .. }) => time_key(
                self.instant(stamp, self.local(stamp)? + days * DAY, axis)?,
                axis,
            ),
            (Value::Clock(time, _), Axis::Clock) => time_key(i128::from(time) + days * DAY, axis),
            _ => Err(format!(
                "is not like the other ends, which are {}",
                noun(axis)
            )),
        }
    }

    /// An end that is included. A date includes its whole day, and a month or a week all of its days.
    pub fn closed_end(&self, value: Value, days: i128, axis: Axis) -> Result<Bound<i64>, Why> {
        let Value::Stamp(Stamp {
            time: None,
            more_days,
            ..
        }) = value
        else {
            return self.key_days_later(value, days, axis).map(Bound::Included);
        };
        let last = days + i128::from(more_days);
        match axis {
            Axis::Time { .. } => self
                .key_days_later(value, last + 1, axis)
                .map(Bound::Excluded),
            _ => self.key_days_later(value, last, axis).map(Bound::Included),
        }
    }

    /// The key that lies some lengths after a start.
    pub fn key_after<'a>(
        &self,
        start: Value,
        mut key: i64,
        lengths: impl Iterator<Item = &'a Written>,
        axis: Axis,
    ) -> Result<i64, Why> {
        let mut period = Period::of(0);
        for &length in lengths {
            let part = match (length, self.unit) {
                (Written::Bare(bare), _) if axis.nanos_per_key().is_none() => {
                    key = add(key, bare.under(self.mark)?, axis)?;
                    continue;
                }
                (Written::Bare(bare), unit) => {
                    Period::counted(bare.under(self.mark)?, unit.unwrap_or(Unit::S))
                        .ok_or("is not a whole number of months")?
                }
                (Written::Sixtieths(count), Some(Unit::H)) => Period::of(count * MINUTE),
                (Written::Sixtieths(count), Some(Unit::Min | Unit::S) | None) => {
                    Period::of(count * SECOND)
                }
                (Written::Sixtieths(_), _) => {
                    return Err("needs --duration-unit h or --duration-unit min".into());
                }
                (Written::Period(period), _) => period,
            };
            if part.is_negative() {
                return Err("is negative".into());
            }
            period = Period {
                months: period.months + part.months,
                nanos: period.nanos + part.nanos,
            };
        }
        let end = match start {
            // Months, and whole days after a date, follow the calendar and not the clock.
            Value::Stamp(stamp)
                if period.months > 0 || stamp.time.is_none() && period.nanos % DAY == 0 =>
            {
                let local =
                    calendar::months_later(self.local(stamp)?, period.months) + period.nanos;
                self.instant(stamp, local, axis)?
            }
            _ if period.months > 0 => return Err("has months, but the start has no date".into()),
            _ => i128::from(key) * axis.nanos_per_key().unwrap_or(1) + period.nanos,
        };
        time_key(end, axis).map_err(|_| "is too long".into())
    }

    #[inline]
    fn local(&self, stamp: Stamp) -> Result<i128, Why> {
        let order = self.order.unwrap_or(DateOrder::Dmy);
        let date = stamp.date(order).ok_or_else(|| {
            let order = format!("{order:?}").to_lowercase();
            format!("is no date in the order {order}. --date-order sets the order")
        })?;
        Ok(calendar::midnight(date) + i128::from(stamp.time.unwrap_or(0)))
    }

    #[inline]
    fn instant(&self, stamp: Stamp, local: i128, axis: Axis) -> Result<i128, Why> {
        match (stamp.zone, &self.zone) {
            _ if axis == Axis::Date => Ok(local),
            (Some(Zone::Offset(seconds)), _) => Ok(local - i128::from(seconds) * SECOND),
            (Some(Zone::Abbreviation(letters)), zone) => {
                let zone = zone
                    .as_ref()
                    .ok_or("has the abbreviation of a zone. Name the zone with --time-zone")?;
                abbreviated(zone, local, letters.trim_ascii_end())
            }
            (None, None) => Ok(local),
            // A day starts and ends whether or not its clocks show midnight.
            (None, Some(zone)) if stamp.time.is_none_or(|time| i128::from(time) == DAY) => {
                Ok(calendar::first_instant(zone, local))
            }
            (None, Some(zone)) => {
                self.settled(local, calendar::offsets(zone, local), "--time-zone")
            }
            (Some(Zone::Unclear(offsets)), _) => self.settled(local, offsets, "its zone"),
        }
    }

    #[inline]
    fn settled(&self, local: i128, offsets: AmbiguousOffset, zone: &str) -> Result<i128, Why> {
        match (offsets, self.repeated_hour) {
            (AmbiguousOffset::Unambiguous { offset }, _)
            | (AmbiguousOffset::Fold { before: offset, .. }, Some(RepeatedHour::Earlier))
            | (AmbiguousOffset::Fold { after: offset, .. }, Some(RepeatedHour::Later)) => {
                Ok(local - calendar::nanos(offset))
            }
            (AmbiguousOffset::Gap { .. }, _) => {
                Err(format!("is a time that the clocks of {zone} skip"))
            }
            (AmbiguousOffset::Fold { before, after }, None) => Err(format!(
                "is a time that the clocks of {zone} show twice, at {before} and at {after}. Add --repeated-hour earlier or --repeated-hour later"
            )),
        }
    }
}

/// The instant at which the zone's clocks show this time under this abbreviation.
fn abbreviated(zone: &TimeZone, local: i128, letters: &[u8]) -> Result<i128, Why> {
    let offsets = match calendar::offsets(zone, local) {
        AmbiguousOffset::Unambiguous { offset } => [offset; 2],
        AmbiguousOffset::Fold { before, after } => [before, after],
        AmbiguousOffset::Gap { .. } => {
            return Err("is a time that the clocks of --time-zone skip".into());
        }
    };
    let instants = offsets.map(|offset| local - calendar::nanos(offset));
    let name = |instant: i128| {
        zone.to_offset_info(calendar::timestamp(instant))
            .abbreviation()
            .to_owned()
    };
    let found = instants
        .into_iter()
        .find(|&instant| name(instant).as_bytes().eq_ignore_ascii_case(letters));
    found.ok_or_else(|| {
        format!(
            "is not a time of --time-zone, whose clocks then show {}",
            name(instants[0])
        )
    })
}

#[inline]
fn time_key(nanos: i128, axis: Axis) -> Result<i64, Why> {
    let per_key = axis.nanos_per_key().unwrap_or(1);
    // Dividing is far quicker in 64 bits.
    let key = i64::try_from(nanos).map_or_else(
        |_| i64::try_from(nanos / per_key).ok(),
        |nanos| Some(nanos / per_key as i64),
    );
    key.ok_or_else(|| {
        "stands beside times with nanoseconds, so its year must be from 1678 to 2261".into()
    })
}

#[inline]
fn number_key(number: Number, axis: Axis) -> Result<i64, Why> {
    Ok(match (number, axis) {
        (Number::Decimal(_) | Number::Scaled { .. }, Axis::Decimal) => decimal_key(number.to_f64()),
        (Number::Whole(whole), Axis::Decimal) if fits_float(whole) => decimal_key(whole as f64),
        (Number::Whole(_), Axis::Decimal) => {
            return Err("has too many digits to stay exact beside ends with decimals".into());
        }
        (Number::Whole(..0), Axis::Position) => {
            return Err("is negative, unlike any position on a genome".into());
        }
        (Number::Whole(whole), _) => whole
            .saturating_add(axis.origin())
            .try_into()
            .or(Err("does not fit in a signed 64-bit integer"))?,
        (Number::Decimal(_) | Number::Scaled { .. }, _) => {
            return Err("is not a whole number".into());
        }
    })
}

fn add(key: i64, length: Number, axis: Axis) -> Result<i64, Why> {
    let end = match length {
        _ if length.to_f64() < 0.0 => return Err("is negative".into()),
        Number::Whole(whole) if axis != Axis::Decimal => {
            whole.saturating_add(key.into()).try_into().ok()
        }
        _ => Some(decimal::add(key_decimal(key), length.to_f64()))
            .filter(|end| end.is_finite())
            .map(decimal_key),
    };
    end.ok_or_else(|| "is too long".into())
}
