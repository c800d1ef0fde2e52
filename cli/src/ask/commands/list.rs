//! `list`: each query beside each interval that it meets.

use anyhow::Result;
use zipseg_jobs::List;

use crate::args::Meetings;
use crate::ask::Join;
use crate::print::Out;
use crate::read::{Needs, Text};

pub fn run(args: &Meetings, clips: bool, keeps_unmet: bool, out: Out) -> Result<()> {
    let text = if clips { Text::WithHoles } else { Text::Whole };
    let (mut join, overlap) = Join::for_meetings(args, Needs::text(), text)?;
    let (rows, columns, width) = (join.take_texts(), join.columns.clone(), join.width);
    let job = |intervals| List::new(intervals, overlap);
    join.run(job, &columns, out, |met, mut reply| {
        let mut is_met = false;
        for item in met {
            is_met = true;
            let line = match clips {
                true => reply.line_for(reply.padded().shared_with(item.span)),
                false => reply.line(),
            };
            line.text(rows.get(item.row as usize)).end()?;
        }
        match keeps_unmet && !is_met {
            true => reply.line_for(reply.unpadded()).absent(width).end(),
            false => Ok(()),
        }
    })
}
