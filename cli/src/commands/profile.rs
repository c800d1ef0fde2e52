//! `profile`: the stretches of equal sum.

use anyhow::Result;

use crate::answer::Groups;
use crate::args::Profile;
use crate::index::Purpose;
use crate::input::{Asking, Needs};
use crate::output::Out;
use crate::plot::{Plot, Target};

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
    let mut plot =
        target.map(|target| Plot::new(target, &groups.intervals, groups.style, zone, weight));
    groups.outlasts_the_reader = plot.is_some();
    groups.each(Purpose::Stretches, ",sum", out, |visited, printer| {
        let mut panel = plot
            .as_ref()
            .and_then(|plot| plot.panel(printer.name, visited.extent));
        visited.group.profile(visited.extent, &mut |stretch| {
            panel.iter_mut().for_each(|panel| panel.add(stretch));
            match stretch.sum.to_f64() {
                0.0 => Ok(()),
                _ => printer.span(stretch.span, Some(stretch.sum)),
            }
        })?;
        plot.iter_mut()
            .zip(panel)
            .for_each(|(plot, panel)| plot.offer(panel));
        Ok(())
    })?;
    plot.map_or(Ok(()), Plot::save)
}
