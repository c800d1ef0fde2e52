//! Dates and timestamps as people write them. One scan finds the fields of every form, and leaves
//! their order open for the survey to settle.

use jiff::civil::Date;
use jiff::tz::AmbiguousOffset;
use zipseg_jobs::calendar::{DAY, SECOND};

/// Two-digit years from this one on are in the 1900s, as in POSIX.
const PIVOT: i16 = 69;
pub const PIVOT_RULE: &str =
    "Two-digit years from 69 are read as 1969 to 1999, and those up to 68 as 2000 to 2068";

#[derive(Clone, Copy, Debug, PartialEq, clap::ValueEnum)]
pub enum DateOrder {
    Dmy,
    Mdy,
    Ymd,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Stamp {
    pub(super) fields: [i16; 3],
    pub shape: Shape,
    pub has_short_year: bool,
    /// Nanoseconds since midnight.
    pub time: Option<i64>,
    pub zone: Option<Zone>,
    /// The days that follow this one in the week, month or year that the cell names.
    pub more_days: i16,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Zone {
    /// Seconds ahead of UTC.
    Offset(i32),
    /// Such as `EDT`, padded with spaces. Only a time zone can say what it means.
    Abbreviation([u8; 5]),
    /// The cell names a zone whose clocks show its time twice, or skip it.
    Unclear(AmbiguousOffset),
}

impl Zone {
    pub fn parse(text: &str) -> Option<Self> {
        Scanner(text.trim_start().as_bytes()).zone()
    }
}

pub fn is_weekday(cell: &str) -> bool {
    place_among(&WEEKDAYS, cell.trim_end_matches('.').as_bytes()).is_some()
}

/// Reads a time of day alone. Timetables go on past 24:00.
pub fn parse_clock(cell: &str) -> Option<i64> {
    let mut scanner = Scanner(cell.as_bytes());
    scanner.time(3).filter(|_| scanner.0.is_empty())
}

/// Reads `75:00` or `1:30.5` as minutes and seconds.
pub fn parse_minutes(cell: &str) -> Option<i64> {
    let mut scanner = Scanner(cell.as_bytes());
    let (minutes, _) = scanner.digits().filter(|&(_, count)| count <= 6)?;
    let seconds = scanner.eat(":").then(|| scanner.seconds())??;
    (scanner.0.is_empty()).then_some(minutes * 60 * SECOND as i64 + seconds)
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Shape {
    /// The year comes first, or the month has a name.
    Ordered(DateOrder),
    /// `01/02/2013`
    YearLast,
    /// `01.02.2013`, which has the day first wherever it is the custom.
    Dotted,
    /// `01/02/13`
    ShortYear,
}

impl Stamp {
    pub fn on(date: Date) -> Self {
        Self {
            fields: [date.year(), date.month().into(), date.day().into()],
            shape: Shape::Ordered(DateOrder::Ymd),
            has_short_year: false,
            time: None,
            zone: None,
            more_days: 0,
        }
    }

    pub fn parse(cell: &str) -> Option<Self> {
        Self::plain(cell.as_bytes()).or_else(|| Self::scanned(cell))
    }

    /// The quick way, for `2013-01-31 08:00:00` and the same without its seconds or its time.
    #[inline]
    fn plain(cell: &[u8]) -> Option<Self> {
        let pair = |at: usize| match cell[at..] {
            [tens @ b'0'..=b'9', ones @ b'0'..=b'9', ..] => {
                Some(i16::from((tens - b'0') * 10 + (ones - b'0')))
            }
            _ => None,
        };
        let ([_, _, _, _, b'-', _, _, b'-', _, _], clock) = cell.split_first_chunk::<10>()? else {
            return None;
        };
        let time = |second: Option<i16>| {
            let [hour, minute, second] = [pair(11)?, pair(14)?, second?].map(i64::from);
            (hour < 24 && minute < 60 && second < 60)
                .then_some(((hour * 60 + minute) * 60 + second) * SECOND as i64)
        };
        let time = match clock {
            [] => None,
            [b' ' | b'T', _, _, b':', _, _] => Some(time(Some(0))?),
            [b' ' | b'T', _, _, b':', _, _, b':', _, _] => Some(time(pair(17))?),
            _ => return None,
        };
        let fields = [100 * pair(0)? + pair(2)?, pair(5)?, pair(8)?];
        Some(Self {
            fields,
            time,
            ..Self::on(Date::ZERO)
        })
    }

    fn scanned(cell: &str) -> Option<Self> {
        let mut scanner = Scanner(cell.as_bytes());
        scanner.weekday();
        let mut stamp = scanner.date()?;
        if !scanner.0.is_empty() {
            (scanner.eat("T") || scanner.eat(",") | scanner.spaces()).then_some(())?;
            // 24:00 is the end of the day.
            stamp.time = Some(scanner.time(2).filter(|&time| i128::from(time) <= DAY)?);
            scanner.spaces();
        }
        if !scanner.0.is_empty() {
            stamp.zone = Some(scanner.zone()?);
        }
        Some(stamp)
    }

    /// The date, if it exists. `order` matters only where the shape leaves it open.
    pub fn date(self, order: DateOrder) -> Option<Date> {
        let [a, b, c] = self.fields;
        let order = if let Shape::Ordered(own) = self.shape {
            own
        } else {
            order
        };
        let (year, month, day) = match order {
            DateOrder::Dmy => (c, b, a),
            DateOrder::Mdy => (c, a, b),
            DateOrder::Ymd => (a, b, c),
        };
        let century = match self.shape {
            Shape::YearLast | Shape::Dotted if order == DateOrder::Ymd => return None,
            Shape::ShortYear => century_of(year),
            _ => 0,
        };
        Date::new(century + year, month.try_into().ok()?, day.try_into().ok()?).ok()
    }
}

fn century_of(short_year: i16) -> i16 {
    if short_year >= PIVOT { 1900 } else { 2000 }
}

/// The place of the name that a word of three letters or more begins.
fn place_among(names: &[&str], word: &[u8]) -> Option<usize> {
    names.iter().position(|name| {
        let start = name.as_bytes().get(..word.len().max(3));
        start.is_some_and(|start| start.eq_ignore_ascii_case(word))
    })
}

const WEEKDAYS: [&str; 7] = [
    "monday",
    "tuesday",
    "wednesday",
    "thursday",
    "friday",
    "saturday",
    "sunday",
];

const MONTHS: [&str; 12] = [
    "january",
    "february",
    "march",
    "april",
    "may",
    "june",
    "july",
    "august",
    "september",
    "october",
    "november",
    "december",
];

/// How a field of a date is written.
#[derive(Clone, Copy)]
enum Field {
    Short,
    Year,
    MonthName,
}

struct Scanner<'a>(&'a [u8]);

impl<'a> Scanner<'a> {
    fn take_while(&mut self, wanted: impl Fn(&u8) -> bool) -> &'a [u8] {
        let taken;
        (taken, self.0) = self
            .0
            .split_at(self.0.iter().take_while(|byte| wanted(byte)).count());
        taken
    }

    fn eat(&mut self, word: &str) -> bool {
        let split = self.0.split_at_checked(word.len());
        let split = split.filter(|(start, _)| start.eq_ignore_ascii_case(word.as_bytes()));
        split.map(|(_, rest)| self.0 = rest).is_some()
    }

    fn spaces(&mut self) -> bool {
        let before = self.0.len();
        while self.eat(" ") || self.eat("\u{a0}") || self.eat("\u{202f}") {}
        self.0.len() < before
    }

    /// Up to nine digits, and their number.
    fn digits(&mut self) -> Option<(i64, usize)> {
        let digits = self.take_while(u8::is_ascii_digit);
        let value = || {
            digits
                .iter()
                .fold(0, |sum, digit| 10 * sum + i64::from(digit - b'0'))
        };
        (1..=9)
            .contains(&digits.len())
            .then(|| (value(), digits.len()))
    }

    fn sixtieths(&mut self) -> Option<i64> {
        self.digits()
            .filter(|&(value, count)| count == 2 && value < 60)
            .map(|(value, _)| value)
    }

    /// With any fraction, in nanoseconds.
    fn seconds(&mut self) -> Option<i64> {
        let whole = self.sixtieths()? * SECOND as i64;
        if !(self.eat(".") || self.eat(",")) {
            return Some(whole);
        }
        let (fraction, count) = self.digits()?;
        Some(whole + fraction * 10i64.pow(9 - count as u32))
    }

    fn field(&mut self) -> Option<(i16, Field)> {
        let word = self.take_while(u8::is_ascii_alphabetic);
        if word.is_empty() {
            return match self.digits()? {
                (value, 1 | 2) => {
                    let _is_ordinal = ["st", "nd", "rd", "th"]
                        .iter()
                        .any(|ending| self.eat(ending));
                    Some((value as i16, Field::Short))
                }
                (value, 4) => Some((value as i16, Field::Year)),
                _ => None,
            };
        }
        Some((place_among(&MONTHS, word)? as i16 + 1, Field::MonthName))
    }

    fn weekday(&mut self) {
        let mut ahead = Scanner(self.0);
        let word = ahead.take_while(u8::is_ascii_alphabetic);
        if !word.is_empty()
            && place_among(&WEEKDAYS, word).is_some()
            && ahead.eat(",") | ahead.spaces()
        {
            self.0 = ahead.0;
        }
    }

    fn date(&mut self) -> Option<Stamp> {
        use Field::{MonthName, Short, Year};
        let (a, first) = self.field()?;
        let dotted = self.0.starts_with(b".");
        let mut next_field = || {
            let marked = ["-", "/", ".", ","].iter().any(|mark| self.eat(mark));
            (marked | self.spaces()).then(|| self.field())?
        };
        let ((b, second), (mut c, third)) = (next_field()?, next_field()?);
        let shape = match (first, second, third) {
            (Year, Short | MonthName, Short) => Shape::Ordered(DateOrder::Ymd),
            (Short, MonthName, Year) => Shape::Ordered(DateOrder::Dmy),
            (MonthName, Short, Year) => Shape::Ordered(DateOrder::Mdy),
            (Short, Short, Year) if dotted => Shape::Dotted,
            (Short, Short, Year) => Shape::YearLast,
            (Short, Short, Short) => Shape::ShortYear,
            // Excel's 31-Jan-13. The name must not be taken for a day, so the order is not open.
            (Short, MonthName, Short) => {
                c += century_of(c);
                Shape::Ordered(DateOrder::Dmy)
            }
            _ => return None,
        };
        Some(Stamp {
            fields: [a, b, c],
            shape,
            has_short_year: !matches!((first, third), (Year, _) | (_, Year)),
            time: None,
            zone: None,
            more_days: 0,
        })
    }

    fn time(&mut self, hour_digits: usize) -> Option<i64> {
        let (mut hour, _) = self.digits().filter(|&(_, count)| count <= hour_digits)?;
        let minute = if self.eat(":") {
            Some(self.sixtieths()?)
        } else {
            None
        };
        let seconds = if minute.is_some() && self.eat(":") {
            self.seconds()?
        } else {
            0
        };
        self.spaces();
        if let Some(half) = ["AM", "PM"].iter().position(|half| self.eat(half)) {
            hour = (1..=12)
                .contains(&hour)
                .then_some(hour % 12 + 12 * half as i64)?;
        } else {
            minute?;
        }
        Some((hour * 60 + minute.unwrap_or(0)) * 60 * SECOND as i64 + seconds)
    }

    /// Reads to the end.
    fn zone(&mut self) -> Option<Zone> {
        let all = self.0;
        if let Some(offset) = self.offset() {
            // A zone's name may follow. The offset has said all that matters.
            let is_name = matches!(
                self.0.trim_ascii_start(),
                [] | [b'[', .., b']'] | [b'(', .., b')']
            ) || self.spaces() && self.0.iter().all(u8::is_ascii_uppercase);
            return is_name.then_some(Zone::Offset(offset));
        }
        let mut letters = [b' '; 5];
        letters.get_mut(..all.len())?.copy_from_slice(all);
        (all.len() >= 3 && all.iter().all(u8::is_ascii_alphabetic))
            .then_some(Zone::Abbreviation(letters))
    }

    fn offset(&mut self) -> Option<i32> {
        let is_utc = self.eat("UTC") || self.eat("GMT");
        if (is_utc || self.eat("Z")) && self.0.is_empty() {
            return Some(0);
        }
        let sign = if self.eat("+") {
            1
        } else {
            (self.eat("-") || self.eat("\u{2212}")).then_some(-1)?
        };
        let (hours, minutes) = match self.digits()? {
            (both, 4) => (both / 100, both % 100),
            (hours, 1 | 2) if self.eat(":") => (hours, self.sixtieths()?),
            (hours, 1 | 2) => (hours, 0),
            _ => return None,
        };
        (hours < 24 && minutes < 60).then_some((sign * (hours * 60 + minutes) * 60) as i32)
    }
}

#[cfg(test)]
mod tests {
    use jiff::civil::date;

    use super::*;

    #[test]
    fn reads_each_form() {
        const EIGHT: Option<i64> = Some(8 * 3600 * SECOND as i64);
        for (cell, time, offset) in [
            ("2013-01-31", None, None),
            ("2013/1/31 8:00", EIGHT, None),
            ("31.01.2013, 08:00:00", EIGHT, None),
            ("31. 1. 2013", None, None),
            ("January 31st, 2013 8 AM", EIGHT, None),
            ("31/01/13 8:00 am", EIGHT, None),
            ("31-Jan-13 12:00 AM", Some(0), None),
            ("January 31, 2013 24:00", Some(DAY as i64), None),
            ("2013-01-31t00:00:00.25z", Some(250_000_000), Some(0)),
            ("2013-01-31 08:00:00 UTC", EIGHT, Some(0)),
            ("Thu, 31 Jan 2013 08:00:00 GMT", EIGHT, Some(0)),
            ("2013-01-31 08:00:00 +0100 CET", EIGHT, Some(3600)),
            ("2013-01-31T08:00+0530", EIGHT, Some(19_800)),
            (
                "2013-01-31T08:00:00-05:00[America/New_York]",
                EIGHT,
                Some(-18_000),
            ),
        ] {
            let stamp = Stamp::parse(cell).expect(cell);
            let read = (stamp.date(DateOrder::Dmy), stamp.time, stamp.zone);
            assert_eq!(
                read,
                (Some(date(2013, 1, 31)), time, offset.map(Zone::Offset)),
                "{cell}"
            );
        }
    }

    #[test]
    fn the_quick_way_reads_a_cell_as_the_careful_one_does() {
        let (mut rng, mut quick) = (fastrand::Rng::with_seed(1), 0);
        for _ in 0..20_000 {
            let mut cell = b"2013-01-31 08:00:00"[..rng.choice([10, 16, 19]).unwrap()].to_vec();
            let place = rng.usize(..cell.len());
            cell[place] = *rng.choice(b"0123456789-:T ").unwrap();
            if let Some(stamp) = Stamp::plain(&cell) {
                assert_eq!(Stamp::scanned(str::from_utf8(&cell).unwrap()), Some(stamp));
                quick += 1;
            }
        }
        assert!(quick > 5000, "{quick}");
    }

    #[test]
    fn refuses_what_it_would_have_to_guess() {
        for cell in [
            "2013-01",
            "08:00",
            "2013-01-31 08",
            "2013-01-31 24:01",
            "2013-01-31 13:00 PM",
            "2013-01-31 08:00 Eastern",
            "2013-01-31 08:00+01:00 and on",
            "31 Ju 2013",
        ] {
            assert!(Stamp::parse(cell).is_none(), "{cell}");
        }
    }
}
