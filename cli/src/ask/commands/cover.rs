//! `cover`: how much of each query is covered, and how deeply.

use std::io;

use anyhow::Result;
use zipseg_jobs::{Cover, Coverage, Intervals, decimal};

use crate::args::{Every, Queries};
use crate::ask::{Join, Stepped};
use crate::print::{Line, Out};
use crate::read::Needs;
use crate::understand::number::Number;

const COLUMNS: &str = "count,covered,length,fraction,mean";

pub fn run(args: &Queries, weight: Option<&str>, every: &Every, out: Out) -> Result<()> {
    let needs = Needs::weights(weight);
    if let Some(every) = &every.step {
        let stepped = Stepped::load(args, every, None, needs)?;
        let (scale, axis) = (
            stepped.groups.intervals.weights.scale,
            stepped.groups.style.axis,
        );
        let job = |rows, weights| Cover::new(Intervals::new(rows, weights, axis));
        return stepped.run(job, COLUMNS, out, |coverage, line| {
            print(coverage, scale, line)
        });
    }
    let join = Join::load(args, needs)?;
    let scale = join.intervals.weights.scale;
    join.run(
        Cover::new,
        COLUMNS.as_bytes(),
        out,
        |coverage, mut reply| print(coverage, scale, reply.line()),
    )
}

fn print(coverage: Coverage, scale: u16, line: Line) -> io::Result<()> {
    let mean = coverage.mean.map(|mean| decimal::shift(mean, scale));
    (line.number(Number::Whole(coverage.count.into())))
        .length(coverage.covered)
        .length(coverage.length)
        .number(coverage.fraction.map(Number::Decimal))
        .number(mean.map(Number::Decimal))
        .end()
}
