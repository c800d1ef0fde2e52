//! Jobs whose queries are the steps of each group, as `--every` asks.

use std::{io, iter};

use anyhow::{Result, bail};
use zipseg_jobs::{Axis, Grid, Job, Length, Query, Rows, Source, Step, StepError, Steps, Weights};

use super::groups::Groups;
use crate::args::{Amount, Queries};
use crate::print::{Line, Out};
use crate::read::{Asking, Needs, Options};

const EVERY: &str = "--every";

/// So many steps are answered together.
const BATCH: usize = 128;

impl Groups {
    pub fn steps(&self, every: &Amount, options: &Options) -> Result<Steps> {
        let axis = self.axis_for(every);
        let step = match (every.months(), axis) {
            (Some(months), Axis::Date | Axis::Time { .. }) => Step::Months(months),
            _ => Step::Length(every.along(axis, EVERY)?),
        };
        Ok(Steps::new(step, axis, options.time_zone.as_ref()))
    }

    /// It comes before [`sorted`](Self::sorted).
    pub fn grid<'a>(&self, steps: &'a Steps, every: &Amount) -> Result<Grid<'a>> {
        match steps.grid(self.intervals.intervals.finite_keys()) {
            Ok(grid) => Ok(grid),
            Err(StepError::TooFine) => bail!(every.refusal(EVERY, "is too small to tell apart from the rounding of these ends")),
            Err(StepError::TooMany(rows)) => bail!(every.refusal(
                EVERY,
                format_args!("would print {rows:.1e} rows, and the limit is 100 million. Take a longer step, or name a far stand-in end with --running")
            )),
        }
    }

    /// The ends of a step, as they are printed.
    pub fn ends_of_step(&self, [start, end]: [i128; 2]) -> [Option<i128>; 2] {
        [Some(start), Some(end - i128::from(self.style.includes_end))]
    }
}

pub struct Stepped<'a> {
    pub groups: Groups,
    every: &'a Amount,
    steps: Steps,
    pad: Length,
}

impl<'a> Stepped<'a> {
    pub fn load(
        args: &Queries,
        every: &'a Amount,
        pad: Option<&Amount>,
        needs: Needs,
    ) -> Result<Self> {
        let groups = Groups::load(&args.intervals, needs, Asking::Nothing, &args.options)?;
        let pad = pad.map_or(Ok(Length::ZERO), |pad| {
            pad.along(groups.axis_for(pad), "--pad")
        })?;
        Ok(Self {
            steps: groups.steps(every, &args.options)?,
            groups,
            every,
            pad,
        })
    }

    /// Makes a job of the intervals, and has `print` write its answer after each step's group and ends.
    pub fn run<J: Job>(
        mut self,
        make: impl FnOnce(Rows, Weights) -> J,
        columns: &str,
        out: Out,
        print: impl Fn(J::Answer<'_>, Line) -> io::Result<()> + Sync,
    ) -> Result<()> {
        let grid = self.groups.grid(&self.steps, self.every)?;
        let (rows, weights) = self.groups.intervals.take();
        let (job, groups, pad) = (&make(rows, weights), &self.groups, self.pad);
        let answers = |group: usize| {
            let mut steps = grid.of(group);
            let query = move |&step: &[i128; 2]| Query {
                group: group as u32,
                span: pad.around(Steps::span(step)),
            };
            let batch = move || {
                let steps = Vec::from_iter(steps.by_ref().take(BATCH));
                let answers = job.answer(&Vec::from_iter(steps.iter().map(query)));
                (!steps.is_empty()).then(|| steps.into_iter().zip(answers))
            };
            iter::from_fn(batch).flatten()
        };
        groups.print_with(
            &format!(",{columns}"),
            out,
            answers,
            |(step, answer), printer| print(answer, printer.line(groups.ends_of_step(step))),
        )
    }
}
