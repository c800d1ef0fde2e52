//! CSV and TSV.
//!
//! `search` finds the `header`, and from it a `plan` of the columns is made once. The records are
//! then read twice, both times by `cells`. The first pass is a `survey` of how numbers and dates are
//! written, so that no cell is judged by the rows before it alone. In the second, `convert` makes
//! the rows.

mod advice;
mod cells;
mod clues;
mod convert;
mod echo;
mod header;
mod notation;
mod plan;
mod points;
mod search;
mod survey;

use anyhow::Result;

use self::clues::Clues;
use self::convert::Converter;
use self::echo::Echo;
pub use self::header::Header;
use self::plan::Plan;
pub use self::points::Points;
pub use self::search::{find as find_header, has_header};
use self::survey::Findings;
pub use self::survey::common_axis;
use super::bytes::Input;
use super::needs::Needs;
use super::options::Options;
use super::rows::Batch;
use super::{pipeline, records};
use crate::print::Style;

pub struct Table {
    input: Input,
    plan: Plan,
    pub findings: Findings,
    /// Whether a warning has said that dates are read without their times.
    pub lacks_its_times: bool,
}

impl Table {
    /// Plans the columns and makes the first pass.
    pub fn survey(
        input: Input,
        header: &Header,
        group: &[String],
        needs: Needs,
        options: &Options,
    ) -> Result<Self> {
        let sample = search::sample(input.head(), header.delimiter);
        let plan = Plan::new(&input, header, group, needs, options);
        let plan = plan.map_err(|error| advice::explain(error, &input, header, &sample))?;
        let lacks_its_times = advice::check(&plan, &sample, needs.role)?;
        let (input, mut clues) = input.replay_after(|input| {
            input.progress("Checking")();
            let (mut reader, mut clues) =
                (records::Reader::new(header.delimiter), Clues::default());
            let gather = |part| {
                clues.append(part);
                Ok(())
            };
            pipeline::run(
                || reader.next(input),
                |records| survey::clues_in(&plan, &records),
                gather,
            )?;
            Ok(clues)
        })?;
        if options.skip_bad_rows {
            clues.keep_one_kind();
        }
        if header.sequence_column().is_none() {
            clues.warn_of_packed_dates();
        }
        let findings = clues.conclude(options, header.delimiter)?;
        Ok(Self {
            input,
            plan,
            findings,
            lacks_its_times,
        })
    }

    /// The names of the columns of groups, as the file spells them.
    pub fn group_columns(&self) -> Vec<String> {
        let name = |&column: &usize| self.plan.header.names[column].clone();
        self.plan.group.iter().map(name).collect()
    }

    fn echo(&self, style: Style) -> Echo {
        Echo::new(&self.plan, self.findings.clues.width, style.separator())
    }

    /// The header as it is printed, and its number of cells.
    pub fn header(&self, style: Style) -> (Vec<u8>, usize) {
        let echo = self.echo(style);
        (echo.header(&self.plan), echo.width())
    }

    pub fn read_after<T: Send>(
        mut self,
        style: Style,
        prepare: impl FnOnce() -> Result<()> + Send,
        work: impl Fn(Batch) -> T + Sync,
        sink: impl FnMut(T) -> Result<()> + Send,
    ) -> Result<()> {
        let show_progress = self.input.progress("Reading");
        let (echo, axis) = (self.echo(style), style.axis);
        let converter = Converter {
            plan: &self.plan,
            notation: &self.findings.notation,
            echo: &echo,
            axis,
        };
        let mut reader = records::Reader::new(self.plan.header.delimiter);
        pipeline::run_after(
            || prepare().map(|()| show_progress()),
            || reader.next(&mut self.input),
            |records| converter.batch(&records),
            work,
            sink,
        )?;
        self.plan.filter.warn_of_idle_tests(&self.plan.file);
        Ok(())
    }
}
