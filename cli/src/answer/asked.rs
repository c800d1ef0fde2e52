//! A batch of queries, matched to the groups of the intervals.

use std::sync::Arc;

use super::lines::{Line, Lines};
use crate::index::Group;
use crate::input::Batch;
use crate::intervals::group_of;
use crate::measure::Length;
use crate::span::Span;

pub struct Asked<'a> {
    pub(super) batch: Arc<Batch>,
    /// What each line starts with.
    pub(super) prefix: Vec<u8>,
    pub(super) pad: Option<Length>,
    /// For each name in the batch, its index among those of the intervals.
    pub(super) names: Vec<Option<usize>>,
    pub(super) trees: &'a [Box<dyn Group>],
    /// What answers where the intervals lack the group.
    pub(super) nothing: &'a dyn Group,
    pub(super) start_shift: u8,
}

/// One query, and the place for its answer.
pub struct Query<'a, 'b> {
    /// Its place in its batch.
    pub index: usize,
    /// With its padding.
    pub span: Span,
    pub group: &'a dyn Group,
    asked: &'a Asked<'a>,
    lines: &'a mut Lines<'b>,
}

impl<'a> Asked<'a> {
    pub(super) fn len(&self) -> usize {
        self.batch.rows.len()
    }

    #[inline]
    fn span(&self, index: usize) -> Span {
        let span = self.batch.rows[index].span;
        self.pad.map_or(span, |pad| pad.around(span))
    }

    #[inline]
    fn group(&self, index: usize) -> Option<usize> {
        group_of(
            self.names[self.batch.rows[index].name as usize]?,
            self.batch.strands.get(index),
        )
    }

    #[inline]
    pub(super) fn query<'b>(&'a self, index: usize, lines: &'a mut Lines<'b>) -> Query<'a, 'b> {
        let group = self
            .group(index)
            .map_or(self.nothing, |group| &*self.trees[group]);
        Query {
            index,
            span: self.span(index),
            group,
            asked: self,
            lines,
        }
    }

    /// An answer for each query. They are worked out by group and start, so that each finds in the
    /// cache most of what it needs.
    pub fn in_key_order<T: Copy>(
        &self,
        blank: T,
        answer: impl Fn(&dyn Group, Span) -> T,
    ) -> Vec<T> {
        let place = |index: usize| {
            Some((
                self.group(index)? as u32,
                self.batch.rows[index].span.borders()[0],
                index as u32,
            ))
        };
        let mut places: Vec<_> = (0..self.len()).filter_map(place).collect();
        places.sort_unstable_by_key(|&(group, start, _)| {
            i128::from(group) << 65 | (i128::from(start) - i128::from(i64::MIN))
        });
        let mut answers = vec![blank; self.len()];
        for (group, _, index) in places {
            answers[index as usize] =
                answer(&*self.trees[group as usize], self.span(index as usize));
        }
        answers
    }

    /// How many intervals each query meets. Each tree is asked all of its queries at once, which
    /// overlaps their cache misses.
    pub fn counts(&self) -> Vec<usize> {
        let group = |index: usize| self.group(index).map(|group| (group as u32, index as u32));
        let mut queries: Vec<(u32, u32)> = (0..self.len()).filter_map(group).collect();
        queries.sort_unstable();
        let mut counts = vec![0; self.len()];
        for queries in queries.chunk_by(|a, b| a.0 == b.0) {
            let spans: Vec<Span> = queries
                .iter()
                .map(|&(_, index)| self.span(index as usize))
                .collect();
            for (&(_, index), count) in queries
                .iter()
                .zip(self.trees[queries[0].0 as usize].par_count_overlapping(&spans))
            {
                counts[index as usize] = count;
            }
        }
        counts
    }
}

impl<'b> Query<'_, 'b> {
    pub fn unpadded(&self) -> Span {
        self.asked.batch.rows[self.index].span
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
