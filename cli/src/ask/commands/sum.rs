//! `sum`: what the intervals that each query meets weigh.

use anyhow::{Result, ensure};
use zipseg_jobs::{Intervals, Sums};

use crate::args::{Every, Meetings};
use crate::ask::loaded::Loaded;
use crate::ask::{Join, Stepped};
use crate::print::Out;
use crate::read::{Needs, Text};
use crate::understand::number::Number;

pub fn run(args: &Meetings, weight: &str, every: &Every, out: Out) -> Result<()> {
    let needs = Needs::weights(Some(weight));
    if let Some(every) = &every.step {
        let stepped = Stepped::load(&args.queries, every, args.pad.as_ref(), needs)?;
        let (scale, axis) = (
            checked_scale(&stepped.groups.intervals)?,
            stepped.groups.style.axis,
        );
        let job =
            |rows, weights| Sums::new(Intervals::new(rows, weights, axis), args.overlap(axis));
        return stepped.run(job, "sum", out, |sum, line| {
            line.number(Number::of_sum(sum, scale)).end()
        });
    }
    let (join, overlap) = Join::for_meetings(args, needs, Text::Whole)?;
    let scale = checked_scale(&join.intervals)?;
    let job = |intervals| Sums::new(intervals, overlap);
    join.run(job, b"sum", out, |sum, mut reply| {
        reply.line().number(Number::of_sum(sum, scale)).end()
    })
}

/// The decimal places of the weights, if no sum of them can overflow.
fn checked_scale(intervals: &Loaded) -> Result<u16> {
    ensure!(
        Sums::takes(&intervals.weights.floats),
        "{}: the weights are too large, as their magnitudes add up to {:e} or more",
        intervals.file,
        Sums::MOST_WEIGHT
    );
    Ok(intervals.weights.scale)
}
