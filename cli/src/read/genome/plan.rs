//! Which columns of a genome file are wanted, and how each line becomes a row.

use anyhow::{Result, bail};
use memchr::memchr;
use zipseg_jobs::{Span, position_key};

use super::cells::{self, Locus, cells, number_in, tabs_in};
use super::{bed, gff, sizes, vcf};
use crate::messages::{Usage, place, quoted};
use crate::read::bytes::Input;
use crate::read::bytes::decode::Decoding;
use crate::read::bytes::lines::Chunk;
use crate::read::filter::Filter;
use crate::read::needs::{Needs, Role, Text};
use crate::read::options::{Format, Options};
use crate::read::rows::{Batch, Cause, Fault, Remark};

/// Columns count from 0.
pub struct Plan {
    file: String,
    pub format: Format,
    pub filter: Filter,
    pub is_as_is: bool,
    decoding: Decoding,
    text: Text,
    weight: Option<usize>,
    strand: Option<usize>,
    /// The number of tabs in the first row of BED, and the line of that row.
    first_row: Option<(usize, u64)>,
    role: Role,
    has_sizes: bool,
    keeps_idle_groups: bool,
    splits: bool,
    widens: bool,
    skips_bad_rows: bool,
}

impl Plan {
    pub fn new(input: &Input, format: Format, needs: Needs, options: &Options) -> Result<Self> {
        let names = match format {
            Format::Vcf => vcf::COLUMNS,
            Format::Gff => gff::COLUMNS,
            _ => bed::COLUMNS,
        };
        let column = |text: &str, flag: &str| {
            // What BED calls its fifth column is not where a bedGraph has its weights.
            let names = if format == Format::Bed && flag == "--weight" {
                &[]
            } else {
                names
            };
            let named = names
                .iter()
                .position(|name| text.trim().eq_ignore_ascii_case(name));
            match named.or_else(|| text.parse::<usize>().ok()?.checked_sub(1)) {
                Some(column) => Ok(column),
                None => bail!(Usage(format!(
                    "{flag} {}: in {}, give the column's number, from 1{}{}",
                    quoted(text),
                    format.name(),
                    if names.is_empty() { "" } else { ", or one of " },
                    names.join(", ")
                ))),
            }
        };
        let strand = names
            .iter()
            .position(|&name| name == "strand")
            .filter(|_| needs.strand);
        if needs.strand && strand.is_none() {
            bail!(Usage(format!(
                "--same-strand needs strands, but {} is VCF, which has none",
                input.name()
            )));
        }
        let has_sizes =
            needs.role == Role::Queries && options.format.is_none() && sizes::are_in(input);
        Ok(Self {
            file: input.name().into(),
            format,
            filter: Filter::new(needs.role, options, column)?,
            is_as_is: options.as_is,
            decoding: input.decoding.clone(),
            text: needs.text,
            weight: needs
                .weight_column()
                .map(|text| column(text, "--weight"))
                .transpose()?,
            strand,
            first_row: bed::first_row(input.head())
                .filter(|_| !has_sizes)
                .map(|(row, line)| (tabs_in(&row), line)),
            role: needs.role,
            has_sizes,
            keeps_idle_groups: needs.idle_groups,
            splits: options.split && format == Format::Bed,
            widens: options.widen_empty,
            skips_bad_rows: options.skip_bad_rows,
        })
    }

    pub fn parse(&self, chunk: &Chunk) -> Result<Batch> {
        let mut batch = Batch::with_capacity(chunk.lines, chunk.text.len(), self.text);
        let mut scratch = Vec::new();
        let (mut rest, mut number) = (&chunk.text[..], chunk.first_line);
        let is_sound = !self.decoding.has_failed_on(&chunk.text);
        let (plain_tabs, mut lead) = (self.plain_tabs().filter(|_| is_sound), &b""[..]);
        loop {
            while let Some(tabs) = plain_tabs
                && let before = lead.as_ptr()
                && let Some(row) = bed::plain_row(rest, &mut lead)
                && row.tabs == tabs
                && row.locus.start < row.locus.end
            {
                let span =
                    || Span::half_open(position_key(row.locus.start), position_key(row.locus.end));
                // The lead moves only to another name.
                match lead.as_ptr() == before {
                    true => batch.push_alike(span()),
                    false => batch.push(row.locus.name, span(), number),
                }
                if self.text == Text::Whole {
                    batch.texts.push(|text| text.extend_from_slice(row.line));
                }
                (rest, number) = (
                    rest.get(row.line.len() + 1..).unwrap_or_default(),
                    number + 1,
                );
            }
            let Some(len) = memchr(b'\n', rest) else {
                return Ok(batch);
            };
            let line = &rest[..len];
            let outcome = match self.has_sizes {
                true => self.read_size(line, number, &mut scratch, &mut batch),
                false => self.read_line(line, number, &mut scratch, &mut batch),
            };
            if let Err(fault) = outcome {
                let fault = fault.at(place(&self.file, number));
                batch
                    .remarks
                    .skip_or_stop(fault, number, self.skips_bad_rows)?;
            } else if batch.rows.is_empty() && self.role == Role::Queries && !self.has_sizes {
                batch.push_preamble(line);
            }
            (rest, number, lead) = (&rest[len + 1..], number + 1, b"");
        }
    }

    /// The tabs of a usual row, if the file is BED of which nothing but ends and text is wanted.
    #[inline]
    fn plain_tabs(&self) -> Option<usize> {
        let wants_cells =
            !self.filter.is_empty() || self.weight.or(self.strand).is_some() || self.splits;
        let is_plain = self.format == Format::Bed && self.text != Text::WithHoles && !wants_cells;
        Some(self.first_row.filter(|_| is_plain)?.0)
    }

    #[inline(never)]
    fn read_size(
        &self,
        line: &[u8],
        number: u64,
        scratch: &mut Vec<u8>,
        batch: &mut Batch,
    ) -> Result<(), Fault> {
        sizes::as_bed(line)?.map_or(Ok(()), |row| self.read_line(&row, number, scratch, batch))
    }

    #[inline(always)]
    fn read_line(
        &self,
        line: &[u8],
        number: u64,
        scratch: &mut Vec<u8>,
        batch: &mut Batch,
    ) -> Result<(), Fault> {
        let (row, locus, tabs) = if self.format != Format::Bed {
            let Some(row) = cells::data(line) else {
                return Ok(());
            };
            let locus = if self.format == Format::Vcf {
                vcf::locate(row)
            } else {
                gff::locate(row)
            };
            if locus.is_err() && tabs_in(row) < 4 && bed::is_directive(row) {
                return Ok(());
            }
            (row, locus, None)
        } else if let Some(row) = bed::plain_row(line, &mut &b""[..]) {
            (line, Ok(row.locus), Some(row.tabs))
        } else {
            let Some(row) = bed::with_tabs(line, scratch) else {
                return Ok(());
            };
            if bed::is_header(row) {
                if self.first_row.is_some_and(|(_, first)| first != number) {
                    batch.remarks.note(Remark::RepeatedHeader, number);
                }
                return Ok(());
            }
            (row, bed::locate(row), Some(tabs_in(row)))
        };
        if !self.filter.is_empty() && !self.keeps(row, locus.is_ok())? {
            if let Ok(locus) = locus
                && self.keeps_idle_groups
                && self.passes(row, |column| column == 0)
            {
                batch.push_dropped(locus.name);
            }
            return Ok(());
        }
        self.push(row, &locus.map_err(|fault| fault.at(": "))?, number, batch)?;
        if tabs
            .zip(self.first_row)
            .is_some_and(|(tabs, (first, _))| tabs != first)
        {
            batch.remarks.note(Remark::OtherWidth, number);
        }
        Ok(())
    }

    /// A row that lacks a column to test is bad. If its ends are bad too, they say more.
    fn keeps(&self, row: &[u8], has_ends: bool) -> Result<bool, Fault> {
        if let Err(fault) = self
            .filter
            .columns()
            .try_for_each(|column| cell(row, column).map(drop))
        {
            return if has_ends { Err(fault) } else { Ok(true) };
        }
        self.filter
            .columns()
            .try_for_each(|column| self.check_bytes(cell(row, column)?))?;
        Ok(self.passes(row, |_| true))
    }

    pub fn passes(&self, row: &[u8], is_tested: impl Fn(usize) -> bool) -> bool {
        (self.filter).keeps(is_tested, |column, test| cell(row, column).is_ok_and(test))
    }

    /// Adds all of a row, or none of it.
    #[inline]
    fn push(&self, row: &[u8], locus: &Locus, line: u64, batch: &mut Batch) -> Result<(), Fault> {
        self.check_bytes(if self.text == Text::Unused {
            locus.name
        } else {
            row
        })?;
        let strand = self.strand.map(|column| cell(row, column)).transpose();
        let strand = strand.map_err(|fault| {
            Fault::fatal(fault.message + ", where --same-strand looks for the strand")
        })?;
        let blocks = match self.splits && self.role == Role::Intervals {
            true => bed::blocks(row, locus).map_err(|fault| fault.at(": "))?,
            false => Vec::new(),
        };
        if let Some(column) = self.weight {
            let cell = cell(row, column)?;
            let describe = || format!(", column {}: {}", column + 1, quoted(cell));
            let weight = number_in(cell)
                .ok_or_else(|| Cause::Weight.fault(describe() + " is not a number"))?;
            let whole = || place(&self.file, line) + &describe();
            batch
                .weights
                .push(weight, whole)
                .map_err(|fault| fault.at(describe()))?;
        }
        let first = blocks.first().cloned().unwrap_or(locus.start..locus.end);
        batch.push(locus.name, self.span(first), line);
        blocks
            .into_iter()
            .skip(1)
            .for_each(|block| batch.push_block(self.span(block)));
        match self.text {
            Text::Unused => {}
            Text::Whole => batch.texts.push(|text| text.extend_from_slice(row)),
            Text::WithHoles => {
                let columns = match self.format {
                    Format::Vcf => [1, 1],
                    Format::Gff => [3, 4],
                    _ => [1, 2],
                };
                let (before, after) = cells::around(row, columns);
                batch.push_text_around(before, after);
            }
        }
        if let Some(strand) = strand {
            batch.push_strand(strand, line);
        }
        if self.splits
            && self.role == Role::Queries
            && bed::blocks(row, locus).is_ok_and(|it| it.len() > 1)
        {
            batch.remarks.note(Remark::BlocksOfQuery, line);
        }
        if let Some(remark) = locus.remark {
            batch.remarks.note(remark, line);
        }
        Ok(())
    }

    #[inline]
    fn span(&self, bases: std::ops::Range<u64>) -> Span {
        let more = u64::from(self.widens && bases.is_empty());
        Span::half_open(
            position_key(bases.start.saturating_sub(more)),
            position_key(bases.end.saturating_add(more)),
        )
    }

    #[inline]
    fn check_bytes(&self, text: &[u8]) -> Result<(), Fault> {
        match self.decoding.has_failed_on(text) {
            true => Err(Fault::malformed(self.decoding.name()).at(format!(": {} ", quoted(text)))),
            false => Ok(()),
        }
    }
}

fn cell(row: &[u8], column: usize) -> Result<&[u8], Fault> {
    cells(row)
        .nth(column)
        .ok_or_else(|| Cause::Short.fault(format!(": there is no column {}", column + 1)))
}
