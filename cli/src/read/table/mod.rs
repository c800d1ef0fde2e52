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
mod halves;
mod header;
mod notation;
mod plan;
mod points;
mod search;
mod survey;

use anyhow::Result;
use zipseg_jobs::Axis;

use self::clues::{Clue, Clues};
use self::convert::Converter;
use self::echo::Echo;
use self::halves::Halves;
pub use self::header::Header;
use self::plan::{Plan, Watched};
pub use self::points::Points;
pub use self::search::{find as find_header, has_header};
use self::survey::Findings;
pub use self::survey::common_axis;
use super::bytes::Input;
use super::needs::{Needs, Role};
use super::options::Options;
use super::rows::Batch;
use super::{pipeline, records};
use crate::messages::console;
use crate::print::Style;

pub struct Table {
    pub(super) input: Input,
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
        let sample = search::sample(input.head(), header);
        let plan = Plan::new(&input, header, group, needs, options);
        let mut plan = plan.map_err(|error| advice::explain(error, &input, header, &sample))?;
        advice::check(&plan, &sample)?;
        let halves = Halves::new(header, &sample, options.date_format.as_ref());
        let has_warned = halves.warn(&plan, None);
        plan.watched = Watched {
            days: if has_warned {
                Vec::new()
            } else {
                halves.days(&plan)
            },
            jobs: advice::column_of_jobs(&plan, &sample),
        };
        let mut clues = Clues::default();
        let surveyed = input.replay_after(|input| {
            input.progress("Checking")();
            let mut reader = records::Reader::new(header.dialect());
            let gather = |part| {
                clues.append(part);
                Ok(())
            };
            pipeline::run(
                || reader.next(input),
                |records| survey::clues_in(&plan, &records),
                gather,
            )
        });
        let day = clues.other_day.map(|index| plan.watched.days[index].0);
        let lacks_its_times = has_warned || day.is_some() && halves.warn(&plan, day);
        let (input, ()) = surveyed?;
        if options.skip_bad_rows {
            clues.keep_one_kind();
        }
        advice::warn_of_survey(&plan, &clues);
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

    /// Notes what the other file makes of this one's ends.
    pub fn tell_how_ends_are_taken(&self, axis: Axis) {
        let Plan {
            file,
            options,
            role,
            ends,
            ..
        } = &self.plan;
        if axis == Axis::Position && !options.from_one {
            let end = if options.closed { "with" } else { "without" };
            console::note(format_args!(
                "the positions of {file} are taken to count from 0, {end} their ends. If they count from 1 and include their ends, add --from-one"
            ));
        } else if *role == Role::Queries && ends.second().is_none() {
            tell_of_midnight(&self.findings.clues, axis);
        }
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
        let mut reader = records::Reader::new(self.plan.header.dialect());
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

fn tell_of_midnight(points: &Clues, axis: Axis) {
    if let (Some(point), Axis::Time { .. }) = (points.witness(Clue::WholeDay), axis) {
        console::note(format_args!(
            "{point} is a date among times, so it stands for its midnight. To ask about the whole day, give a table of QUERIES with a start and an end"
        ));
    }
}
