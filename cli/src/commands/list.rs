//! `list`: each query beside each interval that it meets.

use anyhow::Result;

use super::overlap::Overlap;
use crate::answer::Join;
use crate::args::Meetings;
use crate::index::Purpose;
use crate::input::Needs;
use crate::output::Out;

pub fn run(args: &Meetings, out: Out) -> Result<()> {
    let mut join = Join::load(&args.queries, Needs::text())?;
    let overlap = Overlap::new(args, join.style.axis);
    let (rows, columns) = (join.take_texts(), join.columns.clone());
    join.each_query(Purpose::Meetings, &columns, out, |mut query| {
        query
            .group
            .overlapping(overlap.core_of(query.span), &mut |item| match overlap
                .takes(query.span, item.span)
            {
                true => query.line().text(rows.get(item.row as usize)).end(),
                false => Ok(()),
            })
    })
}
