//! How computed cells are written.

use jiff::tz::TimeZone;
use zipseg_jobs::{Axis, Span, border};

use super::{keys, time};
use crate::understand::text;

#[derive(Clone, Copy)]
pub struct Style {
    pub axis: Axis,
    /// CSV with a header, or else tabs as in BED.
    pub is_table: bool,
    /// Whether text goes unguarded into CSV.
    pub raw: bool,
    /// The clocks by which times are printed, if not those of UTC.
    pub zone: Option<&'static TimeZone>,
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

    /// Appends each cell of a name, and a separator after it.
    pub fn push_name(self, separator: u8, line: &mut Vec<u8>, name: &[u8]) {
        if !self.is_table {
            return line.extend(name.iter().chain([&separator]));
        }
        for cell in name.split(|&byte| byte == text::JOINT) {
            text::push_cell(line, &String::from_utf8_lossy(cell), separator, self.raw);
            line.push(separator);
        }
    }

    /// The keys that are printed as the start and the end. An unbounded end has none.
    #[inline]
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

    #[inline]
    pub fn push_key(self, line: &mut Vec<u8>, key: Option<i128>) {
        match (key, self.axis, self.zone) {
            (
                Some(key),
                Axis::Time {
                    nanos_per_key,
                    utc: true,
                },
                Some(zone),
            ) => time::push_local(line, key * i128::from(nanos_per_key), zone),
            (Some(key), ..) => keys::push(self.axis, line, key),
            (None, ..) => line.extend_from_slice(self.absent()),
        }
    }
}
