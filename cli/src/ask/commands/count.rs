//! `count`: how many intervals each query meets.

use anyhow::Result;
use zipseg_jobs::Counts;

use crate::args::Meetings;
use crate::ask::Join;
use crate::print::Out;
use crate::read::{Needs, Text};
use crate::understand::number::Number;

pub fn run(args: &Meetings, out: Out) -> Result<()> {
    let (join, overlap) = Join::for_meetings(args, Needs::weights(None), Text::Whole)?;
    let job = |rows, _| Counts::new(rows, overlap);
    join.run_unsorted(job, b"count", out, |count, mut reply| {
        reply.line().number(Number::Whole(count.into())).end()
    })
}
