//! The second stage, for tables: records of cells.

mod record;
mod repair;
mod split;

use anyhow::{Result, bail};

pub use self::record::{Record, Records};
use self::split::split;
use super::bytes::Input;
use super::bytes::lines::LONGEST_LINE;
use crate::messages::place;

/// The whole records among the first lines of a file.
pub fn sample(head: &[u8], lines: usize, delimiter: u8) -> Records {
    let end = memchr::memchr_iter(b'\n', head).take(lines).last();
    split(head[..end.map_or(0, |end| end + 1)].into(), 1, delimiter).records
}

/// Reads records chunk by chunk. It stays one chunk ahead, to know the last record.
pub struct Reader {
    delimiter: u8,
    /// A record with a quoted cell that goes on in the next chunk, and its line.
    open: Option<(Vec<u8>, u64)>,
    stray_quote_line: Option<u64>,
    ahead: Option<Result<Option<Records>>>,
}

impl Reader {
    pub fn new(delimiter: u8) -> Self {
        Self {
            delimiter,
            open: None,
            stray_quote_line: None,
            ahead: None,
        }
    }

    pub fn next(&mut self, input: &mut Input) -> Result<Option<Records>> {
        let Some(mut records) = self.ahead.take().unwrap_or_else(|| self.read(input))? else {
            return Ok(None);
        };
        let following = self.read(input);
        records.ends_the_file = matches!(following, Ok(None));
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
            let (text, line) = match (self.open.take(), input.next_chunk()?) {
                (None, None) => return Ok(None),
                (None, Some(chunk)) => (chunk.text, chunk.first_line),
                (Some((open, line)), _) if open.len() > LONGEST_LINE => {
                    bail!(
                        "{}: a quote is not closed within 16 MiB",
                        place(input.name(), line)
                    )
                }
                (Some((_, line)), None) => {
                    bail!("{}: a quote is never closed", place(input.name(), line))
                }
                (Some((open, line)), Some(chunk)) => ([open, chunk.text].concat(), line),
            };
            let split = split(text, line, self.delimiter);
            self.stray_quote_line = Some(split.rest_line).filter(|_| split.has_stray_quote);
            self.open = Some((split.rest, split.rest_line)).filter(|(rest, _)| !rest.is_empty());
            if !split.records.is_empty() {
                return Ok(Some(split.records));
            }
        }
    }
}
