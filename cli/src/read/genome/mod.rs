//! BED, VCF and GFF: a row on each line, with tabs between its cells.

mod bed;
mod cells;
mod gff;
mod plan;
pub mod regions;
pub mod sizes;
mod vcf;

use anyhow::Result;

use self::bed::first_row;
use self::plan::Plan;
use super::bytes::{Input, lines};
use super::needs::{Needs, Weighting};
use super::options::{Format, Options};
use super::pipeline;
use super::rows::Batch;

pub struct Genome {
    pub(super) input: Input,
    plan: Plan,
}

impl Genome {
    pub fn new(input: Input, format: Format, mut needs: Needs, options: &Options) -> Result<Self> {
        if format == Format::Bed && needs.weight == Weighting::EachOne && is_bedgraph(&input) {
            needs.weight = Weighting::Column("4");
        }
        Ok(Self {
            plan: Plan::new(&input, format, needs, options)?,
            input,
        })
    }

    pub fn read_after<T: Send>(
        mut self,
        prepare: impl FnOnce() -> Result<()> + Send,
        work: impl Fn(Batch) -> T + Sync,
        sink: impl FnMut(T) -> Result<()> + Send,
    ) -> Result<()> {
        let show_progress = self.input.progress("Reading");
        let (mut has_ended, mut circles) = (false, gff::Circles::default());
        let next = || {
            let mut chunk = if has_ended {
                None
            } else {
                self.input.next_chunk()?
            };
            if let Some(chunk) = chunk.as_mut().filter(|_| self.plan.format == Format::Gff) {
                if let Some(end) = gff::start_of_sequences(&chunk.text) {
                    chunk.text.truncate(end);
                    has_ended = true;
                }
                if !self.plan.is_as_is {
                    circles.check(chunk, self.input.name(), |row| {
                        self.plan.passes(row, |_| true)
                    })?;
                }
            }
            Ok(chunk)
        };
        let prepare = || prepare().map(|()| show_progress());
        pipeline::run_after(prepare, next, |chunk| self.plan.parse(&chunk), work, sink)?;
        self.plan.filter.warn_of_idle_tests(self.input.name());
        Ok(())
    }
}

/// The lines above the first row.
fn preamble(head: &[u8]) -> impl Iterator<Item = &[u8]> {
    lines::split(head).take(first_row(head).map_or(usize::MAX, |(_, line)| line as usize - 1))
}

fn is_bedgraph(input: &Input) -> bool {
    let says_so = |line: &[u8]| {
        let line = String::from_utf8_lossy(line)
            .to_lowercase()
            .replace('"', "");
        line.starts_with("track") && line.contains("type=bedgraph")
    };
    let has_values = first_row(input.head()).is_some_and(|(row, _)| cells::tabs_in(&row) >= 3);
    has_values
        && (matches!(&*input.extension(), "bedgraph" | "bg" | "bdg")
            || preamble(input.head()).any(says_so))
}

/// The format that the first lines declare, unless the rows belie it. BED that was made from VCF or
/// GFF often keeps their comments.
pub fn declared_format(head: &[u8]) -> Option<Format> {
    let has_line = |start: &[u8]| preamble(head).any(|line| line.starts_with(start));
    let row = first_row(head).map(|(row, _)| row);
    let allows = |is_plausible: fn(&[u8]) -> bool| {
        row.as_deref()
            .is_none_or(|row| is_plausible(row) || !bed::has_coordinates(row))
    };
    if (has_line(b"##fileformat=VCF") || has_line(b"#CHROM\tPOS\tID\tREF"))
        && allows(vcf::is_plausible)
    {
        Some(Format::Vcf)
    } else {
        (has_line(b"##gff-version") && allows(gff::is_plausible)).then_some(Format::Gff)
    }
}

/// The format that the first row looks like. `None` if there is no row.
pub fn apparent_format(head: &[u8]) -> Option<Format> {
    let (row, _) = first_row(head)?;
    Some(if vcf::is_certain(&row) {
        Format::Vcf
    } else if bed::has_coordinates(&row)
        || bed::is_header(&row) && row.to_ascii_lowercase().starts_with(b"chr")
    {
        Format::Bed
    } else if gff::is_plausible(&row) {
        Format::Gff
    } else {
        Format::Table
    })
}
