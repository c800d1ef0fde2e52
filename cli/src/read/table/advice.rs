//! What the first rows show about the way in which a table is being read.

use anyhow::{Error, Result, anyhow, bail};

use super::header::{Ends, Header, POINT_COLUMN};
use super::plan::{Plan, joined};
use crate::messages::{console, place, quoted};
use crate::read::bytes::Input;
use crate::read::genome;
use crate::read::needs::Role;
use crate::read::options::Format;
use crate::read::records::{Record, Records};
use crate::understand::value::{self, Value};

/// Adds the likely reason to the error for a column that is not in the header.
pub fn explain(error: Error, input: &Input, header: &Header, sample: &Records) -> Error {
    let here = place(input.name(), header.line.max(1));
    let is_aligned = header.named() == 1
        && sample
            .iter()
            .take(3)
            .all(|row| row.cell(0).split_whitespace().count() > 1);
    let is_odd = sample
        .iter()
        .any(|row| row.line == header.line && row.odd_cells().next().is_some());
    let values = header
        .names
        .iter()
        .filter(|name| Value::parse(name, None).is_some())
        .count();
    let hint = match genome::apparent_format(input.head()).filter(|&format| format != Format::Table) {
        _ if header.line == 0 => String::new(),
        Some(format) => format!(". If the file is {}, add --format {}. If it is a table with no header, add --no-header", format.name(), format.name().to_lowercase()),
        None if is_aligned => {
            ". The columns seem to be aligned with spaces. Export the table as CSV, or if no cell holds a space, convert it with awk -v OFS=, '{$1=$1} 1'".into()
        }
        None if is_odd => ". The header is not UTF-8, so name its encoding with --encoding".into(),
        None if values >= header.named().min(2) => ". If the table has no header, add --no-header and give columns by number".into(),
        None => date_and_time_pair(header).map_or(String::new(), |pair| format!(". Columns can be joined, as in {pair}")),
    };
    anyhow!("{here}: {error}{hint}")
}

fn date_and_time_pair(header: &Header) -> Option<String> {
    let first = header
        .folded
        .windows(2)
        .position(|pair| pair[0].contains("date") && pair[1].contains("time"))?;
    Some(quoted(header.joined(&[first, first + 1])))
}

/// Refuses data above the header, and warns of what is likely to be misread. Gives whether a date's
/// times were left out, which makes other advice wrong.
pub fn check(plan: &Plan, sample: &Records, role: Role) -> Result<bool> {
    let (file, header) = (&plan.file, &plan.header);
    let read = |row: Record, columns: &[usize]| {
        Value::parse(&joined(row, columns), plan.options.date_format.as_ref())
    };
    let is_data = |row: &Record| {
        let is_end = |columns: &Vec<usize>| {
            let cell = joined(*row, columns);
            read(*row, columns).is_some()
                || value::is_missing(&cell)
                || value::is_running(&cell, &plan.options.running)
        };
        let has_its_width = row.len() == header.names.len() || row.width() == header.named();
        has_its_width
            && read(*row, plan.ends.start()).is_some()
            && match &plan.ends {
                Ends::Both(_, end) => is_end(end),
                Ends::Point(_) | Ends::StartAndLength(..) => true,
            }
    };
    if let Some(row) = sample
        .iter()
        .take_while(|row| row.line < header.line)
        .find(is_data)
    {
        bail!(
            "{}: this looks like data, but the header is on line {}. Move the header to the top, or remove the rows above it. If there is no header, add --no-header",
            plan.place(row),
            header.line
        );
    }
    let is_value = |columns: &Vec<usize>| {
        columns
            .iter()
            .all(|&column| Value::parse(&header.names[column], None).is_some())
    };
    if header.line > 0 && plan.ends.each().all(is_value) {
        console::warn(format_args!(
            "{}: 1 row of numbers or dates is taken for the header. If it is data, add --no-header",
            place(file, header.line)
        ));
    }
    if header.has_row_names {
        console::note(format_args!(
            "{}: the header is one cell shorter than the rows, so their first cell is read as a row's name",
            place(file, header.line)
        ));
    }
    if role == Role::Queries && plan.ends.second().is_some() && header.has(POINT_COLUMN) {
        console::warn(format_args!(
            "{file} has starts and ends, so its column \"at\" is not used"
        ));
    }
    Ok(warn_of_halves(plan, sample))
}

#[derive(Clone, Copy, PartialEq)]
enum Half {
    Date,
    Time,
}

/// Warns if an end is a date whose time stands beside it, or a time whose date does.
fn warn_of_halves(plan: &Plan, sample: &Records) -> bool {
    let rows = sample
        .iter()
        .filter(|row| row.line > plan.header.line)
        .take(50);
    let half = |column: usize| {
        let mut halves = rows.clone().filter_map(|row| {
            match Value::parse(row.cell(column), plan.options.date_format.as_ref())? {
                Value::Stamp(stamp) if stamp.time.is_none() => Some(Some(Half::Date)),
                Value::Clock(_) => Some(Some(Half::Time)),
                _ => Some(None),
            }
        });
        let first = halves.next()??;
        halves.all(|half| half == Some(first)).then_some(first)
    };
    let is_free = |column: &usize| {
        let is_length = |name: &String| {
            ["duration", "length", "elapsed"]
                .iter()
                .any(|word| name.contains(word))
        };
        !plan.used.contains(column)
            && plan
                .header
                .folded
                .get(*column)
                .is_some_and(|name| !is_length(name))
    };
    let pair = |columns: &[usize]| {
        let &[own] = columns else { return None };
        let (before, after) = (own.checked_sub(1), Some(own + 1));
        let other = |neighbours: [Option<usize>; 2], kind| {
            neighbours
                .into_iter()
                .flatten()
                .filter(is_free)
                .find(|&column| half(column) == Some(kind))
        };
        match half(own)? {
            Half::Date => Some([own, other([after, before], Half::Time)?]),
            Half::Time => Some([other([before, after], Half::Date)?, own]),
        }
    };
    let start = pair(plan.ends.start());
    let end = match &plan.ends {
        // One date may serve a start and an end that are both times.
        Ends::Both(_, end) => pair(end).or_else(|| {
            Some([start?[0], end[0]]).filter(|_| end.len() == 1 && half(end[0]) == Some(Half::Time))
        }),
        Ends::Point(_) | Ends::StartAndLength(..) => None,
    };
    let flags: Vec<String> = [("--start", start), ("--end", end)]
        .into_iter()
        .filter_map(|(flag, pair)| Some(format!("{flag} {}", quoted(plan.header.joined(&pair?)))))
        .collect();
    if let Some(first) = rows.clone().next().filter(|_| !flags.is_empty()) {
        console::warn(format_args!(
            "{}: dates and their times stand in separate columns, and only one of them is read in each row. To read both, give {}",
            plan.place(first),
            flags.join(" ")
        ));
    }
    !flags.is_empty()
}
