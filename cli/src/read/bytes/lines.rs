//! Cuts text into chunks of whole lines.

use std::io::Read;
use std::mem;

use anyhow::{Context, Result, bail};
use memchr::{memchr, memchr_iter, memchr2, memrchr2};

use crate::messages::place;

pub const LONGEST_LINE: usize = 16 << 20;

/// Whole lines, each ending in `\n` whatever it ended in before.
#[derive(Default)]
pub struct Chunk {
    pub text: Vec<u8>,
    pub first_line: u64,
    pub lines: usize,
    /// Whether the file ends here, and its last line end was added.
    pub lacked_its_end: bool,
}

impl Chunk {
    pub fn new(text: Vec<u8>, first_line: u64) -> Self {
        let lines = count_lines(&text) as usize;
        Self {
            text,
            first_line,
            lines,
            ..Self::default()
        }
    }
}

pub struct Lines {
    reader: Box<dyn Read + Send>,
    first_bytes: usize,
    /// The start of a line whose end has not been read.
    rest: Vec<u8>,
    next_line: u64,
    /// Whether the last chunk ended in `\r`, which a `\n` may yet complete.
    after_return: bool,
    ended: bool,
}

impl Lines {
    pub fn new(reader: Box<dyn Read + Send>, first_bytes: usize) -> Self {
        Self {
            reader,
            first_bytes,
            rest: Vec::new(),
            next_line: 1,
            after_return: false,
            ended: false,
        }
    }

    pub fn next_chunk(&mut self, file: &str) -> Result<Option<Chunk>> {
        let mut text = mem::take(&mut self.rest);
        // The first chunk must show the format. Smaller ones stay in the cache while they are parsed.
        let bytes = match self.next_line {
            1 => self.first_bytes,
            _ => self.first_bytes.div_ceil(4),
        };
        while !self.ended {
            let known = text.len();
            text.reserve(bytes);
            let read = self
                .reader
                .by_ref()
                .take(bytes as u64)
                .read_to_end(&mut text);
            self.ended = read.with_context(|| format!("cannot read {file}"))? < bytes;

            let fresh = &text[known..];
            if known + memchr2(b'\n', b'\r', fresh).unwrap_or(fresh.len()) > LONGEST_LINE {
                bail!(
                    "{}: the line is longer than 16 MiB",
                    place(file, self.next_line)
                );
            }
            if let Some(last) = memrchr2(b'\n', b'\r', fresh).filter(|_| !self.ended) {
                self.rest = text.split_off(known + last + 1);
                break;
            }
        }
        if text.is_empty() {
            return Ok(None);
        }
        let lacked_its_end = !matches!(text.last(), Some(b'\n' | b'\r'));
        if lacked_its_end {
            text.push(b'\n');
        }
        self.unify_line_ends(&mut text);
        let chunk = Chunk::new(text, self.next_line);
        self.next_line += chunk.lines as u64;
        Ok(Some(Chunk {
            lacked_its_end,
            ..chunk
        }))
    }

    fn unify_line_ends(&mut self, text: &mut Vec<u8>) {
        if self.after_return || memchr(b'\r', text).is_some() {
            text.retain_mut(|byte| {
                let completes_return = self.after_return && *byte == b'\n';
                self.after_return = *byte == b'\r';
                if self.after_return {
                    *byte = b'\n';
                }
                !completes_return
            });
        }
    }
}

pub fn count_lines(text: &[u8]) -> u64 {
    memchr_iter(b'\n', text).count() as u64
}

/// The lines of a chunk, without their ends.
pub fn split(text: &[u8]) -> impl Iterator<Item = &[u8]> {
    let mut start = 0;
    memchr_iter(b'\n', text).map(move |end| &text[mem::replace(&mut start, end + 1)..end])
}

#[cfg(test)]
mod tests {
    use std::io;

    use super::*;

    #[test]
    fn every_chunk_size_gives_the_same_lines() {
        let text = b"one\r\n\r\nthree\rfour\n\nsix\r\nseven";
        for chunk_bytes in 1..=text.len() + 1 {
            let mut lines = Lines::new(Box::new(&text[..]), chunk_bytes);
            let mut all = Vec::new();
            while let Some(chunk) = lines.next_chunk("a").unwrap() {
                assert_eq!(chunk.first_line, count_lines(&all) + 1);
                all.extend(chunk.text);
            }
            assert_eq!(all, b"one\n\nthree\nfour\n\nsix\nseven\n");
        }
    }

    #[test]
    fn the_longest_line_passes_and_an_endless_one_is_refused() {
        let longest = io::repeat(b'x').take(LONGEST_LINE as u64);
        let text = longest.chain(&b"\r\n"[..]).chain(io::repeat(b'x'));
        let mut lines = Lines::new(Box::new(text), 1 << 20);
        assert_eq!(
            lines.next_chunk("a").unwrap().unwrap().text.len(),
            LONGEST_LINE + 1
        );
        let error = lines.next_chunk("a").err().unwrap();
        assert_eq!(
            error.to_string(),
            "a, line 2: the line is longer than 16 MiB"
        );
    }
}
