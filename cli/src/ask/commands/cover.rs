//! `cover`: how much of each query is covered, and how deeply.

use anyhow::Result;
use zipseg_jobs::{Cover, decimal};

use crate::args::Queries;
use crate::ask::Join;
use crate::print::Out;
use crate::read::Needs;
use crate::understand::number::Number;

const COLUMNS: &[u8] = b"count,covered,length,fraction,mean";

pub fn run(args: &Queries, weight: Option<&str>, out: Out) -> Result<()> {
    let join = Join::load(args, Needs::weights(weight))?;
    let scale = join.intervals.weights.scale;
    join.run(Cover::new, COLUMNS, out, |coverage, mut reply| {
        let mean = coverage.mean.map(|mean| decimal::shift(mean, scale));
        (reply.line().number(Number::Whole(coverage.count.into())))
            .length(coverage.covered)
            .length(coverage.length)
            .number(coverage.fraction.map(Number::Decimal))
            .number(mean.map(Number::Decimal))
            .end()
    })
}
