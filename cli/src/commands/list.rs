//! `list`: each query beside each interval that it meets.

use anyhow::Result;

use super::overlap::Overlap;
use crate::answer::Join;
use crate::args::Meetings;
use crate::index::Purpose;
use crate::input::{Needs, Text};
use crate::output::Out;

pub fn run(args: &Meetings, clips: bool, keeps_unmet: bool, out: Out) -> Result<()> {
    let text = if clips { Text::WithHoles } else { Text::Whole };
    let mut join = Join::for_meetings(args, Needs::text(), text)?;
    let overlap = Overlap::new(args, join.style.axis);
    let (rows, columns, width) = (join.take_texts(), join.columns.clone(), join.width);
    join.each_query(Purpose::Meetings, &columns, out, |mut query| {
        let (group, span, mut is_met) = (query.group, query.span, false);
        group.overlapping(overlap.core_of(span), &mut |item| {
            if !overlap.takes(span, item.span) {
                return Ok(());
            }
            is_met = true;
            let line = if clips {
                query.line_for(span.shared_with(item.span))
            } else {
                query.line()
            };
            line.text(rows.get(item.row as usize)).end()
        })?;
        match keeps_unmet && !is_met {
            true => query.line_for(query.unpadded()).absent(width).end(),
            false => Ok(()),
        }
    })
}
