//! Finds the columns of dates and times beside the ends, from a look at the first rows.

use anyhow::{Result, bail};

use super::clues::is_hour;
use super::days::{Days, Watched};
use super::header::Header;
use super::plan::Plan;
use crate::messages::quoted;
use crate::read::records::{Record, Records};
use crate::understand::date;
use crate::understand::date_format::DateFormat;
use crate::understand::spelling::parse_value;
use crate::understand::value::Value;
use crate::understand::words;

#[derive(Clone, Copy, PartialEq)]
enum Content {
    Date,
    Weekday,
    Clock,
    Hour,
    Other,
}

/// What most cells of each column hold in the first rows.
pub struct Glance<'a> {
    rows: Vec<Record<'a>>,
    columns: Vec<Content>,
}

/// How surely a column's name says that it holds each row's day.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Naming {
    Surely,
    Partly,
    Not,
}

/// The first date that a time follows, as a flag would join them.
pub fn pair(header: &Header, sample: &Records) -> Option<String> {
    let columns = Glance::new(header, sample, None).columns;
    let first = columns
        .windows(2)
        .position(|pair| pair == [Content::Date, Content::Clock])?;
    Some(quoted(header.flag(&[first, first + 1])))
}

fn content(cell: &str, format: Option<&DateFormat>) -> Content {
    match parse_value(cell, format).or_else(|| parse_value(cell, None)) {
        Some(Value::Stamp(stamp)) if stamp.time.unwrap_or(0) == 0 => Content::Date,
        Some(Value::Clock(..)) => Content::Clock,
        Some(Value::Number(numeral)) if is_hour(numeral) => Content::Hour,
        None if date::is_weekday(cell) => Content::Weekday,
        _ => Content::Other,
    }
}

fn naming(header: &Header, column: usize) -> Naming {
    let name = &header.folded[column];
    let words = || name.split(|c: char| !c.is_alphabetic());
    let is_of_the_record = ["updat", "creat", "modif", "birth"]
        .iter()
        .any(|word| name.contains(word));
    match &*words().collect::<String>() {
        "date" | "day" | "weekday" | "dayofweek" => Naming::Surely,
        _ if is_of_the_record => Naming::Not,
        _ if header.says_date(column) || words().any(|word| word == "day") => Naming::Partly,
        _ => Naming::Not,
    }
}

fn is_an_end(plan: &Plan, column: usize) -> bool {
    plan.ends.each().flatten().any(|&end| end == column)
}

fn flags(header: &Header, [start, end]: [Option<[usize; 2]>; 2]) -> String {
    let flag = |(flag, pair): (&str, Option<[usize; 2]>)| {
        Some(format!("{flag} {}", quoted(header.flag(&pair?))))
    };
    Vec::from_iter(
        [("--start", start), ("--end", end)]
            .into_iter()
            .filter_map(flag),
    )
    .join(" ")
}

impl<'a> Glance<'a> {
    pub fn new(header: &Header, sample: &'a Records, format: Option<&DateFormat>) -> Self {
        let rows = Vec::from_iter(sample.iter().filter(|row| row.line > header.line));
        let commonest = |column: usize| {
            let cells = rows
                .iter()
                .map(|row| row.cell(column))
                .filter(|cell| !words::is_missing(cell));
            let contents = Vec::from_iter(cells.take(50).map(|cell| content(cell, format)));
            let is_common = |own: &Content| {
                let count = contents.iter().filter(|other| *other == own).count();
                count > 0 && 2 * count >= contents.len()
            };
            let choices = [
                Content::Clock,
                Content::Date,
                Content::Weekday,
                Content::Hour,
            ];
            choices
                .into_iter()
                .find(is_common)
                .unwrap_or(Content::Other)
        };
        Self {
            columns: (0..header.names.len()).map(commonest).collect(),
            rows,
        }
    }

    /// The column of the start and that of the end, where each is a single one with this content.
    fn ends(&self, plan: &Plan, wanted: Content) -> [Option<usize>; 2] {
        let mut places = plan.ends.places();
        [(); 2].map(|()| match places.next()?[..] {
            [only] if self.columns[only] == wanted => Some(only),
            _ => None,
        })
    }

    /// The first of the columns beside an end that has this content and no other job.
    fn beside(&self, plan: &Plan, own: usize, wanted: Content) -> Option<usize> {
        let is_spare = |&column: &usize| {
            let is_length = |name: &str| {
                ["duration", "length", "elapsed"]
                    .iter()
                    .any(|word| name.contains(word))
            };
            self.columns.get(column) == Some(&wanted)
                && !is_an_end(plan, column)
                && !is_length(&plan.header.folded[column])
        };
        let [before, after] = [own.wrapping_sub(1), own + 1];
        let order = if wanted == Content::Date {
            [before, after]
        } else {
            [after, before]
        };
        order.into_iter().find(is_spare)
    }

    /// Refuses ends that are dates, if their times stand beside them.
    pub fn check_times(&self, plan: &Plan) -> Result<()> {
        let pairs = (self.ends(plan, Content::Date))
            .map(|own| Some([own?, self.beside(plan, own?, Content::Clock)?]));
        let has_two = matches!(pairs, [Some(start), Some(end)] if start[1] != end[1]);
        let is_its_time = |pair: &[usize; 2]| {
            !plan.used.contains(&pair[1])
                && (has_two || plan.header.folded[pair[1]].contains("time"))
        };
        let pairs = pairs.map(|pair| pair.filter(is_its_time));
        if let Some([_, time]) = pairs[0].or(pairs[1]) {
            bail!(
                "{} is a time of day beside an end that is only a date. To read both, give {}. --as-is reads the dates alone",
                plan.describe(self.rows[0], &[time]),
                flags(&plan.header, pairs)
            );
        }
        Ok(())
    }

    /// None if the ends are no times of day, or if the flags part the days or keep one.
    pub fn days(&self, plan: &Plan) -> Days {
        let (header, clocks) = (&plan.header, self.ends(plan, Content::Clock));
        let hour = self.ends(plan, Content::Hour)[0].filter(|_| header.sequence_column().is_none());
        let Some(start) = clocks[0].or(hour) else {
            return Days::default();
        };
        let holds_days = |&column: &usize| {
            let is_day = matches!(self.columns[column], Content::Date | Content::Weekday);

            match naming(header, column) {
                _ if is_an_end(plan, column) || plan.weight == Some(column) => false,
                Naming::Surely => true,
                Naming::Partly => is_day,
                Naming::Not => is_day && hour.is_none(),
            }
        };
        let mut columns = Vec::from_iter((0..self.columns.len()).filter(holds_days));
        if columns
            .iter()
            .any(|&it| plan.group.contains(&it) || plan.filter.keeps_one_text(it))
        {
            return Days::default();
        }
        let surest = columns.iter().map(|&it| naming(header, it)).min();
        columns.retain(|&it| Some(naming(header, it)) == surest);
        columns.sort_by_key(|&it| {
            (
                self.columns[it] != Content::Date,
                it > start,
                it.abs_diff(start),
            )
        });
        // Each end may have a date of its own, on the same side.
        let own_dates = match clocks.map(|own| own.zip(self.beside(plan, own?, Content::Date))) {
            [Some((start, first)), Some((end, second))] if (first < start) == (second < end) => {
                Some([first, second])
            }
            _ => None,
        };
        let watch = |[first, second]: [usize; 2]| {
            let pairs = [Some([first, start]), clocks[1].map(|end| [second, end])];
            let can_join = hour.is_none() && self.columns[first] == Content::Date;
            Watched {
                columns: Vec::from_iter(
                    [first]
                        .into_iter()
                        .chain((second != first).then_some(second)),
                ),
                join: can_join.then(|| flags(header, pairs)),
            }
        };
        let all = own_dates
            .into_iter()
            .chain(columns.into_iter().map(|it| [it; 2]));
        Days {
            watched: all.map(watch).collect(),
        }
    }
}
