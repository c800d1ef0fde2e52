//! Records and their cells.

use std::ops::Range;

use crate::understand::text;

/// The records of one chunk, without the blank ones.
#[derive(Default)]
pub struct Records {
    text: String,
    cells: Vec<Range<u32>>,
    places: Vec<Place>,
    /// The cells that did not decode, by their index.
    malformed: Vec<usize>,
    pub(super) ends_the_file: bool,
    pub(super) lacks_last_line_end: bool,
}

pub(super) struct Place {
    pub line: u64,
    pub cells: Range<usize>,
}

#[derive(Clone, Copy)]
pub struct Record<'a> {
    /// The line on which it starts.
    pub line: u64,
    pub is_last: bool,
    all: &'a Records,
    first_cell: usize,
    len: usize,
}

impl Records {
    pub(super) fn new(bytes: Vec<u8>, mut cells: Vec<Range<u32>>, mut places: Vec<Place>) -> Self {
        let mut malformed = Vec::new();
        let text = String::from_utf8(bytes).unwrap_or_else(|error| {
            let mut text = String::with_capacity(error.as_bytes().len());
            for (index, cell) in cells.iter_mut().enumerate() {
                let (start, bytes) = (
                    text.len(),
                    &error.as_bytes()[cell.start as usize..cell.end as usize],
                );
                if str::from_utf8(bytes).is_err() {
                    malformed.push(index);
                }
                text.push_str(&String::from_utf8_lossy(bytes));
                *cell = start as u32..text.len() as u32;
            }
            text
        });
        let mut records = Self {
            text,
            cells,
            malformed,
            ..Self::default()
        };
        let is_filled = |row: Record| !row.cell(0).is_empty() || row.width() > 0;
        places.retain(|place| is_filled(records.at(place)));
        records.places = places;
        records
    }

    /// For text that has come through a decoder, which marks what it could not read.
    pub(super) fn find_replaced_cells(&mut self) {
        if self.text.contains(char::REPLACEMENT_CHARACTER) {
            let is_replaced = |&index: &usize| {
                let Range { start, end } = self.cells[index];
                self.text[start as usize..end as usize].contains(char::REPLACEMENT_CHARACTER)
            };
            self.malformed = (0..self.cells.len()).filter(is_replaced).collect();
        }
    }

    /// How many there are, and the length of their text.
    pub fn size(&self) -> (usize, usize) {
        (self.places.len(), self.text.len())
    }

    pub fn is_empty(&self) -> bool {
        self.places.is_empty()
    }

    pub fn iter(&self) -> impl Iterator<Item = Record<'_>> + Clone {
        let last_line = self
            .places
            .last()
            .filter(|_| self.ends_the_file)
            .map(|last| last.line);
        self.places.iter().map(move |place| Record {
            is_last: Some(place.line) == last_line,
            ..self.at(place)
        })
    }

    fn at(&self, place: &Place) -> Record<'_> {
        Record {
            line: place.line,
            is_last: false,
            all: self,
            first_cell: place.cells.start,
            len: place.cells.len(),
        }
    }
}

impl<'a> Record<'a> {
    pub fn len(self) -> usize {
        self.len
    }

    /// The number of cells up to the last that holds anything.
    #[inline(always)]
    pub fn width(self) -> usize {
        let last = (0..self.len).rposition(|column| !self.cell(column).is_empty());
        last.map_or(0, |last| last + 1)
    }

    /// A trimmed cell, which is empty if the record is too short to have it.
    #[inline(always)]
    pub fn cell(self, column: usize) -> &'a str {
        if column >= self.len {
            return "";
        }
        let Range { start, end } = self.all.cells[self.first_cell + column];
        text::trimmed(&self.all.text[start as usize..end as usize])
    }

    pub fn cells(self) -> impl Iterator<Item = &'a str> + Clone {
        (0..self.len).map(move |column| self.cell(column))
    }

    /// Whether the file ends right after its last cell, as one does that was cut short.
    pub fn is_unfinished(self) -> bool {
        self.is_last && self.all.lacks_last_line_end
    }

    /// The columns that did not decode.
    pub fn malformed_columns(self) -> impl Iterator<Item = usize> {
        let all = &self.all.malformed;
        let own = all[all.partition_point(|&index| index < self.first_cell)..].iter();
        own.map(move |index| index - self.first_cell)
            .take_while(move |&column| column < self.len)
    }
}
