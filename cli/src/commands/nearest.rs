//! `nearest`: the interval that is closest to each query.

use std::ops::Bound::Included;

use anyhow::Result;

use crate::answer::Join;
use crate::args::Queries;
use crate::index::Purpose;
use crate::input::Needs;
use crate::output::Out;
use crate::span::Span;

pub fn run(args: &Queries, out: Out) -> Result<()> {
    let mut join = Join::load(args, Needs::text())?;
    let (rows, width, axis) = (join.take_texts(), join.width, join.style.axis);
    let columns = [&join.columns[..], b",distance"].concat();
    join.each_query(Purpose::Stretches, &columns, out, |mut query| {
        let span = query.span;
        match query
            .group
            .nearest_to(with_a_key(span, axis.is_countable()))
        {
            Some(item) => query
                .line()
                .text(rows.get(item.row as usize))
                .length(Some(axis.distance(span, item.span)))
                .end(),
            None => query.line().absent(width + 1).end(),
        }
    })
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
