//! How computed cells are written.

use crate::axis::Axis;
use crate::cell::text;
use crate::span::{Span, border};

#[derive(Clone, Copy)]
pub struct Style {
    pub axis: Axis,
    /// CSV with a header, or else tabs as in BED.
    pub is_table: bool,
    /// Whether text goes unguarded into CSV.
    pub raw: bool,
    /// Closed intervals of integers or dates give closed stretches, such as 1 to 4 and 5 to 9.
    pub includes_end: bool,
}

impl Style {
    pub fn separator(self) -> u8 {
        if self.is_table { b',' } else { b'\t' }
    }

    /// A cell with no value.
    pub fn absent(self) -> &'static [u8] {
        if self.is_table { b"" } else { b"." }
    }

    pub fn push_name(self, line: &mut Vec<u8>, name: &[u8]) {
        match self.is_table {
            true => text::push_cell(line, &String::from_utf8_lossy(name), b',', self.raw),
            false => line.extend_from_slice(name),
        }
    }

    /// The keys that are printed as the start and the end. An unbounded end has none.
    pub fn ends(self, span: Span) -> [Option<i128>; 2] {
        let [start, end] = [span.start(), span.end()].map(border);
        if !self.axis.is_countable() {
            return [start, end].map(|key| key.map(i128::from));
        }
        let first = Some(span.first()).filter(|_| start.is_some() || self.axis == Axis::Position);
        [
            first,
            end.map(|_| span.after() - i128::from(self.includes_end)),
        ]
    }

    pub fn push_key(self, line: &mut Vec<u8>, key: Option<i128>) {
        match key {
            Some(key) => self.axis.push(line, key),
            None => line.extend_from_slice(self.absent()),
        }
    }
}
