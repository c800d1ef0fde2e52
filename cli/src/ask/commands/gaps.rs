//! `gaps`: what nothing covers.

use anyhow::Result;
use zipseg_jobs::Gaps;

use crate::args::Queries;
use crate::ask::{Groups, Join};
use crate::print::Out;
use crate::read::{Asking, Needs, Text};

pub fn run(args: &Queries, out: Out) -> Result<()> {
    if args.are_given() {
        let join = Join::load_with(args, Needs::union(), Text::WithHoles)?;
        return join.run(Gaps::new, b"", out, |mut pieces, mut reply| {
            pieces.try_for_each(|piece| reply.line_for(piece).end())
        });
    }
    let mut groups = Groups::load(
        &args.intervals,
        Needs::union(),
        Asking::Nothing,
        &args.options,
    )?;
    let (intervals, style) = (groups.sorted(), groups.style);
    groups.print(
        "",
        out,
        |group| intervals.gaps(group),
        |gap| (style.ends(gap), None),
    )
}
