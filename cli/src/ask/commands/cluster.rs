//! `cluster`: each row, and the number of the merged stretch that holds it.

use anyhow::{Result, bail};
use zipseg_jobs::{Apart, clusters};

use crate::args::Merge;
use crate::ask::Groups;
use crate::messages::{Usage, console};
use crate::print::{Line, Lines, MOST_BUFFERED, Out};
use crate::read::{Asking, Needs};
use crate::understand::number::Number;

pub fn run(args: &Merge, out: Out) -> Result<()> {
    if args.options.split {
        bail!(Usage(
            "cluster takes no --split, since the blocks of one row could lie in several clusters"
                .into()
        ));
    }
    let mut groups = Groups::load(
        &args.intervals,
        Needs::text(),
        Asking::Nothing,
        &args.options,
    )?;
    let distance = (args.distance).along(groups.axis_for(&args.distance), "--distance")?;
    let (rows, _) = groups.intervals.take();
    let clusters = clusters(
        rows,
        groups.style.axis,
        Apart::Gap(distance),
        groups.intervals.rows,
    );

    console::make_way_for_results();
    let (style, header) = (groups.style, groups.header.iter());
    let text = header
        .flat_map(|header| [header, &b",cluster\n"[..]].concat())
        .collect();
    let mut lines = Lines {
        out: Some(&mut *out),
        room: MOST_BUFFERED,
        ..Lines::unlimited(text, style)
    };
    for (row, cluster) in clusters.into_iter().enumerate() {
        lines
            .text
            .extend_from_slice(groups.intervals.texts.get(row));
        let cluster = (cluster != u32::MAX).then_some(Number::Whole(cluster.into()));
        Line(&mut lines).number(cluster).end()?;
    }
    let text = lines.text;
    Ok(out.write_all(&text)?)
}
