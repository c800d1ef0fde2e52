//! Finds the header and the delimiter: the first row that names the columns, however it is split.

use std::cmp::Reverse;
use std::collections::BTreeSet;

use anyhow::{Context, Result};

use super::header::{self, Header};
use crate::read::bytes::{Input, workbook};
use crate::read::needs::{Needs, Role};
use crate::read::options::Options;
use crate::read::records::{self, Dialect, Record, Records};
use crate::understand::spelling::parse_value;

/// A header with one column splits the same on all of them. It gets the first, which cuts no
/// number or date in two.
const DELIMITERS: [u8; 4] = [b'\t', b',', b';', b'|'];
const LINES_SEARCHED: usize = 1000;

/// The first records, split as the header is.
pub fn sample(head: &[u8], header: &Header) -> Records {
    records::sample(head, LINES_SEARCHED, header.dialect())
}

fn split_at(head: &[u8], delimiter: u8) -> Records {
    records::sample(
        head,
        LINES_SEARCHED,
        Dialect {
            delimiter,
            width: None,
        },
    )
}

/// Whether the first lines hold a header. A comment counts only if `--start` names a column of it.
pub fn has_header(head: &[u8], role: Role, options: &Options) -> bool {
    let choices = header::choices(role, options);
    candidates(head, &DELIMITERS).any(|(row, _)| {
        row.choose(&choices).is_some()
            && (options.start.is_some() || !row.names[0].starts_with('#'))
    })
}

/// If no row is the header, this gives the nearest miss, which makes the best message.
pub fn find(input: &Input, needs: Needs, options: &Options) -> Result<Header> {
    let (file, head) = (input.name(), input.head());
    let delimiters = if input.is_sheet() {
        &[workbook::DELIMITER][..]
    } else {
        &DELIMITERS
    };
    if options.no_header {
        return Ok(numbered(head, delimiters, options));
    }
    let choices = header::choices(needs.role, options);
    let others = |row: &Header| {
        let names = options
            .group
            .iter()
            .map(String::as_str)
            .chain(needs.weight_column());
        names.filter(|name| row.has(name)).count()
    };
    let values = |row: &Header| {
        row.names
            .iter()
            .filter(|cell| parse_value(cell, options.date_format.as_ref()).is_some())
            .count()
    };
    let rows: Vec<_> = candidates(head, delimiters).collect();
    let fitting = rows
        .iter()
        .map(|(row, _)| row)
        .filter(|row| row.choose(&choices).is_some());
    let fitting =
        fitting.min_by_key(|row| (Reverse(others(row)), row.line, Reverse(row.names.len())));
    // Unlike a title, a header stands above values, with at most some rows of units between.
    let below = |index: usize| {
        for (before, (row, _)) in rows[index..].iter().zip(&rows[index + 1..]).take(3) {
            match values(row) {
                _ if before.1 => break,
                0 if row.names.len() == before.0.names.len() => {}
                count => return count.min(2),
            }
        }
        0
    };
    let rank = |&(index, (row, _)): &(usize, &(Header, bool))| {
        let found = others(row) + choices[0].each().filter(|name| row.has_all(name)).count();
        let below = below(index);
        let fit = (
            found * below,
            below * usize::from(values(row) == 0),
            found,
            row.named(),
        );
        (Reverse(fit), row.line, Reverse(row.names.len()))
    };
    let header = fitting
        .or_else(|| Some(&rows.iter().enumerate().min_by_key(rank)?.1.0))
        .cloned();
    let mut header =
        header.with_context(|| format!("{file} is empty, but a table needs a header"))?;
    // A name that is merged over several columns is the first one's.
    for merge in input.oddities.iter().flat_map(|it| &it.merges) {
        if (u64::from(merge.start.0)..=merge.end.0.into()).contains(&(header.line - 1)) {
            for names in [&mut header.names, &mut header.folded] {
                let covered = names
                    .iter_mut()
                    .take(merge.end.1 as usize + 1)
                    .skip(merge.start.1 as usize + 1);
                covered.for_each(String::clear);
            }
        }
    }
    if has_row_names(&header, &split_at(head, header.delimiter)) {
        header.names.insert(0, String::new());
        header.folded.insert(0, String::new());
        header.has_row_names = true;
    }
    Ok(header)
}

/// Each row as each delimiter splits it, and whether it is the last.
fn candidates(head: &[u8], delimiters: &[u8]) -> impl Iterator<Item = (Header, bool)> {
    delimiters.iter().flat_map(move |&delimiter| {
        let header = |row: Record| {
            Header::new(
                row.line,
                delimiter,
                row.cells().map(str::to_owned).collect(),
            )
        };
        let rows: Vec<_> = split_at(head, delimiter).iter().map(header).collect();
        let count = rows.len();
        rows.into_iter()
            .zip((1..).map(move |number| number == count))
    })
}

/// R writes a name before each row, and none above them. No two rows have the same.
fn has_row_names(header: &Header, sample: &Records) -> bool {
    let mut rows = sample
        .iter()
        .filter(|row| row.line > header.line && !row.cells().eq(&header.names));
    let (len, mut seen) = (header.names.len() + 1, BTreeSet::new());
    let is_named = |row: Record| row.len() == len && !row.cell(0).is_empty();
    let is_joined = sample
        .iter()
        .any(|row| row.line > header.line && row.cells().eq(&header.names));
    rows.clone().any(|row| row.width() == len)
        && rows.all(|row| is_named(row) && (seen.insert(row.cell(0)) || is_joined))
}

/// Without a header, the delimiter is the one that sets the most numbers and dates apart. A comma
/// comes last, since it may be a decimal mark.
fn numbered(head: &[u8], delimiters: &[u8], options: &Options) -> Header {
    let header = |&delimiter| {
        let rows = split_at(head, delimiter);
        let is_value = |cell: &&str| parse_value(cell, options.date_format.as_ref()).is_some();
        let values = rows
            .iter()
            .map(|row| row.cells().filter(is_value).count().min(2))
            .sum::<usize>();
        let width = rows.iter().map(Record::len).max().unwrap_or(2);
        (
            Reverse(values),
            Header::new(0, delimiter, (1..=width).map(|n| n.to_string()).collect()),
        )
    };
    (delimiters.iter().map(header))
        .min_by_key(|(fit, header)| (*fit, header.names.len() == 1, header.delimiter == b','))
        .expect("there are delimiters")
        .1
}
