//! `nearest`: the interval that is closest to each query.

use std::ops::Bound::Included;

use anyhow::Result;

use crate::answer::Join;
use crate::args::{Queries, Ties};
use crate::index::Purpose;
use crate::input::Needs;
use crate::intervals::Item;
use crate::measure::Length;
use crate::output::Out;
use crate::span::Span;

pub fn run(args: &Queries, ties: Ties, out: Out) -> Result<()> {
    let mut join = Join::load(args, Needs::text())?;
    let (rows, width, axis) = (join.take_texts(), join.width, join.style.axis);
    let columns = [&join.columns[..], b",distance"].concat();
    join.each_query(Purpose::Stretches, &columns, out, |mut query| {
        let (group, span) = (query.group, query.span);
        let Some(first) = group.nearest_to(with_a_key(span, axis.is_countable())) else {
            return query.line().absent(width + 1).end();
        };
        let least = axis.distance(span, first.span);
        let mut print = |item: Item| {
            query
                .line()
                .text(rows.get(item.row as usize))
                .length(Some(least))
                .end()
        };
        match ties {
            Ties::First => print(first),
            Ties::All => group.overlapping(reach(span, least, first.span), &mut |item| {
                if axis.distance(span, item.span) == least {
                    print(item)
                } else {
                    Ok(())
                }
            }),
        }
    })
}

/// A range that meets all that lies within a distance, as `nearest` does.
fn reach(span: Span, distance: Length, nearest: Span) -> Span {
    // A distance between decimals may be rounded.
    let ([low, high], [start, end]) = (distance.around(span).borders(), nearest.borders());
    // Open ends leave up to two keys between those that touch.
    Span::new(
        Included(low.min(end).saturating_sub(2)),
        Included(high.max(start).saturating_add(2)),
    )
}

/// An empty row meets nothing, but it has a place: between two keys, or on a scale at one.
fn with_a_key(span: Span, is_countable: bool) -> Span {
    let [_, key] = span.borders();
    match span.is_empty() {
        true => Span::new(
            Included(key.saturating_sub(is_countable.into())),
            Included(key),
        ),
        false => span,
    }
}
