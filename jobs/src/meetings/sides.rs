//! The interval that is closest to each query among some: those on one side, or all but the query's own.

use std::ops::Range;

use super::list::List;
use super::nearest::with_a_key;
use super::overlap::Overlap;
use crate::job::{Job, Query};
use crate::line::{Length, Span};
use crate::order::{Grouped, Intervals, Item};

#[derive(Clone, Copy, PartialEq)]
pub enum Direction {
    Any,
    /// Wholly before the query.
    Before,
    After,
}

pub struct Sides {
    list: List,
    /// Of those that end alike, the first by start comes last.
    by_end: Grouped<Item>,
}

impl Sides {
    pub fn new(intervals: Intervals) -> Self {
        let mut by_end = intervals.items.beside(intervals.items.values.clone());
        by_end.each_mut(|| (), |(), items| items.reverse());
        by_end.sort(|item| item.span.keys()[1]);
        let list = List::new(intervals, Overlap::ANY);
        Self { list, by_end }
    }

    /// The nearest and its distance, with ties as for [`Nearest`](super::Nearest). `own` gives the row
    /// that the query at a place must pass over.
    pub fn nearest(
        &self,
        queries: &[Query],
        direction: Direction,
        own: impl Fn(usize) -> u32,
    ) -> Vec<Option<(Item, Length)>> {
        let Intervals { items, axis, .. } = &self.list.intervals;
        // An empty query has a place all the same, between two keys or at one.
        let at = |key: fn(Span) -> i128| {
            let point =
                |span| Span::point(key(span).clamp(i64::MIN.into(), i64::MAX.into()) as i64);
            Vec::from_iter(queries.iter().map(|&Query { group, span }| Query {
                group,
                span: point(span),
            }))
        };
        let [first, last] = [0, 1].map(|side| move |item: &Item| item.span.keys()[side]);
        let ended = (self.by_end).search::<0>(
            &at(|span| span.first().min(span.after())),
            last,
            |key, item| last(item) < key,
        );
        let started = items.search::<0>(
            &at(|span| span.first().max(span.after()) - 1),
            first,
            |key, item| first(item) <= key,
        );
        let around = |&Query { group, span }: &Query| Query {
            group,
            span: with_a_key(span, axis.is_countable()),
        };
        let mut met = match direction {
            Direction::Any => self
                .list
                .answer(&Vec::from_iter(queries.iter().map(around))),
            _ => Vec::new(),
        };
        let closest = |(place, query): (usize, &Query)| {
            let Range { start, end } = items.range(query.group as usize);
            let is_other = |item: &Item| item.row != own(place);
            let measured = |item: Item| (item, axis.distance(query.span, item.span));
            if let Some(item) = met.get_mut(place).and_then(|met| met.find(is_other)) {
                return Some(measured(item));
            }
            let before = self.by_end.values[start..ended[place] as usize]
                .iter()
                .rev()
                .copied()
                .find(is_other);
            let after = items.values[started[place] as usize..end]
                .iter()
                .copied()
                .find(is_other);
            let before = before
                .filter(|_| direction != Direction::After)
                .map(measured);
            let after = after
                .filter(|_| direction != Direction::Before)
                .map(measured);
            match before.zip(after) {
                Some((before, after)) if after.1 < before.1 => Some(after),
                _ => before.or(after),
            }
        };
        queries.iter().enumerate().map(closest).collect()
    }
}
