//! `--date-format`: dates and times in a spelling that the user names.

use std::str::FromStr;

use zipseg_jobs::calendar::{self, DAY, SECOND};

use super::codes::Codes;
use super::date::{self, Stamp, Zone};
use super::number::Number;
use super::numeral::Numeral;
use super::value::{Parts, Value};

#[derive(Clone)]
pub enum DateFormat {
    Codes(Codes),
    /// Since 1970 in UTC, in steps of so many nanoseconds.
    Unix(i128),
    /// Days as a spreadsheet counts them.
    Excel,
    /// `75:00`, whose minutes no code would take.
    MinutesAndSeconds,
}

impl FromStr for DateFormat {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let plain = ["%.f", ".%f", ",%f"]
            .iter()
            .find_map(|fraction| text.strip_suffix(fraction));
        Ok(match plain.unwrap_or(text) {
            "%s" => Self::Unix(SECOND),
            "unix-ms" => Self::Unix(1_000_000),
            "unix-us" => Self::Unix(1000),
            "unix-ns" => Self::Unix(1),
            "excel" => Self::Excel,
            "%M:%S" => Self::MinutesAndSeconds,
            _ => Self::Codes(text.parse()?),
        })
    }
}

impl DateFormat {
    pub fn read(&self, cell: &str) -> Option<Value> {
        let number = || {
            Numeral::parse(cell)?
                .readings()
                .min_by(|a, b| a.to_f64().abs().total_cmp(&b.to_f64().abs()))
        };
        match self {
            Self::Codes(codes) => codes.read(cell),
            Self::Unix(step) => {
                let stamp = stamp_at(nanos(cell, number()?, *step)?)?;
                Some(Value::Stamp(Stamp {
                    zone: Some(Zone::Offset(0)),
                    ..stamp
                }))
            }
            Self::Excel => spreadsheet_day(number()?.to_f64()),
            Self::MinutesAndSeconds => Some(Value::Clock(date::parse_minutes(cell)?, Parts::Clear)),
        }
    }

    pub fn meets_short_year(&self, cell: &str) -> bool {
        matches!(self, Self::Codes(codes) if codes.meets_short_year(cell))
    }
}

/// So many steps, without what is finer than a nanosecond.
fn nanos(cell: &str, count: Number, step: i128) -> Option<i128> {
    let (units, scale) = match count {
        Number::Whole(whole) => (whole, 0),
        Number::Scaled { units, scale } => (units, scale.into()),
        // Its digits do not fit in 64 bits.
        Number::Decimal(_) => {
            let (whole, fraction) = cell.split_once(['.', ','])?;
            (
                [whole, fraction].concat().parse().ok()?,
                fraction.len() as u32,
            )
        }
    };
    Some(units.checked_mul(step)? / 10i128.checked_pow(scale)?)
}

/// `None` outside the years of four digits.
fn stamp_at(time: i128) -> Option<Stamp> {
    let civil = calendar::civil(time);
    let clock = time
        .checked_sub(calendar::midnight(civil.date()))
        .filter(|clock| (0..DAY).contains(clock))?;
    Some(Stamp {
        time: Some(clock as i64),
        ..Stamp::on(civil.date())
    })
}

/// To the millisecond, which is as far as the digits of a spreadsheet are sure.
pub fn nanos_in_days(days: f64) -> i128 {
    i128::from((days * (DAY / 1_000_000) as f64).round() as i64) * 1_000_000
}

/// A spreadsheet's time, since 1970. Its day 1 is 1 January 1900, and day 60 a leap day that never was.
pub fn from_1900(time: i128) -> i128 {
    time - DAY
        * if (DAY..60 * DAY).contains(&time) {
            25_568
        } else {
            25_569
        }
}

/// Less than a day is a time of day.
fn spreadsheet_day(days: f64) -> Option<Value> {
    let stamp = match nanos_in_days(days) {
        ..0 => return None,
        time @ 0..DAY => return Some(Value::Clock(time as i64, Parts::Clear)),
        time => stamp_at(from_1900(time))?,
    };
    Some(Value::Stamp(Stamp {
        time: stamp.time.filter(|&time| time > 0),
        ..stamp
    }))
}
