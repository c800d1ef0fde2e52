//! Splits lines into cells. The csv crates allow no space before a quote, and let a stray quote
//! swallow every row up to the next one.

use std::ops::Range;

use memchr::{memchr, memchr_iter, memchr2};

use super::Dialect;
use super::record::{Place, Records};
use crate::read::bytes::lines::{Chunk, LONGEST_LINE, count_lines};
use crate::read::bytes::workbook;

pub struct Split {
    pub records: Records,
    /// From the first record whose quotes are not closed, or not closed where a cell ends.
    pub rest: Vec<u8>,
    pub rest_line: u64,
    pub has_stray_quote: bool,
}

enum Unfinished {
    Open,
    Stray,
}

struct Splitter<'a> {
    text: &'a [u8],
    delimiter: u8,
    /// The tabs of a whole row, where a quote may be text. Programs that write tabs often quote nothing.
    tabs: Option<usize>,
    ends_the_file: bool,
    /// The cells that are no plain part of the text. They are placed as if they followed it.
    unescaped: Vec<u8>,
    /// The line ends passed inside quotes.
    inner_lines: u64,
}

/// The text is empty or ends in a line end.
pub fn split(chunk: Chunk, dialect: Dialect, ends_the_file: bool) -> Split {
    let Chunk {
        mut text,
        first_line,
        lines,
        ..
    } = chunk;
    let Dialect { delimiter, width } = dialect;
    let mut splitter = Splitter {
        text: &text,
        delimiter,
        tabs: width
            .filter(|&width| width > 1 && delimiter == b'\t')
            .map(|width| width - 1),
        ends_the_file,
        unescaped: Vec::new(),
        inner_lines: 0,
    };
    let mut cells = Vec::with_capacity(lines.saturating_mul(width.unwrap_or(1)).min(text.len()));
    let mut places = Vec::with_capacity(lines);
    let (mut at, mut line, mut has_stray_quote) = (0, first_line, false);
    while at < text.len() {
        let first_cell = cells.len();
        match splitter.record(at, &mut cells) {
            Ok(next) => at = next,
            Err(unfinished) => {
                has_stray_quote = matches!(unfinished, Unfinished::Stray);
                cells.truncate(first_cell);
                break;
            }
        }
        places.push(Place {
            line,
            cells: first_cell..cells.len(),
        });
        // A sheet numbers its rows, however many lines their cells have.
        line += 1 + std::mem::take(&mut splitter.inner_lines)
            * u64::from(delimiter != workbook::DELIMITER);
    }
    let (rest, unescaped) = (text[at..].to_vec(), splitter.unescaped);
    text.extend(unescaped);
    Split {
        records: Records::new(text, cells, places),
        rest,
        rest_line: line,
        has_stray_quote,
    }
}

impl Splitter<'_> {
    /// Gives the start of the next record.
    #[inline]
    fn record(&mut self, mut at: usize, cells: &mut Vec<Range<u32>>) -> Result<usize, Unfinished> {
        // Files that were joined with `cat` have byte-order marks in the middle.
        while self.text[at..].starts_with("\u{feff}".as_bytes()) {
            at += "\u{feff}".len();
        }
        let start = at;
        loop {
            let (cell, end) = match self.text[at] {
                b'"' if self.is_text(start, at) => self.plain(at),
                b'"' => self.quoted(at)?,
                b' ' => self.after_spaces(at)?,
                _ => self.plain(at),
            };
            cells.push(cell.start as u32..cell.end as u32);
            at = end + 1;
            if self.text[end] == b'\n' {
                return Ok(at);
            }
        }
    }

    /// A cell, and the place of the delimiter or line end after it.
    #[inline]
    fn plain(&self, at: usize) -> (Range<usize>, usize) {
        // Most cells are too short for memchr to pay.
        let is_end = |byte: &u8| *byte == self.delimiter || *byte == b'\n';
        let end = at
            + self.text[at..]
                .iter()
                .position(is_end)
                .expect("the text ends in a line end");
        (at..end, end)
    }

    /// Whether a quote that its own cell does not close leaves whole rows if it is text.
    fn is_text(&self, record: usize, open: usize) -> bool {
        let Some(tabs) = self.tabs else { return false };
        let close = self.closing(open, b'"');
        if close.is_some_and(|close| close < self.plain(open).1) {
            return false;
        }
        let last = match close {
            Some(close) if self.text[self.plain(close + 1).0].trim_ascii().is_empty() => close,
            None if !self.ends_the_file && self.text.len() - open <= LONGEST_LINE => return false,
            // It quotes no cell, so its own line decides.
            _ => open,
        };
        let end = last + memchr(b'\n', &self.text[last..]).expect("the text ends in a line end");
        let is_whole = |line: &[u8]| line.is_empty() || memchr_iter(b'\t', line).count() == tabs;
        self.text[record..end]
            .split(|&byte| byte == b'\n')
            .all(is_whole)
    }

    /// A quote after spaces counts only if it is closed on its line, where the cell ends.
    fn after_spaces(&mut self, at: usize) -> Result<(Range<usize>, usize), Unfinished> {
        let quote = at
            + self.text[at..]
                .iter()
                .take_while(|&&byte| byte == b' ')
                .count();
        let is_quoted = self.text[quote] == b'"'
            && self
                .closing(quote, b'\n')
                .is_some_and(|close| self.text[self.plain(close + 1).0].trim_ascii().is_empty());
        if is_quoted {
            self.quoted(quote)
        } else {
            Ok(self.plain(at))
        }
    }

    /// The quote that closes the one at `open`, unless the byte `limit` comes first.
    fn closing(&self, open: usize, limit: u8) -> Option<usize> {
        let mut at = open + 1;
        loop {
            at += memchr2(b'"', limit, &self.text[at..])?;
            match self.text[at..] {
                [b'"', b'"', ..] => at += 2,
                [b'"', ..] => return Some(at),
                _ => return None,
            }
        }
    }

    fn quoted(&mut self, open: usize) -> Result<(Range<usize>, usize), Unfinished> {
        let on_its_line = self.closing(open, b'\n');
        let close = on_its_line
            .or_else(|| self.closing(open, b'"'))
            .ok_or(Unfinished::Open)?;
        let (inside, (tail, end)) = (&self.text[open + 1..close], self.plain(close + 1));
        let tail = self.text[tail].trim_ascii_end();
        if on_its_line.is_none() {
            if !tail.is_empty() {
                return Err(Unfinished::Stray);
            }
            self.inner_lines += count_lines(inside);
        }
        if tail.is_empty() && memchr(b'"', inside).is_none() {
            return Ok((open + 1..close, end));
        }
        let start = self.text.len() + self.unescaped.len();
        let mut is_second = true;
        self.unescaped.extend(inside.iter().filter(|&&byte| {
            is_second ^= byte == b'"';
            byte != b'"' || is_second
        }));
        self.unescaped.extend_from_slice(tail);
        Ok((start..self.text.len() + self.unescaped.len(), end))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::understand::text::push_cell;

    fn cells(text: &[u8]) -> Vec<(u64, Vec<String>)> {
        let Split { records, rest, .. } = split(
            Chunk::new(text.into(), 1),
            Dialect {
                delimiter: b',',
                width: None,
            },
            true,
        );
        assert_eq!(rest, b"");
        records
            .iter()
            .map(|row| (row.line, row.cells().map(str::to_owned).collect()))
            .collect()
    }

    #[test]
    fn printed_cells_read_back() {
        let mut rng = fastrand::Rng::with_seed(1);
        for _ in 0..2000 {
            let (mut text, mut expected) = (Vec::new(), Vec::new());
            for _ in 0..3 {
                let line = 1 + count_lines(&text);
                let mut row = vec!["x".to_owned()];
                text.push(b'x');
                for _ in 0..rng.usize(..4) {
                    let cell: String = (0..rng.usize(..5))
                        .map(|_| rng.choice(['a', 'é', ',', '"', '\n', ' ']).unwrap())
                        .collect();
                    text.push(b',');
                    if rng.bool() && !cell.contains('\n') {
                        text.push(b' ');
                    }
                    push_cell(&mut text, &cell, b',', true);
                    row.push(cell.trim().into());
                }
                text.push(b'\n');
                expected.push((line, row));
            }
            assert_eq!(cells(&text), expected);
        }
    }

    #[test]
    fn a_quote_that_does_not_enclose_its_cell_is_text() {
        let row = ["5\" nail", "\"big\" one", "ab", "\"open"].map(str::to_owned);
        assert_eq!(
            cells(b"5\" nail, \"big\" one,\"a\"b, \"open\n"),
            [(1, row.into())]
        );
    }
}
