//! The rows of one chunk.

use std::hint::select_unpredictable;

use zipseg_jobs::{Names, Span};

use super::remarks::{Remark, Remarks};
use super::texts::Texts;
use super::weights::Weights;
use crate::read::needs::Text;

/// `texts`, `holes`, `weights` and `strands` have an entry for each row of the file, if they were
/// asked for.
#[derive(Default)]
pub struct Batch {
    pub names: Names,
    /// For each name, the line that first has it.
    pub first_lines: Vec<u64>,
    pub rows: Vec<Row>,
    /// The rows as they are printed, without their line ends.
    pub texts: Texts,
    /// Where in its text a row's start and end were cut out.
    pub holes: Vec<[u32; 2]>,
    pub weights: Weights,
    pub strands: Vec<Option<Strand>>,
    /// The groups of the rows that were dropped, and for each how many of `names` came before it.
    pub dropped: (Names, Vec<usize>),
    /// The lines above the first row of a genome file's chunk.
    pub preamble: Vec<u8>,
    pub remarks: Remarks,
}

#[derive(Clone, Copy)]
pub struct Row {
    pub span: Span,
    /// An index into the names of its batch.
    pub name: u32,
    /// Its row of the file, within the batch. The blocks of one row share it.
    pub entry: u32,
}

#[derive(Clone, Copy)]
pub enum Strand {
    Forward,
    Reverse,
}

impl Batch {
    /// For so many rows in so many bytes.
    pub fn with_capacity(rows: usize, bytes: usize, text: Text) -> Self {
        let mut batch = Self::default();
        batch.rows.reserve(rows);
        if text != Text::Unused {
            batch.texts.reserve(rows, bytes);
        }
        batch
    }

    /// The number of rows of the file.
    pub fn entries(&self) -> usize {
        self.rows.last().map_or(0, |last| last.entry as usize + 1)
    }

    #[inline]
    pub fn push(&mut self, name: &[u8], span: Span, line: u64) {
        // Most files are sorted by group, and then need no hashing.
        let name = match self.rows.last() {
            Some(last) if self.names.get(last.name as usize) == name => last.name,
            _ => {
                let name = self.names.intern(name);
                self.first_lines.resize(self.names.len(), line);
                name
            }
        };
        if span.is_empty() {
            self.remarks.note(Remark::Empty, line);
        }
        let entry = self.entries() as u32;
        self.rows.push(Row { span, name, entry });
    }

    /// Adds a row that is not empty, and has the last one's name.
    #[inline]
    pub fn push_alike(&mut self, span: Span) {
        let last = *self.rows.last().expect("there is a last row");
        self.rows.push(Row {
            span,
            entry: last.entry + 1,
            ..last
        });
    }

    /// Makes one row of half-open neighbours, where the second starts within the first or at its end.
    /// They cover the same keys as before.
    pub fn unite_rows(&mut self) {
        if !self.strands.is_empty() || !self.rows.iter().all(|row| row.span.is_half_open()) {
            return;
        }
        let (mut kept, mut name, mut from, mut to) = (0, u32::MAX, 0, 0);
        for place in 0..self.rows.len() {
            let row = self.rows[place];
            let [start, end] = row.span.borders();
            // In real files this is hard to foresee.
            let joins =
                (row.name == name) & (from <= start) & (start <= to) & (from < to) & (start < end);
            from = select_unpredictable(joins, from, start);
            to = select_unpredictable(joins, to.max(end), end);
            (kept, name) = (kept + usize::from(!joins), row.name);
            self.rows[kept - 1] = Row {
                span: Span::half_open(from, to),
                ..row
            };
        }
        self.rows.truncate(kept);
    }

    pub fn push_preamble(&mut self, line: &[u8]) {
        if !line.trim_ascii().is_empty() {
            self.preamble
                .extend(line.strip_suffix(b"\r").unwrap_or(line).iter().chain(b"\n"));
        }
    }

    pub fn push_dropped(&mut self, name: &[u8]) {
        let (names, places) = &mut self.dropped;
        names.intern(name);
        places.resize(names.len(), self.names.len());
    }

    /// Adds another interval for the last row.
    pub fn push_block(&mut self, span: Span) {
        let last = *self.rows.last().expect("a block follows its row");
        self.rows.push(Row { span, ..last });
    }

    pub fn push_strand(&mut self, cell: &[u8], line: u64) {
        let strand = match cell {
            b"+" | b"1" | b"+1" => Some(Strand::Forward),
            b"-" | b"-1" => Some(Strand::Reverse),
            _ => None,
        };
        if strand.is_none() {
            self.remarks.note(Remark::NoStrand, line);
        }
        self.strands.push(strand);
    }

    /// Adds a text with room for a start, a tab and an end between its two parts.
    pub fn push_text_around(&mut self, before: &[u8], after: &[u8]) {
        self.holes
            .push([before.len() as u32, before.len() as u32 + 1]);
        self.texts.push(|text| {
            [before, b"\t", after]
                .into_iter()
                .for_each(|part| text.extend_from_slice(part))
        });
    }
}

#[cfg(test)]
mod tests {
    use std::collections::BTreeSet;
    use std::ops::Bound::{Excluded, Included};

    use super::*;

    fn covered(batch: &Batch) -> BTreeSet<(u32, i128)> {
        let keys = |&Row { span, name, .. }: &Row| {
            (span.first()..span.after()).map(move |key| (name, key))
        };
        batch.rows.iter().flat_map(keys).collect()
    }

    #[test]
    fn united_rows_cover_the_same_keys_and_count_as_many_entries() {
        let (mut rng, mut saved) = (fastrand::Rng::with_seed(1), 0);
        for _ in 0..2000 {
            let (mut batch, mut start, rows) = (Batch::default(), 0, rng.usize(..20));
            for _ in 0..rows {
                start += rng.i64(-2..6);
                let end = start + rng.i64(0..5);
                let span = match rng.u8(..40) {
                    0 => Span::new(Excluded(start), Included(end)),
                    _ => Span::half_open(start, end),
                };
                batch.push(&[rng.u8(..6) / 5], span, 1);
            }
            let before = covered(&batch);
            batch.unite_rows();
            assert_eq!((covered(&batch), batch.entries()), (before, rows));
            saved += rows - batch.rows.len();
        }
        assert!(saved > 1000, "{saved}");
    }

    #[test]
    fn rows_on_two_strands_stay_apart() {
        let mut batch = Batch::default();
        for strand in [b"+", b"-"] {
            batch.push(b"chr1", Span::half_open(0, 9), 1);
            batch.push_strand(strand, 1);
        }
        batch.unite_rows();
        assert_eq!(batch.rows.len(), 2);
    }
}
