//! `count`: how many intervals each query meets.

use anyhow::Result;
use zipseg_jobs::Counts;

use crate::args::{Every, Meetings};
use crate::ask::{Join, Stepped};
use crate::print::{Line, Out};
use crate::read::{Needs, Text};
use crate::understand::number::Number;

pub fn run(args: &Meetings, every: &Every, out: Out) -> Result<()> {
    let needs = Needs::weights(None);
    let print = |count: u32, line: Line| line.number(Number::Whole(count.into())).end();
    if let Some(every) = &every.step {
        let stepped = Stepped::load(&args.queries, every, args.pad.as_ref(), needs)?;
        let overlap = args.overlap(stepped.groups.style.axis);
        return stepped.run(|rows, _| Counts::new(rows, overlap), "count", out, print);
    }
    let (join, overlap) = Join::for_meetings(args, needs, Text::Whole)?;
    let job = |rows, _| Counts::new(rows, overlap);
    join.run_unsorted(job, b"count", out, |count, mut reply| {
        print(count, reply.line())
    })
}
