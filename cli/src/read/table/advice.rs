//! What the first rows show about the way in which a table is being read.

use anyhow::{Error, Result, anyhow, bail};

use super::clues::{Clue, Clues};
use super::halves;
use super::header::{Ends, Header, POINT_COLUMN};
use super::plan::{Plan, joined};
use crate::messages::{console, quoted, rows};
use crate::read::bytes::Input;
use crate::read::genome;
use crate::read::needs::Role;
use crate::read::options::Format;
use crate::read::records::{Record, Records};
use crate::understand::value::{self, Value};

/// Adds the likely reason to the error for a column that is not in the header.
pub fn explain(error: Error, input: &Input, header: &Header, sample: &Records) -> Error {
    let here = header.place(input.name(), header.line.max(1));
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
    let hint = match genome::apparent_format(input.head()).filter(|&format| format != Format::Table && !input.is_sheet()) {
        _ if header.line == 0 => String::new(),
        Some(format) => format!(". If the file is {}, add --format {}. If it is a table with no header, add --no-header", format.name(), format.name().to_lowercase()),
        None if is_aligned => {
            ". The columns seem to be aligned with spaces. Export the table as CSV, or if no cell holds a space, convert it with awk -v OFS=, '{$1=$1} 1'".into()
        }
        None if is_odd => ". The header is not UTF-8, so name its encoding with --encoding".into(),
        None if values >= header.named().min(2) => ". If the table has no header, add --no-header and give columns by number".into(),
        None => halves::pair(header, sample).map_or(String::new(), |pair| format!(". Columns can be joined, as in {pair}")),
    };
    anyhow!("{here}: {error}{hint}")
}

/// Refuses data above the header, and warns of what is likely to be misread.
pub fn check(plan: &Plan, sample: &Records) -> Result<()> {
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
            header.place(file, header.line)
        ));
    }
    if header.has_row_names {
        console::note(format_args!(
            "{}: the header is one cell shorter than the rows, so their first cell is read as a row's name",
            header.place(file, header.line)
        ));
    }
    if plan.role == Role::Queries && plan.ends.second().is_some() && header.has(POINT_COLUMN) {
        console::warn(format_args!(
            "{file} has starts and ends, so its column \"at\" is not used"
        ));
    }
    Ok(())
}

/// The column in which Slurm lists each job, and then its steps as `7.batch` and `7.0`.
pub fn column_of_jobs(plan: &Plan, sample: &Records) -> Option<usize> {
    let is_named = |name: &String| name.replace([' ', '_'], "").starts_with("jobid");
    let is_step =
        |cell: &str| cell.starts_with(|c: char| c.is_ascii_digit()) && cell.ends_with(".batch");
    let named = plan.header.folded.iter().position(is_named);
    let column = named.or_else(|| sample.iter().find_map(|row| row.cells().position(is_step)));
    column.filter(|column| {
        plan.role == Role::Intervals
            && *column < plan.header.names.len()
            && !plan.group.contains(column)
    })
}

/// Warns of what only all rows together show.
pub fn warn_of_survey(plan: &Plan, clues: &Clues) {
    let all_ends_are = |other| {
        clues
            .witness(Clue::NumberEnd)
            .filter(|_| clues.witness(other).is_none() && plan.header.sequence_column().is_none())
    };
    let says_when = |&column: &usize| {
        ["date", "time"]
            .iter()
            .any(|word| plan.header.folded[column].contains(word))
    };
    let count = clues.count(Clue::NumberEnd);
    if let Some(cell) = all_ends_are(Clue::NoPackedDate) {
        console::warn(format_args!(
            "{cell} is read as a number, but all {count} ends look like dates. If they are, add --date-format %Y%m%d"
        ));
    } else if let Some(cell) =
        all_ends_are(Clue::NoSpreadsheetDay).filter(|_| plan.ends.start().iter().any(says_when))
    {
        console::warn(format_args!(
            "{cell} is read as a number, but all {count} ends look like days as a spreadsheet counts them. If they are, add --date-format excel"
        ));
    }
    if let (Some(step), Some(_), Some(column)) = (
        clues.witness(Clue::JobStep),
        clues.witness(Clue::WholeJob),
        plan.watched.jobs,
    ) {
        console::warn(format_args!(
            "{step} is a step of a job. Steps count as jobs do, in {}. To count each job once, add --where-not {}",
            rows(clues.count(Clue::JobStep)),
            quoted(format!("{}=*.*", plan.header.names[column]))
        ));
    }
}
