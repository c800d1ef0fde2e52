//! `filter`: the queries that meet some interval, or none.

use anyhow::Result;
use zipseg_jobs::Counts;

use crate::args::Meetings;
use crate::ask::Join;
use crate::print::Out;
use crate::read::{Needs, Text};

pub fn run(args: &Meetings, unmet: bool, keeps_header: bool, out: Out) -> Result<()> {
    let (mut join, overlap) = Join::for_meetings(args, Needs::default(), Text::Whole)?;
    join.keep_header(keeps_header)?;
    let job = |rows, _| Counts::new(rows, overlap);
    join.run_unsorted(job, b"", out, |count, mut reply| {
        match (count == 0) == unmet {
            true => reply.line().end(),
            false => Ok(()),
        }
    })
}
