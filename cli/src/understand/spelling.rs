//! Reads a cell as an end, in whichever spelling fits it.

use std::net::IpAddr;

use super::date::{self, DateOrder, Shape, Stamp};
use super::date_format::DateFormat;
use super::numeral::Numeral;
use super::value::{Parts, Value};
use super::words::is_error;

#[inline(always)]
pub fn parse_value(cell: &str, format: Option<&DateFormat>) -> Option<Value> {
    if let Some(format) = format {
        return formatted(cell, format);
    }
    (Numeral::integer(cell).map(Value::Number))
        .or_else(|| Stamp::parse(cell).map(Value::Stamp))
        .or_else(|| clock(cell))
        .or_else(|| Numeral::parse(cell).map(Value::Number))
}

/// ISO 8601 is understood beside any format, since queries are often typed in it.
fn formatted(cell: &str, format: &DateFormat) -> Option<Value> {
    let is_iso = |stamp: &Stamp| stamp.shape == Shape::Ordered(DateOrder::Ymd);
    (format.read(cell))
        .or_else(|| Stamp::parse(cell).filter(is_iso).map(Value::Stamp))
        .or_else(|| clock(cell))
}

fn clock(cell: &str) -> Option<Value> {
    let Some(time) = date::parse_clock(cell) else {
        let time = date::parse_minutes(cell).filter(|_| cell.contains(['.', ',']))?;
        return Some(Value::Clock(time, Parts::MinutesAndSeconds));
    };
    let is_short = cell.len() <= "100:00".len() && !cell.ends_with(['m', 'M']);
    Some(Value::Clock(
        time,
        if is_short {
            Parts::HoursAndMinutes
        } else {
            Parts::Clear
        },
    ))
}

/// Why a cell is no end, as words that follow it.
pub fn why_not(cell: &str, format: Option<&DateFormat>) -> &'static str {
    match format {
        _ if is_error(cell) => "is a spreadsheet's error, and no end",
        _ if cell
            .split('/')
            .next()
            .is_some_and(|it| it.parse::<IpAddr>().is_ok()) =>
        {
            "is an IP address, but ends are numbers, dates or times. Convert the addresses to integers"
        }
        Some(format) if format.meets_short_year(cell) => {
            "has a year of two digits, where --date-format expects four. For those, write %y in place of %Y"
        }
        Some(_) => "is not a date in the spelling of --date-format",
        None => {
            "is not a number, a date or a time. For another spelling of dates, add --date-format with codes such as %Y-%m"
        }
    }
}
