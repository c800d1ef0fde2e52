//! `profile`: the stretches of equal sum.

use anyhow::Result;
use zipseg_jobs::Loads;

use crate::args::Profile;
use crate::ask::Groups;
use crate::print::Out;
use crate::print::plot::Target;
use crate::read::{Asking, Needs};

pub fn run(args: &Profile, out: Out) -> Result<()> {
    let (weight, zone) = (
        args.weight.column.as_deref(),
        args.options.time_zone.as_ref(),
    );
    let target = args.plot.as_deref().map(Target::new).transpose()?;
    let mut groups = Groups::load(
        &args.intervals,
        Needs::weights(weight),
        Asking::Nothing,
        &args.options,
    )?;
    let plot = target.map(|target| groups.plot(target, zone, weight));
    let (loads, style) = (Loads::new(groups.sorted()), groups.style);
    let sums = |group| loads.profile(group).map(|it| (it.span, it.sum));
    let rows = |group| sums(group).filter(|(_, sum)| !sum.is_zero());
    groups.print(",sum", out, rows, |(span, sum)| {
        (style.ends(span), Some(sum))
    })?;
    plot.map_or(Ok(()), |plot| groups.draw(plot, loads.intervals(), sums))
}
