//! `slot`: the first stretch of each group with room for one more.

use std::ops::Bound::{Excluded, Included};

use anyhow::Result;
use zipseg_jobs::{Intervals, Item, Length, Loads, Source, Span};

use crate::args::Slot;
use crate::ask::Groups;
use crate::messages::{console, quoted};
use crate::print::Out;
use crate::read::{Asking, Needs};
use crate::understand::group;
use crate::understand::number::Number;

pub fn run(args: &Slot, out: Out) -> Result<()> {
    let asking = args.from.as_ref().map_or(Asking::Nothing, Asking::Origin);
    let mut groups = Groups::load(
        &args.intervals,
        Needs {
            idle_groups: true,
            ..Needs::weights(args.weight.column.as_deref())
        },
        asking,
        &args.options,
    )?;
    let weights = &mut groups.intervals.weights;
    if args.weight.column.is_none() {
        weights.admit(Number::Whole(1));
    }
    weights.admit(args.need);
    // Any other capacity compares exactly with sums at any scale.
    if weights.scale > 0 && matches!(args.capacity, Number::Decimal(_)) {
        weights.admit(args.capacity);
    }
    weights.check_exact()?;
    let length = args
        .length
        .along(groups.axis_for(&args.length), "--length")?;
    let (style, origin) = (groups.style, groups.origin);
    if args.options.closed && !style.axis.is_countable() {
        (groups.intervals.intervals.items.iter_mut()).for_each(share_end);
    }
    let [need, capacity] =
        [args.need, args.capacity].map(|number| groups.intervals.weights.sum_up_to(number));
    let extents = groups.intervals.intervals.finite_keys();
    let loads = Loads::with_base(groups.sorted(), need);
    let intervals = loads.intervals();
    if origin.is_none() {
        warn_of_idle_groups(&groups, intervals);
    }
    let slot = |group: usize| {
        let from = origin.or_else(|| Some(extents[group]?[0]));
        let is_listed = origin.is_some() || !intervals.of(group).is_empty();
        is_listed.then(|| loads.first_slot(group, from?, length, capacity))
    };
    groups.print("", out, slot, |start| {
        let end = start.and_then(|start| match length {
            Length::Keys(keys) => Some(i128::from(start) + keys - i128::from(style.includes_end)),
            Length::Decimal(_) => length.after(start).map(i128::from),
        });
        ([start.map(i128::from), end], None)
    })
}

fn warn_of_idle_groups(groups: &Groups, intervals: &Intervals) {
    let names = groups.intervals.names.iter().zip(0..);
    let mut idle = names.filter(|&(_, group)| intervals.of(group).is_empty());
    if let Some((first, _)) = idle.next() {
        let (file, first) = (&groups.intervals.file, quoted(group::shown(first)));
        let groups = match idle.count() {
            0 => format!("1 group with no interval left, {first}"),
            more => format!("{} groups with no interval left, such as {first}", more + 1),
        };
        console::warn(format_args!(
            "{file}: left out {groups}. With --from, such a group is listed as free"
        ));
    }
}

/// Closed times and decimals share their ends with the stretches beside them, and so with a slot.
fn share_end(item: &mut Item) {
    if let Included(end) = item.span.end() {
        let open = Span::new(item.span.start(), Excluded(end));
        item.span = if open.is_empty() { item.span } else { open };
    }
}
