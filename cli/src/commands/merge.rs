//! `merge`: the covered stretches.

use anyhow::Result;

use crate::answer::Groups;
use crate::args::Merge;
use crate::index::Purpose;
use crate::input::{Asking, Needs};
use crate::output::Out;
use crate::span::Span;

pub fn run(args: &Merge, out: Out) -> Result<()> {
    let groups = Groups::load(
        &args.intervals,
        Needs::default(),
        Asking::Nothing,
        &args.options,
    )?;
    let axis = groups.style.axis;
    let distance = args
        .distance
        .along(groups.axis_for(&args.distance), "--distance")?;
    groups.each(Purpose::Stretches, "", out, |visited, printer| {
        let mut open: Option<Span> = None;
        visited
            .group
            .covered(visited.extent, &mut |part| match open.replace(part) {
                Some(before) if axis.distance(before, part) <= distance => {
                    open = Some(before.hull(part));
                    Ok(())
                }
                Some(before) => printer.span(before, None),
                None => Ok(()),
            })?;
        open.map_or(Ok(()), |last| printer.span(last, None))
    })
}
