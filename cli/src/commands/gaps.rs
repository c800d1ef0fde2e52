//! `gaps`: what nothing covers.

use anyhow::Result;

use crate::answer::{Groups, Join};
use crate::args::Queries;
use crate::index::Purpose;
use crate::input::{Asking, Needs, Text};
use crate::output::Out;

pub fn run(args: &Queries, out: Out) -> Result<()> {
    if args.are_given() {
        let join = Join::load_with(args, Needs::default(), Text::WithHoles)?;
        return join.each_query(Purpose::Stretches, b"", out, |mut query| {
            query
                .group
                .gaps(query.span, &mut |piece| query.line_for(piece).end())
        });
    }
    let groups = Groups::load(
        &args.intervals,
        Needs::default(),
        Asking::Nothing,
        &args.options,
    )?;
    groups.each(Purpose::Stretches, "", out, |visited, printer| {
        visited
            .group
            .gaps(visited.extent, &mut |gap| printer.span(gap, None))
    })
}
