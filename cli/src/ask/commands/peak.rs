//! `peak`: the highest sum in each group, in each query or in each step.

use anyhow::Result;
use zipseg_jobs::{Loads, Peaks, Steps};

use crate::args::{Amount, Peak};
use crate::ask::{Groups, Join};
use crate::print::Out;
use crate::print::plot::Target;
use crate::read::{Asking, Needs};
use crate::understand::number::Number;

pub fn run(args: &Peak, out: Out) -> Result<()> {
    let needs = Needs::weights(args.weight.column.as_deref());
    if args.queries.are_given() {
        let join = Join::load(&args.queries, needs)?;
        let scale = join.intervals.weights.scale;
        return join.run(Peaks::new, b"sum", out, |sum, mut reply| {
            reply.line().number(Number::of_sum(sum, scale)).end()
        });
    }
    let target = args.plot.as_deref().map(Target::new).transpose()?;
    let mut groups = Groups::load(
        &args.queries.intervals,
        needs,
        Asking::Nothing,
        &args.queries.options,
    )?;
    if let Some(step) = &args.every {
        return by_step(groups, step, target, args, out);
    }
    let (loads, style) = (Loads::new(groups.sorted()), groups.style);
    groups.print(
        ",sum",
        out,
        |group| loads.peak(group),
        |peak| (style.ends(peak.span), Some(peak.sum)),
    )
}

fn by_step(
    mut groups: Groups,
    every: &Amount,
    target: Option<Target>,
    args: &Peak,
    out: Out,
) -> Result<()> {
    let (options, weight) = (&args.queries.options, args.weight.column.as_deref());
    let (steps, zone) = (groups.steps(every, options)?, options.time_zone.as_ref());
    let plot = target.map(|target| groups.plot(target, zone, weight).by(&steps));
    let grid = groups.grid(&steps, every)?;
    let loads = Loads::new(groups.sorted());
    let peaks = |group| loads.peaks_by(group, grid.of(group));
    groups.print(",sum", out, peaks, |(step, sum)| {
        (groups.ends_of_step(step), Some(sum))
    })?;
    let sums = |group| peaks(group).map(|(step, sum)| (Steps::span(step), sum));
    plot.map_or(Ok(()), |plot| groups.draw(plot, loads.intervals(), sums))
}
