//! CSV and TSV with a header.
//!
//! A table is read twice. The first pass is a `survey` of how its numbers and dates are written, so
//! that no cell is judged by the rows before it alone. The second pass converts the cells.

mod date;
mod decode;
mod header;
mod notation;
mod numeral;
mod points;
mod records;
mod survey;
mod text;

use std::ops::Bound;

use anyhow::{Context, Result, bail, ensure};

pub use self::date::DateOrder;
use self::header::{Columns, Header};
pub use self::header::{Role, has_header};
use self::notation::Notation;
pub use self::numeral::DecimalMark;
pub use self::points::Points;
use self::records::{Record, RecordReader, Records};
pub use self::survey::common_axis;
use self::survey::{Findings, Survey};
pub use self::text::push_cell;
use super::file::Input;
use super::{Batch, Needs, Options, pipeline};
use crate::axis::Axis;
use crate::console;
use crate::error::{place, quoted};
use crate::span::{Span, border};

pub struct Table {
    input: Input,
    layout: Layout,
    findings: Findings,
}

/// Where the cells of a row are, and what to make of them.
struct Layout {
    file: String,
    header: Header,
    keeps_text: bool,
    closed: bool,
    raw: bool,
}

impl Table {
    /// Finds the header and makes the first pass.
    pub fn survey(input: Input, role: Role, needs: Needs, options: &Options) -> Result<Self> {
        let file = input.name().to_owned();
        let header = Header::find(&file, input.head(), role, needs.weight, options)?;
        let Options { closed, raw, .. } = *options;
        let layout = Layout {
            file,
            header,
            keeps_text: needs.text,
            closed,
            raw,
        };

        let (input, survey) = input.replay_after(|input| {
            input.show_progress("Checking");
            let mut reader = RecordReader::new(layout.header.delimiter);
            let mut whole = Survey::default();
            pipeline::run(
                || reader.next(input),
                |records| layout.survey(&records),
                |part| {
                    whole.merge(part);
                    Ok(())
                },
            )?;
            if let Some(line) = reader
                .first_legacy_line()
                .filter(|_| options.encoding.is_none())
            {
                console::warn(format_args!(
                    "{}: text that is not UTF-8 is read as Windows-1252. --encoding names another",
                    place(&layout.file, line)
                ));
            }
            Ok(whole)
        })?;
        let findings = survey.conclude(options, layout.header.delimiter)?;
        Ok(Self {
            input,
            layout,
            findings,
        })
    }

    pub fn name(&self) -> &str {
        &self.layout.file
    }

    pub fn findings(&self) -> &Findings {
        &self.findings
    }

    /// The name of the column of groups, as the file spells it.
    pub fn group_column(&self) -> Option<&str> {
        let header = &self.layout.header;
        header
            .columns
            .group
            .map(|column| header.names[column].as_str())
    }

    pub fn header_text(&self) -> Vec<u8> {
        let names = self.layout.header.names.iter().map(String::as_str);
        let mut line = Vec::new();
        text::push_row(&mut line, names, self.width(), self.layout.raw);
        line
    }

    /// The number of columns, without the empty ones that spreadsheets leave at the right.
    fn width(&self) -> usize {
        let named = self
            .layout
            .header
            .names
            .iter()
            .rposition(|name| !name.is_empty());
        self.findings.width().max(named.map_or(0, |last| last + 1))
    }

    pub fn read<T: Send>(
        mut self,
        axis: Axis,
        work: impl Fn(Batch) -> T + Sync,
        sink: impl FnMut(T) -> Result<()> + Send,
    ) -> Result<()> {
        self.input.show_progress("Reading");
        let (width, notation) = (self.width(), &self.findings.notation);
        let mut reader = RecordReader::new(self.layout.header.delimiter);
        let parse = |records| {
            self.layout
                .parse(&records, notation, axis, width)
                .map(&work)
        };
        pipeline::run(|| reader.next(&mut self.input), parse, sink)
    }
}

impl Layout {
    fn rows<'a>(&self, records: &'a Records) -> impl Iterator<Item = Record<'a>> {
        records
            .iter()
            .filter(|row| row.line > self.header.line && row.width() > 0)
    }

    fn survey(&self, records: &Records) -> Result<Survey> {
        let Columns {
            start, end, weight, ..
        } = self.header.columns;
        let mut survey = Survey::default();
        for row in self.rows(records) {
            self.check_width(row)?;
            survey.note_width(row.width());
            survey.note_end(row.cell(start), || self.describe(row, start))?;
            if let Some(end) = end.filter(|&end| !row.cell(end).is_empty()) {
                survey.note_end(row.cell(end), || self.describe(row, end))?;
            }
            if let Some(weight) = weight {
                survey.note_weight(row.cell(weight), || self.describe(row, weight))?;
            }
        }
        Ok(survey)
    }

    fn check_width(&self, row: Record) -> Result<()> {
        let (names, here) = (&self.header.names, || place(&self.file, row.line));
        if row.width() > names.len() {
            bail!(
                "{}: the cell {} is beyond the {} columns of the header. A cell that holds {:?} needs quotes",
                here(),
                quoted(row.cell(row.width() - 1)),
                names.len(),
                char::from(self.header.delimiter)
            );
        }
        // A row that was cut short must not pass for one that is still running.
        let last = self.header.columns.last();
        ensure!(
            last < row.len(),
            "{}: the row ends after the cell {}, before the column {}",
            here(),
            quoted(row.cell(row.len() - 1)),
            quoted(&names[last])
        );
        Ok(())
    }

    fn parse(
        &self,
        records: &Records,
        notation: &Notation,
        axis: Axis,
        width: usize,
    ) -> Result<Batch> {
        let Columns { group, weight, .. } = self.header.columns;
        let mut batch = Batch::default();
        for row in self.rows(records) {
            let name = text::composed(group.map_or("", |group| row.cell(group)));
            batch.push(name.as_bytes(), self.span(row, notation, axis)?);
            if self.keeps_text {
                batch
                    .texts
                    .push(|line| text::push_row(line, row.cells(), width, self.raw));
            }
            if let Some(column) = weight {
                let cell = || self.describe(row, column);
                batch
                    .weights
                    .push(notation.number(row.cell(column)).with_context(cell)?, cell)?;
            }
        }
        Ok(batch)
    }

    fn span(&self, row: Record, notation: &Notation, axis: Axis) -> Result<Span> {
        let Columns {
            start: first,
            end: second,
            ..
        } = self.header.columns;
        let start = notation
            .key(row.cell(first), axis)
            .with_context(|| self.describe(row, first))?;
        let Some(second) = second else {
            return Ok(Span::point(start));
        };
        let end = match row.cell(second) {
            "" => Ok(Bound::Unbounded),
            cell if self.closed => notation.closed_end(cell, axis),
            cell => notation.key(cell, axis).map(Bound::Excluded),
        };
        let span = Span {
            start,
            end: end.with_context(|| self.describe(row, second))?,
        };
        let inverted = border(span.end.as_ref()).is_some_and(|end| end < start);
        ensure!(
            !(inverted || self.closed && span.is_empty()),
            "{} is before the start, {}",
            self.describe(row, second),
            quoted(row.cell(first))
        );
        Ok(span)
    }

    fn describe(&self, row: Record, column: usize) -> String {
        let (name, cell) = (quoted(&self.header.names[column]), quoted(row.cell(column)));
        format!("{}, column {name}: {cell}", place(&self.file, row.line))
    }
}
