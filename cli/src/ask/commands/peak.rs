//! `peak`: the highest sum in each group, in each query or in each step.

use anyhow::{Result, bail};
use zipseg_jobs::{Axis, Loads, Peaks, Step, StepError, Steps};

use crate::args::{Amount, Peak};
use crate::ask::{Groups, Join};
use crate::print::Out;
use crate::print::plot::Target;
use crate::read::{Asking, Needs};
use crate::understand::number::Number;

const EVERY: &str = "--every";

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
    let (axis, zone) = (
        groups.axis_for(every),
        args.queries.options.time_zone.as_ref(),
    );
    let step = match (every.months(), axis) {
        (Some(months), Axis::Date | Axis::Time { .. }) => Step::Months(months),
        _ => Step::Length(every.along(axis, EVERY)?),
    };
    let (steps, weight) = (Steps::new(step, axis, zone), args.weight.column.as_deref());
    let plot = target.map(|target| groups.plot(target, zone, weight).by(&steps));
    let intervals = groups.sorted();
    match intervals.count_steps(&steps) {
        Ok(_) => {}
        Err(StepError::TooFine) => bail!(every.refusal(EVERY, "is too small to tell apart from the rounding of these ends")),
        Err(StepError::TooMany(rows)) => bail!(every.refusal(
            EVERY,
            format_args!("would print {rows:.1e} rows, and the limit is 100 million. Take a longer step, or name a far stand-in end with --running")
        )),
    }
    let (loads, before_end) = (Loads::new(intervals), i128::from(groups.style.includes_end));
    let peaks = |group| loads.peaks_by(group, &steps);
    groups.print(",sum", out, peaks, |([start, end], sum)| {
        ([Some(start), Some(end - before_end)], Some(sum))
    })?;
    let sums = |group| peaks(group).map(|(step, sum)| (Steps::span(step), sum));
    plot.map_or(Ok(()), |plot| groups.draw(plot, loads.intervals(), sums))
}
