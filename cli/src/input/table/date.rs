//! Dates and timestamps as people write them. One scan finds the fields of every form, and leaves
//! their order open for the survey to settle.

use jiff::civil::Date;

use crate::axis::{NANOS_PER_DAY, NANOS_PER_SECOND};

#[derive(Clone, Copy, Debug, PartialEq, clap::ValueEnum)]
pub enum DateOrder {
    Dmy,
    Mdy,
    Ymd,
}

#[derive(Clone, Copy)]
pub struct Stamp {
    fields: [i16; 3],
    pub shape: Shape,
    /// Nanoseconds since midnight.
    pub time: Option<i64>,
    /// Seconds ahead of UTC.
    pub offset: Option<i32>,
}

#[derive(Clone, Copy, PartialEq)]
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
    pub fn parse(cell: &str) -> Option<Self> {
        let mut scanner = Scanner(cell.as_bytes());
        let (fields, shape) = scanner.date()?;
        let mut stamp = Self {
            fields,
            shape,
            time: None,
            offset: None,
        };
        if !scanner.0.is_empty() {
            (scanner.eat("T") || scanner.eat(",") | scanner.spaces()).then_some(())?;
            stamp.time = Some(scanner.time()?);
            scanner.spaces();
        }
        if !scanner.0.is_empty() {
            stamp.offset = Some(scanner.offset()?);
        }
        scanner.0.is_empty().then_some(stamp)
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
        let century = match (self.shape, year) {
            (Shape::ShortYear, 69..) => 1900,
            (Shape::ShortYear, _) => 2000,
            (Shape::YearLast | Shape::Dotted, _) if order == DateOrder::Ymd => return None,
            _ => 0,
        };
        Date::new(century + year, month.try_into().ok()?, day.try_into().ok()?).ok()
    }
}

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

    fn field(&mut self) -> Option<(i16, Field)> {
        let word = self.take_while(u8::is_ascii_alphabetic);
        if word.is_empty() {
            return match self.digits()? {
                (value, 1 | 2) => Some((value as i16, Field::Short)),
                (value, 4) => Some((value as i16, Field::Year)),
                _ => None,
            };
        }
        let starts_with_word = |month: &&str| {
            let start = month.as_bytes().get(..word.len().max(3));
            start.is_some_and(|start| start.eq_ignore_ascii_case(word))
        };
        Some((
            MONTHS.iter().position(starts_with_word)? as i16 + 1,
            Field::MonthName,
        ))
    }

    fn date(&mut self) -> Option<([i16; 3], Shape)> {
        use Field::{MonthName, Short, Year};
        let (a, first) = self.field()?;
        let dotted = self.0.starts_with(b".");
        let mut next_field = || {
            let marked = ["-", "/", ".", ","].iter().any(|mark| self.eat(mark));
            (marked | self.spaces()).then(|| self.field())?
        };
        let ((b, second), (c, third)) = (next_field()?, next_field()?);
        let shape = match (first, second, third) {
            (Year, Short | MonthName, Short) => Shape::Ordered(DateOrder::Ymd),
            (Short, MonthName, Year) => Shape::Ordered(DateOrder::Dmy),
            (MonthName, Short, Year) => Shape::Ordered(DateOrder::Mdy),
            (Short, Short, Year) if dotted => Shape::Dotted,
            (Short, Short, Year) => Shape::YearLast,
            (Short, Short, Short) => Shape::ShortYear,
            // Excel's 31-Jan-13. The name must not be taken for a day, so the order is not open.
            (Short, MonthName, Short) => {
                let year = c + if c >= 69 { 1900 } else { 2000 };
                return Some(([a, b, year], Shape::Ordered(DateOrder::Dmy)));
            }
            _ => return None,
        };
        Some(([a, b, c], shape))
    }

    fn time(&mut self) -> Option<i64> {
        let (mut hour, _) = self.digits().filter(|&(_, count)| count <= 2)?;
        let minute = self.eat(":").then(|| self.sixtieths())??;
        let (mut second, mut nanos) = (0, 0);
        if self.eat(":") {
            second = self.sixtieths()?;
            if self.eat(".") || self.eat(",") {
                let (fraction, count) = self.digits()?;
                nanos = fraction * 10i64.pow(9 - count as u32);
            }
        }
        self.spaces();
        if let Some(half) = ["AM", "PM"].iter().position(|half| self.eat(half)) {
            hour = (1..=12)
                .contains(&hour)
                .then_some(hour % 12 + 12 * half as i64)?;
        }
        let time = ((hour * 60 + minute) * 60 + second) * NANOS_PER_SECOND + nanos;
        // 24:00 is the end of the day.
        (time <= NANOS_PER_DAY).then_some(time)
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
        // A zone's name may follow in brackets. The offset has said all that matters.
        if self.0.starts_with(b"[") && self.0.ends_with(b"]") {
            self.0 = &[];
        }
        (hours < 24 && minutes < 60).then_some((sign * (hours * 60 + minutes) * 60) as i32)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use jiff::civil::date;

    #[test]
    fn reads_each_form() {
        const EIGHT: Option<i64> = Some(8 * 3600 * NANOS_PER_SECOND);
        for (cell, time, offset) in [
            ("2013-01-31", None, None),
            ("2013/1/31 8:00", EIGHT, None),
            ("31.01.2013, 08:00:00", EIGHT, None),
            ("31. 1. 2013", None, None),
            ("31/01/13 8:00 am", EIGHT, None),
            ("31-Jan-13 12:00 AM", Some(0), None),
            ("January 31, 2013 24:00", Some(NANOS_PER_DAY), None),
            ("2013-01-31t00:00:00.25z", Some(250_000_000), Some(0)),
            ("2013-01-31 08:00:00 UTC", EIGHT, Some(0)),
            ("2013-01-31T08:00+0530", EIGHT, Some(19_800)),
            (
                "2013-01-31T08:00:00-05:00[America/New_York]",
                EIGHT,
                Some(-18_000),
            ),
        ] {
            let stamp = Stamp::parse(cell).expect(cell);
            let read = (stamp.date(DateOrder::Dmy), stamp.time, stamp.offset);
            assert_eq!(read, (Some(date(2013, 1, 31)), time, offset), "{cell}");
        }
    }

    #[test]
    fn refuses_what_it_would_have_to_guess() {
        for cell in [
            "2013-01",
            "08:00",
            "2013-01-31 08",
            "2013-01-31 24:01",
            "2013-01-31 13:00 PM",
            "2013-01-31 08:00 EST",
            "31 Ju 2013",
        ] {
            assert!(Stamp::parse(cell).is_none(), "{cell}");
        }
    }
}
