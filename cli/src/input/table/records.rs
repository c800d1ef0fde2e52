//! Splits text into records and cells.

use std::mem;

use anyhow::{Result, bail};
use csv_core::{ReadRecordResult, ReaderBuilder};

use super::{decode, text};
use crate::error::place;
use crate::input::file::Input;
use crate::input::lines::{LONGEST_LINE, count_lines};

/// The records of one chunk.
#[derive(Default)]
pub struct Records {
    cells: String,
    /// Where each cell ends, counted from the start of its record.
    ends: Vec<usize>,
    records: Vec<Position>,
}

struct Position {
    line: u64,
    first_byte: usize,
    ends: std::ops::Range<usize>,
}

#[derive(Clone, Copy)]
pub struct Record<'a> {
    /// The line on which it starts.
    pub line: u64,
    text: &'a str,
    ends: &'a [usize],
}

impl Records {
    pub fn iter(&self) -> impl Iterator<Item = Record<'_>> {
        self.records.iter().map(|at| Record {
            line: at.line,
            text: &self.cells[at.first_byte..],
            ends: &self.ends[at.ends.clone()],
        })
    }
}

impl<'a> Record<'a> {
    pub fn len(self) -> usize {
        self.ends.len()
    }

    /// The number of cells up to the last that holds anything.
    pub fn width(self) -> usize {
        let last = (0..self.len()).rposition(|column| !self.cell(column).is_empty());
        last.map_or(0, |last| last + 1)
    }

    /// A trimmed cell, which is empty if the record is too short to have it.
    pub fn cell(self, column: usize) -> &'a str {
        text::trimmed(self.untrimmed(column))
    }

    pub fn cells(self) -> impl Iterator<Item = &'a str> {
        (0..self.len()).map(move |column| self.cell(column))
    }

    fn untrimmed(self, column: usize) -> &'a str {
        let Some(&end) = self.ends.get(column) else {
            return "";
        };
        &self.text[column.checked_sub(1).map_or(0, |before| self.ends[before])..end]
    }
}

/// What `split` made of some lines.
pub struct Split<'a> {
    pub records: Records,
    /// From the first record whose quotes are not closed, or not closed where a cell ends.
    pub rest: &'a str,
    pub rest_line: u64,
    has_stray_quote: bool,
}

pub fn split(mut rest: &str, mut line: u64, delimiter: u8) -> Split<'_> {
    let mut parser = ReaderBuilder::new().delimiter(delimiter).build();
    let (mut cells, mut ends, mut records) = (vec![0; rest.len()], Vec::new(), Vec::new());
    let (mut bytes_used, mut ends_used, mut has_stray_quote) = (0, 0, false);
    'records: loop {
        // The parser would skip these too, but then a record would not know its line.
        let after_blanks = rest.trim_start_matches(['\n', '\u{feff}']);
        line += count_lines(&rest.as_bytes()[..rest.len() - after_blanks.len()]);
        rest = after_blanks;

        let (mut read, mut byte, mut end) = (0, bytes_used, ends_used);
        loop {
            let input = &rest.as_bytes()[read..];
            if input.is_empty() {
                break 'records;
            }
            let step = parser.read_record(input, &mut cells[byte..], &mut ends[end..]);
            (read, byte, end) = (read + step.1, byte + step.2, end + step.3);
            match step.0 {
                ReadRecordResult::Record => break,
                ReadRecordResult::OutputEndsFull => ends.resize(2 * ends.len() + 64, 0),
                _ => break 'records,
            }
        }
        let lines = count_lines(&rest.as_bytes()[..read]);
        has_stray_quote = lines > 1
            && !is_well_quoted(&rest[..read], &cells[bytes_used..], &ends[ends_used..end]);
        if has_stray_quote {
            break;
        }
        records.push(Position {
            line,
            first_byte: bytes_used,
            ends: ends_used..end,
        });
        (rest, line, bytes_used, ends_used) = (&rest[read..], line + lines, byte, end);
    }
    cells.truncate(bytes_used);
    let cells = String::from_utf8(cells).expect("only ASCII was taken out");
    Split {
        records: Records {
            cells,
            ends,
            records,
        },
        rest,
        rest_line: line,
        has_stray_quote,
    }
}

/// Whether each cell that spans lines was quoted whole. The parser forgives a stray quote, and
/// would swallow every row up to the next one.
fn is_well_quoted(mut source: &str, cells: &[u8], ends: &[usize]) -> bool {
    let mut start = 0;
    let cells = ends
        .iter()
        .map(|&end| &cells[mem::replace(&mut start, end)..end]);
    cells.filter(|cell| cell.contains(&b'\n')).all(|cell| {
        let quoted = format!("\"{}\"", String::from_utf8_lossy(cell).replace('"', "\"\""));
        source
            .split_once(&quoted)
            .map(|(_, after)| source = after)
            .is_some()
    })
}

/// Reads records chunk by chunk.
pub struct RecordReader {
    delimiter: u8,
    /// A record with a quoted cell that goes on in the next chunk, and its line.
    open: Option<(String, u64)>,
    first_legacy_line: Option<u64>,
}

impl RecordReader {
    pub fn new(delimiter: u8) -> Self {
        Self {
            delimiter,
            open: None,
            first_legacy_line: None,
        }
    }

    /// The first line so far that was not UTF-8.
    pub fn first_legacy_line(&self) -> Option<u64> {
        self.first_legacy_line
    }

    pub fn next(&mut self, input: &mut Input) -> Result<Option<Records>> {
        let Some(chunk) = input.next_chunk()? else {
            match self.open {
                Some((_, line)) => bail!("{}: a quote is never closed", place(input.name(), line)),
                None => return Ok(None),
            }
        };
        let fresh = match String::from_utf8(chunk.text) {
            Ok(text) => text,
            Err(error) => self.decode_legacy(error.as_bytes(), chunk.first_line, input)?,
        };
        let (text, line) = match self.open.take() {
            Some((open, line)) => (open + &fresh, line),
            None => (fresh, chunk.first_line),
        };
        let Split {
            records,
            rest,
            rest_line,
            has_stray_quote,
        } = split(&text, line, self.delimiter);
        if has_stray_quote || rest.len() > LONGEST_LINE {
            let limit = if has_stray_quote {
                "where its cell ends"
            } else {
                "within 16 MiB"
            };
            bail!(
                "{}: a quote is not closed {limit}",
                place(input.name(), rest_line)
            );
        }
        self.open = (!rest.is_empty()).then(|| (rest.to_owned(), rest_line));
        Ok(Some(records))
    }

    fn decode_legacy(&mut self, bytes: &[u8], first_line: u64, input: &Input) -> Result<String> {
        if let Some(index) = decode::first_foreign_line(bytes) {
            bail!(
                "{}: the text is not UTF-8, and does not look like Windows-1252. Name its encoding, \
                 as in --encoding windows-1251, gbk, shift_jis or euc-kr",
                place(input.name(), first_line + index)
            );
        }
        let line = decode::first_legacy_line(bytes).map(|index| first_line + index);
        self.first_legacy_line = self.first_legacy_line.or(line);
        Ok(decode::repair(bytes))
    }
}
