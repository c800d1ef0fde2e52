//! `count`: how many intervals each query meets.

use anyhow::Result;

use super::overlap::Overlap;
use crate::answer::Join;
use crate::args::Meetings;
use crate::index::Purpose;
use crate::input::{Needs, Text};
use crate::number::Number;
use crate::output::Out;

pub fn run(args: &Meetings, out: Out) -> Result<()> {
    let join = Join::for_meetings(args, Needs::weights(None), Text::Whole)?;
    let overlap = Overlap::new(args, join.style.axis);
    join.each_batch(
        Purpose::Meetings,
        b"count",
        out,
        |asked| overlap.counts(asked),
        |counts, mut query| {
            let count = counts[query.index];
            query.line().number(Number::from(count)).end()
        },
    )
}
