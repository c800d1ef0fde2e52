//! Rows that are ready to be read, whatever they came from.

use anyhow::Result;

use super::genome::Genome;
use super::options::Format;
use super::rows::{Batch, Remark, Remarks, Seen};
use super::table::Table;
use crate::print::Style;

pub struct Source {
    pub name: String,
    /// `None` unless it is a genome file.
    pub format: Option<Format>,
    /// The names of the columns as they are printed, if the output has a header.
    pub header: Option<Vec<u8>>,
    /// The number of cells that each row is printed with, if all have the same.
    pub width: Option<usize>,
    /// What to add to a start that is written into a row. GFF counts from 1.
    pub start_shift: u8,
    /// What follows the warning that some rows are empty.
    pub advice_on_empty_rows: &'static str,
    pub(super) rows: Rows,
}

pub(super) enum Rows {
    Genome(Box<Genome>),
    Table(Box<Table>, Style),
    Typed(Box<Batch>),
}

impl Source {
    pub(super) fn new(name: String, rows: Rows) -> Self {
        Self {
            name,
            format: None,
            header: None,
            width: None,
            start_shift: 0,
            advice_on_empty_rows: "",
            rows,
        }
    }

    /// Whether the rows come from the command line.
    pub fn is_typed(&self) -> bool {
        matches!(self.rows, Rows::Typed(_))
    }

    /// A guess at how many times its first batch all of them are.
    pub fn expected_batches(&self) -> usize {
        match &self.rows {
            Rows::Genome(genome) => genome.input.expected_batches(),
            Rows::Table(table, _) => table.input.expected_batches(),
            Rows::Typed(_) => 1,
        }
    }

    /// Runs `work` on the batches in parallel, and gives its results to `sink` in file order. Then
    /// it tells what it noticed, but for the empty rows, which it returns.
    pub fn read<T: Send>(
        self,
        work: impl Fn(Batch) -> T + Sync,
        sink: impl FnMut(T) -> Result<()> + Send,
    ) -> Result<Option<Seen>> {
        self.read_after(|| Ok(()), work, sink)
    }

    /// As [`read`](Self::read), but `prepare` ends before any `work` starts.
    pub fn read_after<T: Send>(
        self,
        prepare: impl FnOnce() -> Result<()> + Send,
        work: impl Fn(Batch) -> T + Sync,
        mut sink: impl FnMut(T) -> Result<()> + Send,
    ) -> Result<Option<Seen>> {
        let mut remarks = Remarks::default();
        let work = |mut batch: Batch| (std::mem::take(&mut batch.remarks), work(batch));
        let mut sink = |(later, result)| {
            remarks.append(later);
            sink(result)
        };
        match self.rows {
            Rows::Genome(genome) => genome.read_after(prepare, work, sink),
            Rows::Table(table, style) => table.read_after(style, prepare, work, sink),
            Rows::Typed(batch) => prepare().and_then(|()| sink(work(*batch))),
        }?;
        remarks.tell(&self.name);
        Ok(remarks.get(Remark::Empty))
    }
}
