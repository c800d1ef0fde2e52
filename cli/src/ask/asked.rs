//! A batch of queries, matched to the groups of the intervals.

use std::sync::Arc;

use zipseg_jobs::{Length, Query, Span};

use super::loaded::group_of;
use crate::print::{Line, Lines};
use crate::read::Batch;

pub struct Asked {
    pub batch: Arc<Batch>,
    /// What each line starts with.
    pub prefix: Vec<u8>,
    pub pad: Option<Length>,
    /// For each name in the batch, its number among those of the intervals.
    pub names: Vec<Option<u32>>,
    pub start_shift: u8,
}

/// The place for the answer to one query.
pub struct Reply<'a, 'b> {
    /// The query's place in its batch.
    pub index: usize,
    pub asked: &'a Asked,
    pub lines: &'a mut Lines<'b>,
}

impl Asked {
    pub fn len(&self) -> usize {
        self.batch.rows.len()
    }

    #[inline]
    fn padded(&self, span: Span) -> Span {
        self.pad.map_or(span, |pad| pad.around(span))
    }

    pub fn queries(&self) -> Vec<Query> {
        let rows = self.batch.rows.iter().enumerate();
        rows.map(|(index, row)| Query {
            group: group_of(self.names[row.name as usize], self.batch.strands.get(index)),
            span: self.padded(row.span),
        })
        .collect()
    }
}

impl<'b> Reply<'_, 'b> {
    pub fn unpadded(&self) -> Span {
        self.asked.batch.rows[self.index].span
    }

    pub fn padded(&self) -> Span {
        self.asked.padded(self.unpadded())
    }

    #[inline]
    fn start_line(&mut self) {
        if !self.asked.prefix.is_empty() {
            self.lines.text.extend_from_slice(&self.asked.prefix);
        }
    }

    /// Starts a line with the query's row.
    #[inline]
    pub fn line(&mut self) -> Line<'_, 'b> {
        self.start_line();
        self.lines
            .text
            .extend_from_slice(self.asked.batch.texts.get(self.index));
        Line(self.lines)
    }

    /// Starts a line with the query's row, and other ends in place of its own. A point stays.
    pub fn line_for(&mut self, piece: Span) -> Line<'_, 'b> {
        let Some(&[start_hole, end_hole]) = self.asked.batch.holes.get(self.index) else {
            return self.line();
        };
        self.start_line();
        let (row, style) = (self.asked.batch.texts.get(self.index), self.lines.style);
        let [start, end] = style.ends(piece);
        let mut cells = [
            (
                start_hole,
                start.map(|key| key + i128::from(self.asked.start_shift)),
            ),
            (end_hole, end),
        ];
        cells.sort_unstable();
        let mut done = 0;
        for (hole, key) in cells {
            self.lines.text.extend_from_slice(&row[done..hole as usize]);
            style.push_key(&mut self.lines.text, key);
            done = hole as usize;
        }
        self.lines.text.extend_from_slice(&row[done..]);
        Line(self.lines)
    }
}
