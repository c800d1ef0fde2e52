//! `slot`: the first stretch of each group with room for one more.

use std::ops::Bound::{Excluded, Included, Unbounded};

use anyhow::Result;

use crate::answer::{Groups, finite_keys};
use crate::args::Slot;
use crate::console;
use crate::error::quoted;
use crate::index::Purpose;
use crate::input::{Asking, Names, Needs};
use crate::intervals::{Intervals, Item};
use crate::measure::Length;
use crate::number::Number;
use crate::output::Out;
use crate::span::Span;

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
    groups.idle_extent = origin.map(Span::point);
    if origin.is_none() {
        warn_of_idle_groups(&groups.intervals);
    }
    if args.options.closed && !style.axis.is_countable() {
        groups
            .intervals
            .groups
            .iter_mut()
            .flatten()
            .for_each(share_end);
    }
    let first_key = |items: &Vec<Item>| origin.or_else(|| Some(finite_keys(items)?[0]));
    let first_keys: Vec<Option<i64>> = groups.intervals.groups.iter().map(first_key).collect();
    groups.each(Purpose::Room(args.need), "", out, |visited, printer| {
        let within = first_keys[visited.index].map(|key| Span::new(Included(key), Unbounded));
        let start = within.and_then(|within| {
            visited
                .group
                .first_slot(within, length, args.need, args.capacity)
        });
        let end = start.and_then(|start| match length {
            Length::Keys(keys) => Some(i128::from(start) + keys - i128::from(style.includes_end)),
            Length::Decimal(_) => length.after(start).map(i128::from),
        });
        printer.ends([start.map(i128::from), end], None)
    })
}

fn warn_of_idle_groups(intervals: &Intervals) {
    let groups = intervals.names.iter().zip(&intervals.groups);
    let mut idle = groups.filter(|(_, items)| items.is_empty());
    if let Some((first, _)) = idle.next() {
        let (file, first) = (&intervals.file, quoted(Names::shown(first)));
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
