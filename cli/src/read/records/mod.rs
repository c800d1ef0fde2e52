//! The second stage, for tables: records of cells.

mod record;
mod split;

use anyhow::{Result, bail, ensure};

pub use self::record::{Record, Records};
use self::split::split;
use super::bytes::Input;
use super::bytes::lines::{Chunk, LONGEST_LINE};
use crate::messages::place;

/// How the lines of a table are split.
#[derive(Clone, Copy)]
pub struct Dialect {
    pub delimiter: u8,
    /// The cells of a whole row, once the header is known.
    pub width: Option<usize>,
}

/// The whole records among the first lines of a file.
pub fn sample(head: &[u8], lines: usize, dialect: Dialect) -> Records {
    let end = memchr::memchr_iter(b'\n', head).take(lines).last();
    split(
        Chunk::new(head[..end.map_or(0, |end| end + 1)].into(), 1),
        dialect,
        true,
    )
    .records
}

/// Reads records chunk by chunk. It stays one chunk ahead, to know the last record.
pub struct Reader {
    dialect: Dialect,
    /// A record with a quoted cell that goes on in the next chunk.
    open: Vec<u8>,
    next_line: u64,
    stray_quote_line: Option<u64>,
    lacks_last_line_end: bool,
    ahead: Option<Result<Option<Records>>>,
}

impl Reader {
    pub fn new(dialect: Dialect) -> Self {
        Self {
            dialect,
            open: Vec::new(),
            next_line: 1,
            stray_quote_line: None,
            lacks_last_line_end: false,
            ahead: None,
        }
    }

    pub fn next(&mut self, input: &mut Input) -> Result<Option<Records>> {
        let Some(mut records) = self.ahead.take().unwrap_or_else(|| self.read(input))? else {
            return Ok(None);
        };
        let following = self.read(input);
        records.ends_the_file = matches!(following, Ok(None));
        records.lacks_last_line_end = self.lacks_last_line_end;
        self.ahead = Some(following);
        Ok(Some(records))
    }

    fn read(&mut self, input: &mut Input) -> Result<Option<Records>> {
        loop {
            if let Some(line) = self.stray_quote_line {
                bail!(
                    "{}: a quote is not closed where its cell ends",
                    place(input.name(), line)
                );
            }
            let (open, chunk) = (std::mem::take(&mut self.open), input.next_chunk()?);
            let is_last = chunk.is_none();
            self.lacks_last_line_end |= chunk.as_ref().is_some_and(|it| it.lacked_its_end);
            let chunk = match chunk {
                None if open.is_empty() => return Ok(None),
                None => Chunk::new(open, self.next_line),
                Some(chunk) if open.is_empty() => Chunk {
                    first_line: self.next_line,
                    ..chunk
                },
                Some(chunk) => Chunk::new([open, chunk.text].concat(), self.next_line),
            };
            let mut split = split(chunk, self.dialect, is_last);
            if input.decoding.is_transcoded() {
                split.records.find_replaced_cells();
            }
            self.stray_quote_line = Some(split.rest_line).filter(|_| split.has_stray_quote);
            (self.open, self.next_line) = (split.rest, split.rest_line);
            if split.records.is_empty() && !split.has_stray_quote {
                let here = || place(input.name(), self.next_line);
                ensure!(
                    self.open.len() <= LONGEST_LINE,
                    "{}: a quote is not closed within 16 MiB",
                    here()
                );
                ensure!(
                    self.open.is_empty() || !is_last,
                    "{}: a quote is never closed",
                    here()
                );
            }
            if !split.records.is_empty() {
                return Ok(Some(split.records));
            }
        }
    }
}
