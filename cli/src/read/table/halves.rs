//! Dates and their times that stand in separate columns.

use super::header::{Ends, Header};
use super::plan::Plan;
use crate::messages::{console, quoted};
use crate::read::records::{Record, Records};
use crate::understand::date_format::DateFormat;
use crate::understand::value::Value;

#[derive(Clone, Copy, PartialEq)]
enum Half {
    Date,
    Time,
}

/// What each column holds in the first rows, if it is one half alone.
pub struct Halves<'a> {
    rows: Vec<Record<'a>>,
    columns: Vec<Option<Half>>,
}

/// The first date that a time follows, as a flag would join them.
pub fn pair(header: &Header, sample: &Records) -> Option<String> {
    let columns = Halves::new(header, sample, None).columns;
    let first = columns
        .windows(2)
        .position(|pair| pair == [Some(Half::Date), Some(Half::Time)])?;
    Some(quoted(header.joined(&[first, first + 1])))
}

impl<'a> Halves<'a> {
    pub fn new(header: &Header, sample: &'a Records, format: Option<&DateFormat>) -> Self {
        let rows: Vec<_> = sample
            .iter()
            .filter(|row| row.line > header.line)
            .take(50)
            .collect();
        let half = |column: usize| {
            let mut halves = rows.iter().filter_map(|row| {
                let cell = row.cell(column);
                match Value::parse(cell, format).or_else(|| Value::parse(cell, None))? {
                    Value::Stamp(stamp) if stamp.time.is_none() => Some(Some(Half::Date)),
                    Value::Clock(..) => Some(Some(Half::Time)),
                    _ => Some(None),
                }
            });
            let first = halves.next()??;
            halves.all(|half| half == Some(first)).then_some(first)
        };
        Self {
            columns: (0..header.names.len()).map(half).collect(),
            rows,
        }
    }

    fn is(&self, columns: &[usize], half: Half) -> bool {
        matches!(columns, &[only] if self.columns[only] == Some(half))
    }

    /// Whether a column holds this half, and is neither used nor one of lengths.
    fn is_spare(&self, plan: &Plan, column: usize, half: Half) -> bool {
        let is_length = |name: &str| {
            ["duration", "length", "elapsed"]
                .iter()
                .any(|word| name.contains(word))
        };
        self.columns.get(column) == Some(&Some(half))
            && !plan.used.contains(&column)
            && !is_length(&plan.header.folded[column])
    }

    /// The columns of dates that the starts may belong to, the likeliest first, each with a cell.
    pub fn days(&self, plan: &Plan) -> Vec<(usize, String)> {
        let has_a_day = plan
            .group
            .iter()
            .any(|&column| self.is(&[column], Half::Date));
        let mut columns = Vec::from_iter((0..self.columns.len()).filter(|&column| {
            !has_a_day
                && self.is(plan.ends.start(), Half::Time)
                && self.is_spare(plan, column, Half::Date)
        }));
        let start = plan.ends.start()[0];
        columns.sort_by_key(|&column| (column > start, column.abs_diff(start)));
        let first = |column| {
            self.rows
                .iter()
                .map(|row| row.cell(column))
                .find(|cell| !cell.is_empty())
        };
        columns
            .into_iter()
            .filter_map(|column| Some((column, first(column)?.into())))
            .collect()
    }

    /// Warns if an end is a date whose time stands beside it, or a time whose date does, or stands in
    /// the column `day`. Gives whether it has.
    pub fn warn(&self, plan: &Plan, day: Option<usize>) -> bool {
        let pair = |columns: &[usize]| {
            let &[own] = columns else { return None };
            let (before, after) = (own.checked_sub(1), Some(own + 1));
            let other = |neighbours: [Option<usize>; 2], half| {
                neighbours
                    .into_iter()
                    .flatten()
                    .find(|&column| self.is_spare(plan, column, half))
            };
            match self.columns[own]? {
                Half::Date => Some([own, other([after, before], Half::Time)?]),
                Half::Time => Some([other([before, after], Half::Date)?, own]),
            }
        };
        let start = pair(plan.ends.start()).or(day.map(|day| [day, plan.ends.start()[0]]));
        let end = match &plan.ends {
            // One date may serve a start and an end that are both times.
            Ends::Both(_, end) => {
                pair(end).or_else(|| Some([start?[0], end[0]]).filter(|_| self.is(end, Half::Time)))
            }
            Ends::Point(_) | Ends::StartAndLength(..) => None,
        };
        let flags: Vec<String> = [("--start", start), ("--end", end)]
            .into_iter()
            .filter_map(|(flag, pair)| {
                Some(format!("{flag} {}", quoted(plan.header.joined(&pair?))))
            })
            .collect();
        if let Some(&first) = self.rows.first().filter(|_| !flags.is_empty()) {
            console::warn(format_args!(
                "{}: dates and their times stand in separate columns, and only one of them is read in each row. To read both, give {}",
                plan.place(first),
                flags.join(" ")
            ));
        }
        !flags.is_empty()
    }
}
