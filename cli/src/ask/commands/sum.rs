//! `sum`: what the intervals that each query meets weigh.

use anyhow::{Result, ensure};
use zipseg_jobs::Sums;

use crate::args::Meetings;
use crate::ask::Join;
use crate::print::Out;
use crate::read::{Needs, Text};
use crate::understand::number::Number;

pub fn run(args: &Meetings, weight: &str, out: Out) -> Result<()> {
    let (join, overlap) = Join::for_meetings(args, Needs::weights(Some(weight)), Text::Whole)?;
    ensure!(
        Sums::takes(&join.intervals.weights.floats),
        "{}: the weights are too large, as their magnitudes add up to {:e} or more",
        join.intervals.file,
        Sums::MOST_WEIGHT
    );
    let scale = join.intervals.weights.scale;
    let job = |intervals| Sums::new(intervals, overlap);
    join.run(job, b"sum", out, |sum, mut reply| {
        reply.line().number(Number::of_sum(sum, scale)).end()
    })
}
