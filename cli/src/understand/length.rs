//! Lengths as people write them: `90`, `1:30:00`, `1-02:00:00`, `PT90M`, `1h 30m`.

use zipseg_jobs::calendar::{DAY, HOUR, MINUTE, SECOND, months_and_nanos};
use zipseg_jobs::decimal;

use super::date::{parse_clock, parse_minutes};
use super::numeral::Numeral;
use crate::understand::number::Number;

#[derive(Clone, Copy, Debug, PartialEq, clap::ValueEnum)]
pub enum Unit {
    Ms,
    S,
    Min,
    H,
    D,
    Mo,
    Y,
}

/// A length of time. Its days have 24 hours.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Period {
    pub months: i128,
    pub nanos: i128,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Written {
    Bare(Numeral),
    /// `1:30`, in sixtieths of its first part, which may be hours or minutes.
    Sixtieths(i128),
    Period(Period),
}

impl Written {
    pub fn parse(cell: &str) -> Option<Self> {
        if let Some(numeral) = Numeral::parse(cell) {
            return Some(Self::Bare(numeral));
        }
        let minutes = || parse_minutes(cell).map(|nanos| Period::of(nanos.into()));
        with_colons(cell).or_else(|| minutes().or_else(|| with_units(cell)).map(Self::Period))
    }

    /// The lengths that several cells add up to. A cell such as `min` belongs to the one before it.
    pub fn parse_each<'a>(cells: impl Iterator<Item = &'a str>) -> Option<Vec<Self>> {
        let mut pieces: Vec<String> = Vec::new();
        for cell in cells.filter(|cell| !cell.is_empty()) {
            match pieces.last_mut() {
                Some(last) if Self::parse(cell).is_none() => last.extend([" ", cell]),
                _ => pieces.push(cell.into()),
            }
        }
        pieces.iter().map(|piece| Self::parse(piece)).collect()
    }
}

impl Period {
    pub fn of(nanos: i128) -> Self {
        Self { months: 0, nanos }
    }

    /// A fraction is rounded to a microsecond, since 1.333333333 hours stands for 80 minutes. `None`
    /// for a fraction of a month.
    pub fn counted(number: Number, unit: Unit) -> Option<Self> {
        // Far more than any axis holds, and yet safe to add to.
        const MOST: i128 = 1 << 100;
        let nanos = match unit {
            Unit::Ms => SECOND / 1000,
            Unit::S => SECOND,
            Unit::Min => MINUTE,
            Unit::H => HOUR,
            Unit::D => DAY,
            Unit::Mo | Unit::Y => {
                let months =
                    decimal::multiply(number.to_f64(), if unit == Unit::Y { 12 } else { 1 });
                return (months.fract() == 0.0).then_some(Self {
                    months: (months as i32).into(),
                    nanos: 0,
                });
            }
        };
        let nanos = match number {
            Number::Whole(whole) => whole.saturating_mul(nanos),
            Number::Decimal(_) | Number::Scaled { .. } => {
                let value = number.to_f64();
                (decimal::multiply(value, nanos / 1000).round() as i128).saturating_mul(1000)
            }
        };
        Some(Self::of(nanos.clamp(-MOST, MOST)))
    }

    pub fn is_negative(self) -> bool {
        self.months < 0 || self.nanos < 0
    }
}

fn whole(digits: &str) -> Option<i128> {
    let is_plain = digits.bytes().all(|byte| byte.is_ascii_digit());
    digits
        .parse::<u32>()
        .ok()
        .filter(|_| is_plain)
        .map(i128::from)
}

fn with_colons(cell: &str) -> Option<Written> {
    let (first, rest) = cell
        .split_once(':')
        .filter(|(_, rest)| rest.ends_with(|c: char| c.is_ascii_digit()))?;
    let within_hour = i128::from(parse_clock(&format!("0:{rest}"))?);
    let hours = match first.split_once(['-', '.']) {
        Some((days, hours)) => 24 * whole(days)? + whole(hours)?,
        None if !rest.contains(':') => {
            return Some(Written::Sixtieths(
                60 * whole(first)? + within_hour / MINUTE,
            ));
        }
        None => whole(first)?,
    };
    Some(Written::Period(Period::of(hours * HOUR + within_hour)))
}

fn with_units(cell: &str) -> Option<Period> {
    // A capital M alone may be a month, so it is not taken for minutes.
    let lower = || {
        Some(cell.to_ascii_lowercase())
            .filter(|_| !cell.ends_with('M'))?
            .parse()
            .ok()
    };
    let (months, nanos) = months_and_nanos(cell.parse().ok().or_else(lower)?);
    Some(Period { months, nanos })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_spelling_gives_its_minutes() {
        for (cell, minutes) in [
            ("1:30:00", 90),
            ("100:00:00", 6000),
            ("1-02:00:00", 1560),
            ("1.02:00:00", 1560),
            ("1-02:30", 1590),
            ("1 day 02:00:00", 1560),
            ("0 days 01:30:00", 90),
            ("PT90M", 90),
            ("90 min", 90),
            ("90 Minutes", 90),
            ("1h 30m", 90),
            ("1.5h", 90),
            ("1w", 10_080),
            ("-5min", -5),
        ] {
            let expected = Written::Period(Period::of(minutes * MINUTE));
            assert_eq!(Written::parse(cell), Some(expected), "{cell}");
        }
        assert_eq!(Written::parse("1:30"), Some(Written::Sixtieths(90)));
        for cell in ["", "soon", "1:6", "1:30 pm", "1M", "1 fortnight"] {
            assert_eq!(Written::parse(cell), None, "{cell}");
        }
    }
}
