//! Places keys and sums between 0 and 1, and picks round ones to label.

use jiff::tz::TimeZone;
use zipseg_jobs::calendar::{self, DAY, MINUTE, SECOND};
use zipseg_jobs::{Axis, Span, key_decimal};

use super::reach::{Reach, edges};
use crate::print::keys;
use crate::understand::number::Number;

/// Places and their labels.
pub type Ticks = Vec<(f64, String)>;

/// Room for this many characters of labels, gaps included, along the keys.
const LABEL_ROOM: usize = 120;

/// The share of the width for what goes on beyond the keys that are shown.
const MARGIN: f64 = 0.08;

pub struct KeyScale {
    axis: Axis,
    zone: TimeZone,
    low: i64,
    high: i64,
    /// The places of `low` and `high`.
    left: f64,
    right: f64,
}

impl KeyScale {
    pub fn new(axis: Axis, Reach { low, high, is_open }: Reach, zone: TimeZone) -> Self {
        let [left, right] = is_open.map(|is_open| if is_open { MARGIN } else { 0.0 });
        Self {
            axis,
            zone,
            low,
            high,
            left,
            right: 1.0 - right,
        }
    }

    /// The left and the right edge of a span, from 0 to 1.
    pub fn places(&self, span: Span) -> [f64; 2] {
        let [start, end] = edges(span, self.axis);
        [
            start.map_or(0.0, |key| self.place(key)),
            end.map_or(1.0, |key| self.place(key)),
        ]
    }

    fn place(&self, key: i64) -> f64 {
        self.inside(match self.axis {
            _ if key < self.low => return 0.0,
            _ if key > self.high => return 1.0,
            _ if self.low == self.high => 0.5,
            Axis::Decimal => share(
                key_decimal(key),
                key_decimal(self.low),
                key_decimal(self.high),
            ),
            _ => key.abs_diff(self.low) as f64 / self.high.abs_diff(self.low) as f64,
        })
    }

    fn inside(&self, share: f64) -> f64 {
        self.left + share * (self.right - self.left)
    }

    /// A time is shown on the clocks of the chart's zone.
    pub fn show(&self, key: i128) -> String {
        match self.axis {
            Axis::Time { nanos_per_key, .. } => {
                let clocks = Axis::Time {
                    nanos_per_key: 1,
                    utc: false,
                };
                keys::show(
                    clocks,
                    calendar::local(&self.zone, key * i128::from(nanos_per_key)),
                )
            }
            axis => keys::show(axis, key),
        }
    }

    pub fn ticks(&self) -> Ticks {
        let fits = |ticks: &Ticks| {
            ticks
                .iter()
                .map(|(_, label)| label.len() + 4)
                .sum::<usize>()
                <= LABEL_ROOM
        };
        let ticks = (2..=10)
            .rev()
            .map(|most| self.ticks_up_to(most))
            .find(fits)
            .unwrap_or_default();
        match ticks.len() {
            0 | 1 => [self.low, self.high]
                .map(|key| (self.place(key), self.show(key.into())))
                .into(),
            _ => ticks,
        }
    }

    fn ticks_up_to(&self, most: usize) -> Ticks {
        let (low, high) = (i128::from(self.low), i128::from(self.high));
        let whole = |zero: i128| {
            let values = round_integers(low - zero, high - zero, most);
            values
                .map(|value| (self.place((value + zero) as i64), with_thousands(value)))
                .collect()
        };
        match self.axis {
            Axis::Integer | Axis::Position => whole(self.axis.origin()),
            Axis::Decimal => {
                let ticks = decimal_ticks(key_decimal(self.low), key_decimal(self.high), most);
                ticks
                    .into_iter()
                    .map(|(place, label)| (self.inside(place), label))
                    .collect()
            }
            Axis::Date => self.time_ticks(DAY, most),
            Axis::Clock => self.time_ticks(1, most),
            Axis::Time { nanos_per_key, .. } => self.time_ticks(nanos_per_key.into(), most),
        }
    }

    fn time_ticks(&self, nanos_per_key: i128, most: usize) -> Ticks {
        const MINUTES: [i128; 12] = [1, 2, 5, 10, 15, 30, 60, 120, 180, 360, 720, 1440];
        let [first, last] = [self.low, self.high].map(|key| i128::from(key) * nanos_per_key);
        let [low, high] = [first, last].map(|instant| calendar::local(&self.zone, instant));
        let steps = [1, 2, 5, 10, 15, 30]
            .map(|seconds| seconds * SECOND)
            .into_iter();
        let mut steps = steps
            .chain(MINUTES.map(|minutes| minutes * MINUTE))
            .chain([2, 4, 7, 14].map(|days| days * DAY));
        let (times, pattern): (Vec<i128>, _) =
            match steps.find(|&step| step >= nanos_per_key && (high - low) / step < most as i128) {
                Some(step) if step % DAY == 0 => (multiples(low, high, step).collect(), "%F"),
                Some(step) if step >= MINUTE => (multiples(low, high, step).collect(), "%F %R"),
                Some(step) => (multiples(low, high, step).collect(), "%F %T"),
                None => (month_starts(low, high, most), "%Y-%m"),
            };
        let tick = |time| {
            let instant = Some(calendar::first_instant(&self.zone, time))
                .filter(|instant| (first..=last).contains(instant))?;
            let label = match self.axis {
                Axis::Clock => self.show(time),
                _ => calendar::civil(calendar::local(&self.zone, instant))
                    .strftime(pattern)
                    .to_string(),
            };
            Some((self.place((instant / nanos_per_key) as i64), label))
        };
        times.into_iter().filter_map(tick).collect()
    }
}

fn month_starts(first: i128, last: i128, most: usize) -> Vec<i128> {
    let [low, high] = [first, last].map(calendar::month_of);
    let mut steps = [1, 2, 3, 6]
        .into_iter()
        .chain(round_steps().map(|years| 12 * years));
    let step = steps
        .find(|step| (high - low) / step < most as i128)
        .unwrap_or(i128::MAX);
    multiples(low, high, step)
        .map(calendar::month_start)
        .collect()
}

/// 1, 2, 5, 10, 20, 50 and so on.
fn round_steps() -> impl Iterator<Item = i128> {
    (0..36).flat_map(|power| [1, 2, 5].map(|digit| digit * 10i128.pow(power)))
}

fn multiples(low: i128, high: i128, step: i128) -> impl Iterator<Item = i128> {
    (-(-low).div_euclid(step)..=high.div_euclid(step)).map(move |count| count * step)
}

fn round_integers(low: i128, high: i128, most: usize) -> impl Iterator<Item = i128> {
    let step = round_steps().find(|step| (high - low) / step < most as i128);
    multiples(low, high, step.unwrap_or(i128::MAX))
}

fn with_thousands(value: i128) -> String {
    let mut text = value.to_string();
    let first_digit = usize::from(value < 0);
    for at in (first_digit + 1..text.len().saturating_sub(2))
        .rev()
        .step_by(3)
    {
        text.insert(at, ',');
    }
    text
}

/// Where `value` lies between `low` and `high`.
pub fn share(value: f64, low: f64, high: f64) -> f64 {
    // Halving keeps the widest ranges from overflowing.
    let shrink = if (high - low).is_finite() { 1.0 } else { 0.5 };
    if low == high {
        0.0
    } else {
        (value * shrink - low * shrink) / (high * shrink - low * shrink)
    }
}

pub fn sum_ticks(low: f64, high: f64, whole: bool) -> Ticks {
    const MOST: usize = 5;
    // Longer labels would not fit in the margin.
    if !whole || low.abs().max(high) >= 1e9 {
        return decimal_ticks(low, high, MOST);
    }
    let values = round_integers(low as i128, high as i128, MOST);
    values
        .map(|value| (share(value as f64, low, high), with_thousands(value)))
        .collect()
}

fn decimal_ticks(low: f64, high: f64, most: usize) -> Ticks {
    // Count in a power of ten well below the range, and let the parser scale without residue.
    let power = (high / 2.0 - low / 2.0)
        .log10()
        .floor()
        .clamp(-300.0, 300.0) as i32
        - 2;
    let unit = 10f64.powi(power);
    let [first, last] =
        [(low / unit).ceil(), (high / unit).floor()].map(|units| units.clamp(-1e30, 1e30) as i128);
    let values = round_integers(first, last, most)
        .filter_map(|units| format!("{units}e{power}").parse().ok());
    let label = |value: f64| {
        if value.abs() < 1e9 || high - low < value.abs() / 100.0 {
            Number::Decimal(value).to_string()
        } else {
            format!("{value:e}")
        }
    };
    values
        .map(|value| (share(value, low, high), label(value)))
        .collect()
}

#[cfg(test)]
mod tests {
    use zipseg_jobs::decimal_key;

    use super::*;

    fn labels(axis: Axis, low: i64, high: i64) -> Vec<String> {
        let reach = Reach {
            low,
            high,
            is_open: [false; 2],
        };
        let ticks = KeyScale::new(axis, reach, TimeZone::UTC).ticks();
        assert!(
            ticks.iter().all(|(place, _)| (0.0..=1.0).contains(place)),
            "{ticks:?}"
        );
        ticks.into_iter().map(|(_, label)| label).collect()
    }

    #[test]
    fn ticks_are_round() {
        assert_eq!(
            labels(Axis::Integer, -1500, 1200)[..2],
            ["-1,500", "-1,000"]
        );
        assert_eq!(
            labels(Axis::Decimal, decimal_key(0.05), decimal_key(0.75))[..3],
            ["0.1", "0.2", "0.3"]
        );
        assert_eq!(labels(Axis::Date, 10, 200)[..2], ["1970-02", "1970-03"]);
        let time = Axis::Time {
            nanos_per_key: 1000,
            utc: true,
        };
        assert_eq!(
            labels(time, 1, 10_000_000_000)[..2],
            ["1970-01-01 00:30", "1970-01-01 01:00"]
        );
    }

    #[test]
    fn extreme_ranges_have_a_few_ticks() {
        let [lowest, highest] = [f64::MIN, f64::MAX].map(decimal_key);
        for (axis, low, high) in [
            (Axis::Integer, i64::MIN, i64::MAX),
            (Axis::Position, i64::MAX - 1, i64::MAX),
            (Axis::Decimal, lowest, highest),
            (Axis::Decimal, 0, 1),
            (Axis::Decimal, highest, highest),
            (Axis::Date, -719_528, 2_932_897),
            (
                Axis::Time {
                    nanos_per_key: 1,
                    utc: false,
                },
                5,
                6,
            ),
        ] {
            assert!(
                (2..=10).contains(&labels(axis, low, high).len()),
                "{axis:?} {low} {high}"
            );
        }
    }
}
