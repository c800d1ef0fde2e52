//! The intervals that each query meets, by start.

use std::borrow::Cow;

use prefetch_index::prefetch_index;
use rayon::prelude::*;

use super::overlap::Overlap;
use crate::job::{Job, Query};
use crate::line::Span;
use crate::order::{Grouped, Highest, Intervals, Item};

/// How many queries ask for their first items before the first of them reads one.
const AHEAD: usize = 128;

pub struct List {
    pub(crate) intervals: Intervals,
    /// For each item, the highest key that it or one before it in its group holds.
    reach: Grouped<i64>,
    lasts: Highest<i64>,
    overlap: Overlap,
}

/// A step takes O(log n) at worst.
#[derive(Clone)]
pub struct Meetings<'a> {
    list: &'a List,
    /// The places of the group's items that are left.
    next: u32,
    end: u32,
    /// What an item must meet, and the whole query.
    keys: [i64; 2],
    query: Span,
}

impl List {
    pub fn new(intervals: Intervals, overlap: Overlap) -> Self {
        let items = &intervals.items;
        let last = |item: &Item| item.span.keys()[1];
        let mut reach = items.beside(items.values.par_iter().map(last).collect());
        reach.each_mut(
            || (),
            |(), lasts| {
                let mut highest = i64::MIN;
                for last in lasts {
                    highest = highest.max(*last);
                    *last = highest;
                }
            },
        );
        let (lasts, _) = rayon::join(
            || Highest::of(&items.values, last),
            || reach.guide(|&reach| reach),
        );
        Self {
            intervals,
            reach,
            lasts,
            overlap,
        }
    }

    /// For each query, the place of the first item of its group that does not end before it.
    pub(super) fn firsts(&self, queries: &[Query]) -> Vec<u32> {
        self.reach
            .search::<0>(queries, |&reach| reach, |first, &reach| reach < first)
    }

    /// What meets `core`, from a place on.
    #[inline]
    pub(super) fn meetings(&self, core: Query, next: u32, query: Span) -> Meetings<'_> {
        let end = if core.span.is_empty() {
            0
        } else {
            self.reach.range(core.group as usize).end as u32
        };
        Meetings {
            list: self,
            next,
            end,
            keys: core.span.keys(),
            query,
        }
    }
}

impl Job for List {
    type Answer<'a> = Meetings<'a>;

    fn answer(&self, queries: &[Query]) -> Vec<Meetings<'_>> {
        let core = |&Query { group, span }| Query {
            group,
            span: self.overlap.core_of(span),
        };
        let cores = match self.overlap.takes_any() {
            true => Cow::Borrowed(queries),
            false => queries.iter().map(core).collect(),
        };
        let found = cores.iter().zip(self.firsts(&cores)).zip(queries);
        let mut all: Vec<_> = found
            .map(|((&core, first), query)| self.meetings(core, first, query.span))
            .collect();
        // A pass without branches, in which the cache misses of all first items overlap.
        let items = &self.intervals.items.values;
        for some in all.chunks_mut(AHEAD) {
            for met in &*some {
                let places = [0, 2, 4].map(|later| met.next as usize + later);
                places.into_iter().for_each(|at| prefetch_index(items, at));
            }
            for met in some {
                let is_met = items
                    .get(met.next as usize)
                    .is_some_and(|item| item.span.keys()[0] <= met.keys[1]);
                met.end *= u32::from(is_met);
            }
        }
        all
    }
}

impl Meetings<'_> {
    /// Whether they lie within so many items.
    #[inline]
    pub(crate) fn are_within(&self, items: usize) -> bool {
        let place = self.next as usize + items;
        place >= self.end as usize
            || self.list.intervals.items.values[place].span.keys()[0] > self.keys[1]
    }
}

impl Iterator for Meetings<'_> {
    type Item = Item;

    #[inline(always)]
    fn next(&mut self) -> Option<Item> {
        let (list, [first, last]) = (self.list, self.keys);
        while self.next < self.end {
            let item = list.intervals.items.values[self.next as usize];
            let [start, end] = item.span.keys();
            if start > last {
                break;
            }
            self.next += 1;
            if end < first {
                self.next = list.lasts.skip(self.next as usize, first) as u32;
            } else if list.overlap.takes_any() || list.overlap.takes(self.query, item.span) {
                return Some(item);
            }
        }
        None
    }
}
