//! `merge`: the covered stretches.

use anyhow::Result;
use zipseg_jobs::Apart;

use crate::args::Merge;
use crate::ask::Groups;
use crate::print::Out;
use crate::read::{Asking, Needs};

pub fn run(args: &Merge, out: Out) -> Result<()> {
    let mut groups = Groups::load(
        &args.intervals,
        Needs::union(),
        Asking::Nothing,
        &args.options,
    )?;
    let distance = args
        .distance
        .along(groups.axis_for(&args.distance), "--distance")?;
    let (intervals, style) = (groups.sorted(), groups.style);
    let parts = |group| intervals.merge(group, Apart::Gap(distance));
    groups.print("", out, parts, |part| (style.ends(part), None))
}
