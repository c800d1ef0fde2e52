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
    let job = |intervals| Counts::new(intervals, overlap);
    join.run(job, b"count", out, |count, mut reply| {
        reply.line().number(Number::Whole(count.into())).end()
    })
}
