//! Finds out whether a table has Slurm's steps.

use anyhow::{Result, bail};
use zipseg_jobs::Names;

use super::each_chunk;
use super::plan::Plan;
use super::steps::{Steps, parts};
use crate::messages::quoted;
use crate::read::bytes::Input;
use crate::read::needs::Role;
use crate::read::records::Records;

fn is_named_by_slurm(cell: &str) -> bool {
    parts(cell).is_some_and(|(_, step)| ["batch", "extern", "interactive"].contains(&step))
}

/// What some rows show.
#[derive(Default)]
struct Seen {
    jobs: Names,
    /// Whether the conditions keep any job. If not, the steps are what is asked about.
    keeps_a_job: bool,
    /// The first step's cell and its job.
    step: Option<(String, String)>,
    is_slurm: bool,
}

impl Steps {
    /// Reads the table once, if it has a column of jobs.
    pub fn find(input: Input, plan: &Plan, sample: &Records) -> Result<(Input, Option<Self>)> {
        let header = &plan.header;
        let is_named = |name: &String| name.replace([' ', '_'], "").starts_with("jobid");
        let column = (header.folded.iter().position(is_named))
            .or_else(|| {
                sample
                    .iter()
                    .find_map(|row| row.cells().position(is_named_by_slurm))
            })
            .filter(|column| *column < header.names.len() && !plan.group.contains(column));
        let Some(column) = column.filter(|_| plan.role == Role::Intervals && !plan.options.as_is)
        else {
            return Ok((input, None));
        };
        let look = |records: Records| {
            let mut seen = Seen::default();
            for row in records.iter().filter(|row| row.line > header.line) {
                let (cell, is_kept) = (row.cell(column), plan.passes(row, |_| true));
                seen.is_slurm |= is_named_by_slurm(cell);
                match parts(cell) {
                    Some((job, _)) if is_kept => {
                        seen.step
                            .get_or_insert_with(|| (plan.describe(row, &[column]), job.into()));
                    }
                    Some(_) => {}
                    None => {
                        seen.jobs.intern(cell.as_bytes());
                        seen.keeps_a_job |= is_kept;
                    }
                }
            }
            Ok(seen)
        };
        let mut all = Seen::default();
        let input = each_chunk(input, header, look, |seen| {
            all.jobs.intern_each(seen.jobs.iter(), drop);
            all.keeps_a_job |= seen.keeps_a_job;
            all.is_slurm |= seen.is_slurm;
            all.step = all.step.take().or(seen.step);
        })?;
        let Some((step, job)) = all.step.filter(|_| all.keeps_a_job) else {
            return Ok((input, None));
        };
        let is_slurm = all.is_slurm || header.folded[column].starts_with("jobid");
        if !is_slurm && all.jobs.find(job.as_bytes()).is_some() {
            bail!(
                "{step} may be a step of the job {}, which would then count twice. Add --where-not {} to leave steps out, or --as-is to count them",
                quoted(job),
                quoted(header.flag(&[column]) + "=*.*")
            );
        }
        Ok((
            input,
            is_slurm.then_some(Self {
                column,
                jobs: all.jobs,
            }),
        ))
    }
}
