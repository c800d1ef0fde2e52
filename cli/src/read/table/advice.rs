//! What the first rows show about the way in which a table is being read.

use anyhow::{Error, Result, anyhow, bail};

use super::clues::{Clue, Clues};
use super::glance;
use super::header::{Ends, Header, POINT_COLUMN};
use super::plan::{Plan, joined};
use crate::messages::{console, quoted};
use crate::read::bytes::Input;
use crate::read::genome;
use crate::read::needs::Role;
use crate::read::options::Format;
use crate::read::records::{Record, Records};
use crate::understand::spelling::parse_value;
use crate::understand::words;

/// Adds the likely reason to the error for a column that is not in the header.
pub fn explain(error: Error, input: &Input, header: &Header, sample: &Records) -> Error {
    let here = header.place(input.name(), header.line.max(1));
    let is_aligned = header.named() == 1
        && sample
            .iter()
            .take(3)
            .all(|row| row.cell(0).split_whitespace().count() > 1);
    let is_prose = header.named() == 1
        || !sample.iter().any(|row| {
            row.cells()
                .filter(|cell| parse_value(cell, None).is_some())
                .count()
                > 1
        });
    let values = header
        .names
        .iter()
        .filter(|name| parse_value(name, None).is_some())
        .count();
    let hint = match genome::apparent_format(input.head()).filter(|&format| format != Format::Table && !input.is_sheet()) {
        _ if header.line == 0 => String::new(),
        Some(format) => format!(". If the file is {}, add --format {}. If it is a table with no header, add --no-header", format.name(), format.name().to_lowercase()),
        None if input.is_sheet() && is_prose => ". If the table is on another sheet, name that with --sheet".into(),
        None if is_aligned && !input.is_sheet() => {
            ". The columns seem to be aligned with spaces. Export the table as CSV, or if no cell holds a space, convert it with awk -v OFS=, '{$1=$1} 1'".into()
        }
        None if input.decoding.is_transcoded() && !header.names.concat().is_ascii() => {
            format!(". If the header is not in {}, name its encoding with --encoding", input.decoding.name())
        }
        None if values >= header.named().min(2) => ". If the table has no header, add --no-header and give columns by number".into(),
        None => glance::pair(header, sample).map_or(String::new(), |pair| format!(". Columns can be joined, as in {pair}")),
    };
    anyhow!("{here}: {error}{hint}")
}

/// Refuses data above the header, and a header that looks like data.
pub fn check(plan: &Plan, sample: &Records) -> Result<()> {
    let (file, header) = (&plan.file, &plan.header);
    let read = |row: Record, columns: &[usize]| {
        parse_value(&joined(row, columns), plan.options.date_format.as_ref())
    };
    let is_data = |row: &Record| {
        let is_end = |columns: &Vec<usize>| {
            let cell = joined(*row, columns);
            read(*row, columns).is_some()
                || words::is_missing(&cell)
                || words::is_running(&cell, &plan.options.running)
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
            .all(|&column| parse_value(&header.names[column], None).is_some())
    };
    if header.line > 0 && plan.ends.each().all(is_value) && !plan.options.as_is {
        bail!(
            "{}: the header has numbers or dates, such as {}, as the names of the ends. If it is data, add --no-header and give columns by number. If it is the header, add --as-is",
            header.place(file, header.line),
            quoted(header.joined(plan.ends.start()))
        );
    }
    if header.has_row_names {
        console::note(format_args!(
            "{}: the header is one cell shorter than the rows, so their first cell is read as a row's name",
            header.place(file, header.line)
        ));
    }
    if plan.role == Role::Queries
        && plan.ends.second().is_some()
        && header.has(POINT_COLUMN)
        && plan.options.of_queries.flag().is_none()
    {
        console::warn(format_args!(
            "{file} has starts and ends, so its column \"at\" is not used"
        ));
    }
    Ok(())
}

/// Refuses ends that are all numbers, and yet all look like dates.
pub fn check_numbers(plan: &Plan, clues: &Clues) -> Result<()> {
    let formats = [
        (Clue::PackedDate, "%Y%m%d"),
        (Clue::PackedMinute, "%Y%m%d%H%M"),
        (Clue::PackedSecond, "%Y%m%d%H%M%S"),
    ];
    let packed = (formats.into_iter())
        .find_map(|(clue, format)| Some((clues.witness(clue)?, "dates", format)));
    let counted = || {
        let says_date = plan
            .ends
            .places()
            .flatten()
            .any(|&column| plan.header.says_date(column));
        let cell = clues
            .witness(Clue::NumberEnd)
            .filter(|_| says_date && clues.witness(Clue::NoSpreadsheetDay).is_none());
        Some((cell?, "days as a spreadsheet counts them", "excel"))
    };
    if let Some((cell, kind, format)) = packed
        .filter(|_| clues.witness(Clue::NoPackedDate).is_none())
        .or_else(counted)
    {
        bail!(
            "{cell} is a number, but all the ends look like {kind}. Add --date-format {format} if they are, or --as-is if they are numbers"
        );
    }
    Ok(())
}

/// Refuses dates whose last day is likely to be meant as included.
pub fn check_last_days(plan: &Plan, clues: &Clues) -> Result<()> {
    if let Some(cell) = clues
        .witness(Clue::SameDay)
        .filter(|_| !plan.options.closed)
    {
        bail!(
            "{cell} is the day on which the row starts, so it would cover nothing. Add --closed if rows include their last day, or --as-is if they do not"
        );
    }
    Ok(())
}
