//! How many intervals each query meets: those that start by its end, less those that end before it.

use super::list::List;
use super::overlap::Overlap;
use crate::job::{Job, Query};
use crate::order::{End, Grouped, Intervals};

pub struct Counts(Way);

enum Way {
    Borders(Intervals, Grouped<End>),
    Listing(List),
}

impl Counts {
    pub fn new(intervals: Intervals, overlap: Overlap) -> Self {
        if !overlap.takes_any() {
            return Self(Way::Listing(List::new(intervals, overlap)));
        }
        let ends = intervals.ends();
        Self(Way::Borders(intervals, ends))
    }
}

impl Job for Counts {
    type Answer<'a> = u32;

    fn answer(&self, queries: &[Query]) -> Vec<u32> {
        match &self.0 {
            Way::Borders(intervals, ends) => passed(intervals, ends, queries)
                .map(|(started, ended)| started - ended)
                .collect(),
            Way::Listing(list) => (list.answer(queries).into_iter())
                .map(|met| met.count() as u32)
                .collect(),
        }
    }
}

/// For each query, the place of the first item that starts after it, and of the first end that is not
/// before it.
pub fn passed(
    intervals: &Intervals,
    ends: &Grouped<End>,
    queries: &[Query],
) -> impl Iterator<Item = (u32, u32)> + use<> {
    let started = intervals.items.search::<1>(
        queries,
        |item| item.span.keys()[0],
        |last, item| item.span.keys()[0] <= last,
    );
    started.into_iter().zip(ends.search::<0>(
        queries,
        |end| end.last,
        |first, end| { end.last } < first,
    ))
}
