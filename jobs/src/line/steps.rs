//! Steps of one size along an axis. Their borders are keys, in 128 bits since the outer ones may not fit.

use std::ops::Bound::{Excluded, Included, Unbounded};

use jiff::tz::TimeZone;

use super::axis::{Axis, decimal_key, key_decimal};
use super::calendar::{self, DAY, HOUR};
use super::decimal;
use super::length::Length;
use super::span::Span;

/// The most steps over all groups.
pub const MOST_STEPS: f64 = 1e8;

/// 5 January 1970.
const FIRST_MONDAY: i128 = 4 * DAY;

pub struct Steps {
    axis: Axis,
    size: Size,
    zone: TimeZone,
}

/// It is above zero. Months need an axis of dates or times.
#[derive(Clone, Copy)]
pub enum Step {
    Length(Length),
    Months(i128),
}

#[derive(Debug)]
pub enum StepError {
    /// The step vanishes in the rounding of the ends.
    TooFine,
    /// About this many, which is above [`MOST_STEPS`].
    TooMany(f64),
}

#[derive(Clone, Copy)]
enum Size {
    Keys(i128),
    Decimal(f64),
    /// Of elapsed time, so that the hour that comes twice has its steps twice.
    WithinHour(i128),
    /// On the zone's clocks.
    Civil(i128),
    Months(i128),
}

/// The steps of each group, from the one that holds its first finite key to the one that holds its last.
pub struct Grid<'a> {
    steps: &'a Steps,
    extents: Vec<Option<[i64; 2]>>,
    /// The steps over all groups, if those overlap enough. Calendars are slow to ask.
    known: Vec<[i128; 2]>,
    /// About how many all groups have.
    pub len: usize,
}

impl Grid<'_> {
    /// The borders of each.
    pub fn of(&self, group: usize) -> impl Iterator<Item = [i128; 2]> + Send {
        let extent = self.extents[group];
        let place = |key: i64| self.known.partition_point(|step| step[1] <= key.into());
        let known = extent.and_then(|[first, last]| self.known.get(place(first)..=place(last)));
        let own = extent
            .filter(|_| known.is_none())
            .into_iter()
            .flat_map(|keys| self.steps.over(keys));
        known.unwrap_or_default().iter().copied().chain(own)
    }
}

impl Steps {
    /// `extents` has the finite keys of each group, as `Source::finite_keys` gives them.
    pub fn grid(&self, extents: Vec<Option<[i64; 2]>>) -> Result<Grid<'_>, StepError> {
        let each = || extents.iter().flatten().copied();
        let len = self.count(each())?;
        let whole = each().reduce(|one, other| [one[0].min(other[0]), one[1].max(other[1])]);
        let is_short = |&whole: &[i64; 2]| {
            self.count([whole].into_iter())
                .is_ok_and(|own| own < len / 4)
        };
        let known = whole
            .filter(is_short)
            .into_iter()
            .flat_map(|whole| self.over(whole))
            .collect();
        Ok(Grid {
            steps: self,
            extents,
            known,
            len,
        })
    }

    pub fn new(step: Step, axis: Axis, zone: Option<&TimeZone>) -> Self {
        let size = match (step, axis.nanos_per_key().filter(|_| axis != Axis::Clock)) {
            (Step::Months(months), _) => Size::Months(months),
            (Step::Length(Length::Decimal(size)), _) => Size::Decimal(size),
            (Step::Length(Length::Keys(keys)), None) => Size::Keys(keys),
            (Step::Length(Length::Keys(keys)), Some(per_key)) if keys * per_key <= HOUR => {
                Size::WithinHour(keys * per_key)
            }
            (Step::Length(Length::Keys(keys)), Some(per_key)) => Size::Civil(keys * per_key),
        };
        let zone = zone
            .filter(|_| axis != Axis::Date)
            .cloned()
            .unwrap_or(TimeZone::UTC);
        Self { axis, size, zone }
    }

    /// About how many steps lie between these first and last keys, unless they are too small for them.
    fn count(&self, extents: impl Iterator<Item = [i64; 2]>) -> Result<usize, StepError> {
        let mut rows = 0.0;
        for [first, last] in extents {
            let length = Length::between(first, last, self.axis == Axis::Decimal).to_f64();
            rows += match self.size {
                Size::Keys(size) => length / size as f64,
                Size::Decimal(size)
                    if [first, last]
                        .iter()
                        .any(|&key| key_decimal(key).abs() / size > 1e15) =>
                {
                    return Err(StepError::TooFine);
                }
                Size::Decimal(size) => length / size,
                Size::WithinHour(size) | Size::Civil(size) => {
                    length * self.per_key() as f64 / size as f64
                }
                Size::Months(months) => length * self.per_key() as f64 / (30 * DAY * months) as f64,
            };
        }
        if rows > MOST_STEPS {
            return Err(StepError::TooMany(rows));
        }
        Ok(rows as usize)
    }

    /// From the step that holds the first key to the one that holds the last.
    fn over(&self, [first, last]: [i64; 2]) -> impl Iterator<Item = [i128; 2]> {
        let following =
            move |&[_, end]: &[i128; 2]| (end <= last.into()).then(|| [end, self.around(end)[1]]);
        std::iter::successors(Some(self.around(first.into())), following)
    }

    /// The keys of a step, as far as there are any.
    pub fn span([start, end]: [i128; 2]) -> Span {
        Span::new(
            start.try_into().map_or(Unbounded, Included),
            end.try_into().map_or(Unbounded, Excluded),
        )
    }

    fn per_key(&self) -> i128 {
        self.axis.nanos_per_key().unwrap_or(1)
    }

    /// The step that holds a key.
    pub fn around(&self, key: i128) -> [i128; 2] {
        let (zone, time) = (&self.zone, key * self.per_key());
        let local = || calendar::local(zone, time);
        let borders = match self.size {
            Size::Keys(size) => {
                let start = key - (key - self.axis.origin()).rem_euclid(size);
                return [start, start + size];
            }
            Size::Decimal(size) => {
                let guess = (key_decimal(key as i64) / size).floor() as i128;
                return enclosing(key, guess, |count| {
                    decimal_key(decimal::multiply(size, count)).into()
                });
            }
            Size::WithinHour(size) => {
                let past = |time: i128| calendar::local(zone, time).rem_euclid(size);
                let end = time - past(time) + size;
                // Clocks may change by less than a step.
                [time - past(time), end + (size - past(end)) % size]
            }
            Size::Civil(size) => {
                let origin = if size % (7 * DAY) == 0 {
                    FIRST_MONDAY
                } else {
                    0
                };
                enclosing(time, (local() - origin).div_euclid(size), |count| {
                    calendar::first_instant(zone, origin + count * size)
                })
            }
            Size::Months(size) => {
                let guess = calendar::month_of(local()).div_euclid(size);
                enclosing(time, guess, |count| {
                    calendar::first_instant(zone, calendar::month_start(count * size))
                })
            }
        };
        borders.map(|time| time / self.per_key())
    }
}

/// The two neighbouring borders between which a value lies, searched from a close guess.
fn enclosing(value: i128, mut count: i128, border: impl Fn(i128) -> i128) -> [i128; 2] {
    loop {
        match [border(count), border(count + 1)] {
            [start, _] if start > value => count -= 1,
            [_, end] if end <= value => count += 1,
            step => return step,
        }
    }
}
