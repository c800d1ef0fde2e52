//! `slot`: the first stretch of each group with room for one more.

use std::ops::Bound::{Excluded, Included, Unbounded};

use anyhow::Result;

use crate::answer::{Groups, finite_keys};
use crate::args::Slot;
use crate::index::Purpose;
use crate::input::{Asking, Needs};
use crate::intervals::Item;
use crate::measure::Length;
use crate::number::Number;
use crate::output::Out;
use crate::span::Span;

pub fn run(args: &Slot, out: Out) -> Result<()> {
    let asking = args.from.as_ref().map_or(Asking::Nothing, Asking::Origin);
    let mut groups = Groups::load(
        &args.intervals,
        Needs::weights(args.weight.column.as_deref()),
        asking,
        &args.options,
    )?;
    groups
        .intervals
        .weights
        .check_exact(matches!(args.need, Number::Decimal(_)))?;
    let length = args
        .length
        .along(groups.axis_for(&args.length), "--length")?;
    let (style, origin) = (groups.style, groups.origin);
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

/// Closed times and decimals share their ends with the stretches beside them, and so with a slot.
fn share_end(item: &mut Item) {
    if let Included(end) = item.span.end() {
        let open = Span::new(item.span.start(), Excluded(end));
        item.span = if open.is_empty() { item.span } else { open };
    }
}
