//! `peak`: the highest sum in each group, in each query or in each step.

use anyhow::Result;

use crate::amount::Amount;
use crate::answer::{Groups, Join, finite_keys};
use crate::args::Peak;
use crate::index::Purpose;
use crate::input::{Asking, Needs};
use crate::number::Number;
use crate::output::Out;
use crate::plot::{Plot, Target};
use crate::span::Stretch;
use crate::steps::Steps;

pub fn run(args: &Peak, out: Out) -> Result<()> {
    let needs = Needs::weights(args.weight.column.as_deref());
    if args.queries.are_given() {
        return Join::load(&args.queries, needs)?.each_query(
            Purpose::Meetings,
            b"sum",
            out,
            |mut query| {
                let highest = query.group.max_sum_in(query.span);
                query
                    .line()
                    .number(highest.unwrap_or(Number::Whole(0)))
                    .end()
            },
        );
    }
    let target = args.plot.as_deref().map(Target::new).transpose()?;
    let groups = Groups::load(
        &args.queries.intervals,
        needs,
        Asking::Nothing,
        &args.queries.options,
    )?;
    match &args.every {
        Some(step) => by_step(groups, step, target, args, out),
        None => groups.each(Purpose::Stretches, ",sum", out, |visited, printer| {
            let peak = visited
                .group
                .peak_in(visited.extent)
                .expect("the extent holds a key");
            printer.span(peak.span, Some(peak.sum))
        }),
    }
}

fn by_step(
    mut groups: Groups,
    step: &Amount,
    target: Option<Target>,
    args: &Peak,
    out: Out,
) -> Result<()> {
    let (style, zone) = (groups.style, args.queries.options.time_zone.as_ref());
    let steps = Steps::new(step, groups.axis_for(step), zone)?;
    let extents: Vec<_> = groups
        .intervals
        .groups
        .iter()
        .map(|items| finite_keys(items))
        .collect();
    steps.check(extents.iter().flatten().copied())?;

    let weight = args.weight.column.as_deref();
    let mut plot =
        target.map(|target| Plot::new(target, &groups.intervals, style, zone, weight).by(&steps));
    groups.outlasts_the_reader = plot.is_some();
    groups.each(Purpose::Meetings, ",sum", out, |visited, printer| {
        let mut panel = plot
            .as_ref()
            .and_then(|plot| plot.panel(printer.name, visited.extent));
        for [start, end] in extents[visited.index]
            .into_iter()
            .flat_map(|extent| steps.over(extent))
        {
            let span = Steps::span([start, end]);
            let sum = visited.group.max_sum_in(span).expect("a step holds a key");
            printer.ends(
                [Some(start), Some(end - i128::from(style.includes_end))],
                Some(sum),
            )?;
            panel
                .iter_mut()
                .for_each(|panel| panel.add(Stretch { span, sum }));
        }
        plot.iter_mut()
            .zip(panel)
            .for_each(|(plot, panel)| plot.offer(panel));
        Ok(())
    })?;
    plot.map_or(Ok(()), Plot::save)
}
