//! Finds the header and the delimiter: the first row that names the columns, however it is split.

use std::cmp::Reverse;
use std::collections::BTreeSet;

use anyhow::{Context, Result};

use super::header::{self, Header};
use crate::read::needs::{Needs, Role};
use crate::read::options::Options;
use crate::read::records::{self, Record, Records};
use crate::understand::value::Value;

/// A header with one column splits the same on all of them. It gets the first, which cuts no
/// number or date in two.
const DELIMITERS: [u8; 4] = [b'\t', b',', b';', b'|'];
const LINES_SEARCHED: usize = 1000;

/// The first records, split as the header is.
pub fn sample(head: &[u8], delimiter: u8) -> Records {
    records::sample(head, LINES_SEARCHED, delimiter)
}

/// Whether the first lines hold a header. A comment counts only if `--start` names a column of it.
pub fn has_header(head: &[u8], role: Role, options: &Options) -> bool {
    let choices = header::choices(role, options);
    candidates(head).any(|row| {
        row.choose(&choices).is_some()
            && (options.start.is_some() || !row.names[0].starts_with('#'))
    })
}

/// If no row is the header, this gives the nearest miss, which makes the best message.
pub fn find(file: &str, head: &[u8], needs: Needs, options: &Options) -> Result<Header> {
    if options.no_header {
        return Ok(numbered(head, options));
    }
    let choices = header::choices(needs.role, options);
    let rank = |row: &Header| {
        let others = (options.group.iter().map(String::as_str))
            .chain(needs.weight_column())
            .filter(|name| row.has(name))
            .count();
        let fit = match row.choose(&choices) {
            Some(_) => (true, others, 0),
            None => (
                false,
                others + choices[0].each().filter(|name| row.has_all(name)).count(),
                row.named(),
            ),
        };
        (Reverse(fit), row.line, Reverse(row.names.len()))
    };
    let header = candidates(head).min_by_key(rank);
    let mut header =
        header.with_context(|| format!("{file} is empty, but a table needs a header"))?;
    if has_row_names(&header, &sample(head, header.delimiter)) {
        header.names.insert(0, String::new());
        header.folded.insert(0, String::new());
        header.has_row_names = true;
    }
    Ok(header)
}

fn candidates(head: &[u8]) -> impl Iterator<Item = Header> {
    DELIMITERS.into_iter().flat_map(move |delimiter| {
        let header = |row: Record| {
            Header::new(
                row.line,
                delimiter,
                row.cells().map(str::to_owned).collect(),
            )
        };
        sample(head, delimiter)
            .iter()
            .map(header)
            .collect::<Vec<_>>()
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
fn numbered(head: &[u8], options: &Options) -> Header {
    let header = |delimiter| {
        let rows = sample(head, delimiter);
        let is_value = |cell: &&str| Value::parse(cell, options.date_format.as_ref()).is_some();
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
    let headers = [b'\t', b';', b'|', b','].into_iter().map(header);
    headers
        .min_by_key(|(fit, header)| (*fit, header.names.len() == 1))
        .expect("there are delimiters")
        .1
}
