//! `filter`: the queries that meet some interval, or none.

use anyhow::Result;

use super::overlap::Overlap;
use crate::answer::Join;
use crate::args::Meetings;
use crate::index::Purpose;
use crate::input::{Needs, Text};
use crate::output::Out;

pub fn run(args: &Meetings, unmet: bool, keeps_header: bool, out: Out) -> Result<()> {
    let mut join = Join::for_meetings(args, Needs::default(), Text::Whole)?;
    join.keep_header(keeps_header)?;
    let overlap = Overlap::new(args, join.style.axis);
    join.each_batch(
        Purpose::Meetings,
        b"",
        out,
        |asked| overlap.counts(asked),
        |counts, mut query| {
            let is_unmet = counts[query.index] == 0;
            if is_unmet == unmet {
                query.line().end()
            } else {
                Ok(())
            }
        },
    )
}
