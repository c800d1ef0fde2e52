//! One end of an interval, or the words that stand where there is none.

use std::net::IpAddr;

use super::date::{self, DateOrder, Shape, Stamp};
use super::date_format::DateFormat;
use super::numeral::Numeral;

#[derive(Clone, Copy)]
pub enum Value {
    Number(Numeral),
    Stamp(Stamp),
    /// Nanoseconds since midnight.
    Clock(i64, Parts),
}

/// How a time of day is written. The two short forms would be taken for each other.
#[derive(Clone, Copy, PartialEq)]
pub enum Parts {
    /// `1:30`
    HoursAndMinutes,
    /// `1:30.5`
    MinutesAndSeconds,
    Clear,
}

impl Value {
    #[inline(always)]
    pub fn parse(cell: &str, format: Option<&DateFormat>) -> Option<Self> {
        if let Some(format) = format {
            return Self::formatted(cell, format);
        }
        (Numeral::integer(cell).map(Self::Number))
            .or_else(|| Stamp::parse(cell).map(Self::Stamp))
            .or_else(|| Self::clock(cell))
            .or_else(|| Numeral::parse(cell).map(Self::Number))
    }

    /// ISO 8601 is understood beside any format, since queries are often typed in it.
    fn formatted(cell: &str, format: &DateFormat) -> Option<Self> {
        let is_iso = |stamp: &Stamp| stamp.shape == Shape::Ordered(DateOrder::Ymd);
        (format.read(cell))
            .or_else(|| Stamp::parse(cell).filter(is_iso).map(Self::Stamp))
            .or_else(|| Self::clock(cell))
    }

    fn clock(cell: &str) -> Option<Self> {
        let Some(time) = date::parse_clock(cell) else {
            let time = date::parse_minutes(cell).filter(|_| cell.contains(['.', ',']))?;
            return Some(Self::Clock(time, Parts::MinutesAndSeconds));
        };
        let is_short = cell.len() <= "100:00".len() && !cell.ends_with(['m', 'M']);
        Some(Self::Clock(
            time,
            if is_short {
                Parts::HoursAndMinutes
            } else {
                Parts::Clear
            },
        ))
    }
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

/// Whether a cell is like `#N/A` or `#REF!`.
pub fn is_error(cell: &str) -> bool {
    cell.starts_with('#')
}

fn is_among(cell: &str, words: &[&str]) -> bool {
    words.iter().any(|word| cell.eq_ignore_ascii_case(word))
}

/// Whether a cell is empty, or says so.
#[inline(always)]
pub fn is_missing(cell: &str) -> bool {
    const WORDS: [&str; 9] = [
        "NA", "N/A", "<NA>", "NULL", "None", "NaT", "NaN", "\\N", "Unknown",
    ];
    match cell.as_bytes().first() {
        None => true,
        Some(b'0') => cell
            .strip_prefix("0000-00-00")
            .is_some_and(|time| time.trim_matches(['0', ':', '.', ' ', 'T']).is_empty()),
        Some(b'1'..=b'9') => false,
        Some(_) => is_among(cell, &WORDS),
    }
}

pub fn is_since_ever(cell: &str) -> bool {
    is_among(cell, &["-infinity", "-inf"])
}

/// `given` has the user's own words and stand-in dates. Such a date may have any time.
#[inline(always)]
pub fn is_running(cell: &str, given: &[String]) -> bool {
    const WORDS: [&str; 7] = [
        "infinity",
        "+infinity",
        "inf",
        "+inf",
        "present",
        "current",
        "ongoing",
    ];
    let is_given = |word: &String| {
        let word = word.trim();
        let time = cell
            .strip_prefix(word)
            .and_then(|rest| rest.strip_prefix([' ', 'T']));
        cell.eq_ignore_ascii_case(word)
            || time.is_some() && Stamp::parse(word).is_some()
            || !cell.is_ascii() && cell.to_lowercase() == word.to_lowercase()
    };
    !cell.starts_with(|c: char| c.is_ascii_digit()) && is_among(cell, &WORDS)
        || given.iter().any(is_given)
}

/// Whether a cell labels a row of totals.
#[inline]
pub fn is_total(cell: &str) -> bool {
    cell.starts_with(['T', 't', 'S', 's', 'G', 'g'])
        && is_among(
            cell.trim_end_matches(':'),
            &["total", "totals", "sum", "subtotal", "grand total"],
        )
}
