//! What any interval covers, and what none does.

use std::iter;

use crate::job::{Job, Query};
use crate::line::{Cut, Span};
use crate::order::{Grouped, Intervals, Item};

/// Takes the items that make up the first covered stretch.
#[inline(always)]
pub(super) fn take_part(items: &mut &[Item]) -> Option<Span> {
    let [from, mut to] = items.split_off_first()?.span.cuts();
    while let [Item { span, .. }, others @ ..] = items
        && span.first() <= to.place()
    {
        (to, *items) = (to.max(span.cuts()[1]), others);
    }
    Some(Span::between(from, to))
}

impl Intervals {
    /// The longest stretches of a group in which some interval covers each key.
    fn parts(&self, group: usize) -> impl Iterator<Item = Span> + Send {
        let mut rest = self.of(group);
        iter::from_fn(move || take_part(&mut rest))
    }

    /// What nothing covers, between a group's first start and its last end.
    pub fn gaps(&self, group: usize) -> impl Iterator<Item = Span> + Send {
        let mut parts = self.parts(group);
        let first = parts.next().map_or(Cut::END, |part| part.cuts()[1]);
        parts.scan(first, |from, part| {
            let [to, next] = part.cuts();
            Some(Span::between(std::mem::replace(from, next), to))
        })
    }
}

/// The covered stretches of all groups.
pub struct Parts(Grouped<Span>);

impl Parts {
    pub fn new(intervals: &Intervals) -> Self {
        Self(
            intervals
                .items
                .derive(|group, parts| parts.extend(intervals.parts(group))),
        )
    }

    /// For each query, those of its group that do not end before it.
    pub fn from<'a>(&'a self, queries: &[Query]) -> impl Iterator<Item = &'a [Span]> {
        let firsts = self.0.search::<0>(
            queries,
            |part| part.keys()[1],
            |first, part| part.keys()[1] < first,
        );
        (firsts.into_iter().zip(queries)).map(|(first, query)| match query.span.is_empty() {
            true => &[],
            false => &self.0.values[first as usize..self.0.range(query.group as usize).end],
        })
    }
}

/// The pieces of each query that nothing covers.
pub struct Gaps(Parts);

#[derive(Clone)]
pub struct Pieces<'a> {
    parts: &'a [Span],
    /// What is left of the query.
    from: Cut,
    to: Cut,
}

impl Gaps {
    pub fn new(intervals: Intervals) -> Self {
        Self(Parts::new(&intervals))
    }
}

impl Job for Gaps {
    type Answer<'a> = Pieces<'a>;

    fn answer(&self, queries: &[Query]) -> Vec<Pieces<'_>> {
        let pieces = |(parts, query): (_, &Query)| {
            let [from, to] = query.span.cuts();
            Pieces { parts, from, to }
        };
        self.0.from(queries).zip(queries).map(pieces).collect()
    }
}

impl Iterator for Pieces<'_> {
    type Item = Span;

    #[inline]
    fn next(&mut self) -> Option<Span> {
        while self.from.place() < self.to.place() {
            let part = self
                .parts
                .split_off_first()
                .filter(|part| part.first() < self.to.place());
            let [to, next] = part.map_or([self.to; 2], |part| part.cuts());
            let from = std::mem::replace(&mut self.from, next);
            if from.place() < to.place() {
                return Some(Span::between(from, to));
            }
        }
        None
    }
}
