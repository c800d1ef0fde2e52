//! The intervals that are closest to each query.

use std::ops::Bound::Included;

use super::list::List;
use super::overlap::Overlap;
use crate::job::{Job, Query};
use crate::line::{Length, Span};
use crate::order::{Intervals, Item};

pub struct Nearest {
    list: List,
    /// For each place, the first item of its group up to there with the highest end.
    furthest: Vec<u32>,
}

#[derive(Clone, Copy)]
pub struct Neighbours<'a> {
    /// The first that the query meets. If it meets none, the first at the least distance.
    pub first: Item,
    pub distance: Length,
    list: &'a List,
    query: Query,
}

impl Nearest {
    pub fn new(intervals: Intervals) -> Self {
        let (items, is_countable) = (&intervals.items, intervals.axis.is_countable());
        let end = |place: usize| measured(items.values[place].span, is_countable)[1];
        let mut furthest = Vec::with_capacity(items.values.len());
        for places in (0..items.group_count()).map(|group| items.range(group)) {
            let mut best = places.start;
            furthest.extend(places.map(|place| {
                best = if end(place) > end(best) { place } else { best };
                best as u32
            }));
        }
        Self {
            list: List::new(intervals, Overlap::ANY),
            furthest,
        }
    }

    /// `next` is the place of the first item that does not end before the query.
    fn closest(&self, Query { group, span }: Query, next: usize) -> Option<Item> {
        let Intervals { items, axis, .. } = &self.list.intervals;
        let places = items.range(group as usize);
        let above = (next < places.end).then(|| items.values[next]);
        let below = (next > places.start).then(|| items.values[self.furthest[next - 1] as usize]);
        match below.zip(above) {
            Some((_, above)) if above.span.first() < span.after() => Some(above),
            Some((below, above))
                if axis.distance(span, above.span) < axis.distance(below.span, span) =>
            {
                Some(above)
            }
            _ => below.or(above),
        }
    }
}

impl Job for Nearest {
    type Answer<'a> = Option<Neighbours<'a>>;

    fn answer(&self, queries: &[Query]) -> Vec<Option<Neighbours<'_>>> {
        let (list, axis) = (&self.list, self.list.intervals.axis);
        let place = |&Query { group, span }| Query {
            group,
            span: with_a_key(span, axis.is_countable()),
        };
        let placed: Vec<Query> = queries.iter().map(place).collect();
        let found = placed.iter().zip(list.firsts(&placed)).zip(queries);
        let neighbours = |((&placed, next), &query): ((&Query, u32), &Query)| {
            let first = self.closest(placed, next as usize)?;
            Some(Neighbours {
                first,
                distance: axis.distance(query.span, first.span),
                list,
                query,
            })
        };
        found.map(neighbours).collect()
    }
}

impl Neighbours<'_> {
    /// Each interval at the distance, by start.
    pub fn all(self) -> impl Iterator<Item = Item> {
        let Self {
            first,
            distance,
            list,
            query: Query { group, span },
        } = self;
        // A distance between decimals may be rounded.
        let ([low, high], [start, end]) = (distance.around(span).borders(), first.span.borders());
        // Open ends leave up to two keys between those that touch.
        let reach = Span::new(
            Included(low.min(end).saturating_sub(2)),
            Included(high.max(start).saturating_add(2)),
        );
        let around = Query { group, span: reach };
        let met = list.meetings(around, list.firsts(&[around])[0], reach);
        met.filter(move |item| list.intervals.axis.distance(span, item.span) == distance)
    }
}

/// The keys from which distances are measured.
fn measured(span: Span, is_countable: bool) -> [i64; 2] {
    if is_countable {
        span.keys()
    } else {
        span.borders()
    }
}

/// An empty query meets nothing, but it has a place: between two keys, or on a scale at one.
pub(super) fn with_a_key(span: Span, is_countable: bool) -> Span {
    let key = span.after().min(i64::MAX.into()) as i64;
    match span.is_empty() {
        true if is_countable => Span::new(Included(key.saturating_sub(1)), Included(key)),
        true => Span::point(span.borders()[1]),
        false => span,
    }
}
