//! The rows of INTERVALS, held in memory by group.

use std::ops::Bound;

use anyhow::{Result, ensure};

use crate::console;
use crate::input::{Batch, Names, Source, Texts, Weights};
use crate::span::Span;
use crate::spelling::Spellings;

/// As many as one tree holds.
const MOST_ROWS: usize = i32::MAX as usize;

#[derive(Clone, Copy)]
pub struct Item {
    pub span: Span,
    /// Its index in `texts` and `weights`.
    pub row: u32,
}

#[derive(Default)]
pub struct Intervals {
    pub file: String,
    pub names: Names,
    /// Empty for BED, whose names are not typed by people.
    pub spellings: Spellings,
    /// For each name, the intervals that are not empty, in file order.
    pub groups: Vec<Vec<Item>>,
    pub texts: Texts,
    pub weights: Weights,
    pub rows: usize,
    pub empty_rows: usize,
}

impl Intervals {
    pub fn load(source: Source) -> Result<Self> {
        let file = source.name().to_owned();
        let mut intervals = Self {
            file,
            ..Self::default()
        };
        let is_table = matches!(source, Source::Table(..));
        source.read(|batch| batch, |batch| intervals.append(batch))?;
        intervals.weights.check_exact()?;
        if is_table {
            intervals.spellings = Spellings::of(&intervals.names, &intervals.file);
        }
        if intervals.rows == 0 {
            console::warn(format_args!("{} has no rows", intervals.file));
        }
        Ok(intervals)
    }

    /// The group that a query in `file` names.
    pub fn group_named(&self, name: &[u8], file: &str) -> Option<usize> {
        let group = self.names.find(name);
        if group.is_none() {
            self.spellings.check_stranger(name, file, &self.names);
        }
        group
    }

    fn append(&mut self, batch: Batch) -> Result<()> {
        let (file, rows) = (&self.file, self.rows + batch.rows.len());
        ensure!(rows <= MOST_ROWS, "{file} has more than {MOST_ROWS} rows");
        let groups: Vec<u32> = batch
            .names
            .iter()
            .map(|name| self.names.intern(name))
            .collect();
        self.groups
            .resize_with(self.names.len(), || Vec::with_capacity(1));
        for (row, read) in (self.rows as u32..).zip(&batch.rows) {
            if read.span.is_empty() {
                self.empty_rows += 1;
            } else {
                let group = groups[read.group as usize] as usize;
                self.groups[group].push(Item {
                    span: read.span,
                    row,
                });
            }
        }
        self.rows = rows;
        self.texts.append(&batch.texts);
        self.weights.append(batch.weights);
        Ok(())
    }
}

/// From the first start to the last end.
pub fn extent(items: &[Item]) -> Option<Span> {
    let spans = || items.iter().map(|item| item.span);
    let start = spans().map(|span| span.start).min()?;
    let end = spans()
        .max_by_key(|span| (span.last(), span.end == Bound::Unbounded))?
        .end;
    Some(Span { start, end })
}
