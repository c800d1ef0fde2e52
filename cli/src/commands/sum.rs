//! `sum`: what the intervals that each query meets weigh.

use anyhow::{Result, ensure};

use super::overlap::Overlap;
use crate::answer::Join;
use crate::args::Meetings;
use crate::index::{Group, Purpose};
use crate::input::{Needs, Text};
use crate::number::Number;
use crate::output::Out;

/// No sum rounds to infinity if the magnitudes of all weights add up to less than this.
const MOST_WEIGHT: f64 = 1e307;

pub fn run(args: &Meetings, weight: &str, out: Out) -> Result<()> {
    let join = Join::for_meetings(args, Needs::weights(Some(weight)), Text::Whole)?;
    ensure!(
        join.intervals
            .weights
            .floats
            .iter()
            .map(|weight| weight.abs())
            .sum::<f64>()
            < MOST_WEIGHT,
        "{}: the weights are too large, as their magnitudes add up to {MOST_WEIGHT:e} or more",
        join.intervals.file
    );
    let overlap = Overlap::new(args, join.style.axis);
    let sum = |group: &dyn Group, span| match overlap.takes_any() {
        true => group.sum_overlapping(span),
        false => group.sum_matching(overlap.core_of(span), &|interval| {
            overlap.takes(span, interval)
        }),
    };
    join.each_batch(
        Purpose::Meetings,
        b"sum",
        out,
        |asked| asked.in_key_order(Number::Whole(0), sum),
        |sums, mut query| {
            let sum = sums[query.index];
            query.line().number(sum).end()
        },
    )
}
