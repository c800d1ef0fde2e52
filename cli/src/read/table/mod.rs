//! CSV and TSV.
//!
//! `search` finds the `header`, and from it a `plan` of the columns is made once. The records are
//! then read twice, both times by `cells`. The first pass is a `survey` of how numbers and dates are
//! written, so that no cell is judged by the rows before it alone. In the second, `convert` makes
//! the rows.
//!
//! Where the plain reading is likely to be wrong, the run stops before any row is made: `days`, `steps`,
//! `totals`, `sheet` and `advice` each know some such tables.

mod advice;
mod cells;
mod clues;
mod convert;
mod days;
mod echo;
mod find_steps;
mod glance;
mod header;
mod last_total;
mod notation;
mod plan;
mod points;
mod search;
mod sheet;
mod steps;
mod survey;
mod totals;

use anyhow::Result;
use zipseg_jobs::Axis;

use self::clues::{Clue, Clues};
use self::convert::Converter;
use self::echo::Echo;
use self::glance::Glance;
pub use self::header::Header;
use self::plan::Plan;
pub use self::points::Points;
pub use self::search::{find as find_header, has_header};
use self::steps::Steps;
use self::survey::Findings;
pub use self::survey::common_axis;
use super::bytes::Input;
use super::needs::{Needs, Role};
use super::options::Options;
use super::records::Records;
use super::rows::Batch;
use super::{pipeline, records};
use crate::messages::console;
use crate::print::Style;

pub struct Table {
    pub(super) input: Input,
    plan: Plan,
    pub findings: Findings,
}

/// What else a run reads, as far as that bears on a table's doubts.
#[derive(Clone, Copy)]
pub enum Beside<'a> {
    Nothing,
    Genome,
    Intervals(&'a Table),
}

impl Table {
    /// Plans the columns and makes the first pass.
    pub fn survey(
        input: Input,
        header: &Header,
        group: &[String],
        needs: Needs,
        beside: Beside,
        options: &Options,
    ) -> Result<Self> {
        let sample = search::sample(input.head(), header);
        let plan = Plan::new(&input, header, group, needs, options);
        let mut plan = plan.map_err(|error| advice::explain(error, &input, header, &sample))?;
        advice::check(&plan, &sample)?;
        sheet::check_blank_rows(&plan)?;
        plan.label = totals::label_column(&plan, &sample);
        let has_doubts = !options.as_is;
        if has_doubts {
            let glance = Glance::new(header, &sample, options.date_format.as_ref());
            glance.check_times(&plan)?;
            // Each query is answered on its own, so its day matters only beside those of the intervals.
            let days_matter = match beside {
                Beside::Nothing => true,
                Beside::Genome => false,
                Beside::Intervals(table) => !table.plan.days.watched.is_empty(),
            };
            if days_matter {
                plan.days = glance.days(&plan);
            }
        }
        let (input, steps) = Steps::find(input, &plan, &sample)?;
        plan.steps = steps;
        let mut clues = Clues::default();
        let clues_in = |records| survey::clues_in(&plan, &records);
        let input = each_chunk(input, header, clues_in, |part| clues.append(part))?;
        plan.days.check(header, &clues)?;
        if options.skip_bad_rows {
            clues.keep_one_kind();
        }
        if has_doubts {
            let are_positions = options.from_one || header.sequence_column().is_some();
            if matches!(beside, Beside::Nothing) && !are_positions {
                advice::check_numbers(&plan, &clues)?;
            }
            advice::check_last_days(&plan, &clues)?;
        }
        let findings = clues.conclude(options, header.delimiter)?;
        last_total::confirm(Self {
            input,
            plan,
            findings,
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

    fn echo(&self, separator: u8) -> Echo {
        Echo::new(&self.plan, self.findings.clues.width, separator)
    }

    /// The header as it is printed, and its number of cells.
    pub fn header(&self, style: Style) -> (Vec<u8>, usize) {
        let echo = self.echo(style.separator());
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
        let (echo, axis) = (self.echo(style.separator()), style.axis);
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

/// One pass that checks a table. It gives the input again from its start.
fn each_chunk<T: Send>(
    input: Input,
    header: &Header,
    look: impl Fn(Records) -> Result<T> + Sync,
    mut gather: impl FnMut(T) + Send,
) -> Result<Input> {
    input.replay_after(|input| {
        input.progress("Checking")();
        let mut reader = records::Reader::new(header.dialect());
        let gather = |part| {
            gather(part);
            Ok(())
        };
        pipeline::run(|| reader.next(input), look, gather)
    })
}

fn tell_of_midnight(points: &Clues, axis: Axis) {
    if let (Some(point), Axis::Time { .. }) = (points.witness(Clue::WholeDay), axis) {
        console::note(format_args!(
            "{point} is a date among times, so it stands for its midnight. To ask about the whole day, give a table of QUERIES with a start and an end"
        ));
    }
}
