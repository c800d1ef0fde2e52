//! How many intervals each query meets: those that start by its end, less those that end before it.

use super::list::List;
use super::overlap::Overlap;
use crate::job::{Job, Query};
use crate::order::{End, Grouped, Intervals, Source, Weights, grouped};

pub struct Counts(Way);

enum Way {
    /// The first keys and the last keys, each in order.
    Keys([Grouped<i64>; 2]),
    Listing(List),
}

impl Counts {
    /// It takes rows as they come, since to count every meeting it need sort no whole items.
    pub fn new(rows: impl Source, overlap: Overlap) -> Self {
        if !overlap.takes_any() {
            let intervals = Intervals::new(rows, Weights::default(), overlap.axis);
            return Self(Way::Listing(List::new(intervals, overlap)));
        }
        let both = grouped(&rows, |item| item.span.keys());
        drop(rows);
        let sorted = |side: usize| {
            let mut keys = both.beside(both.values.iter().map(|keys| keys[side]).collect());
            keys.sort(|&key| key);
            keys.guide(|&key| key);
            keys
        };
        Self(Way::Keys(rayon::join(|| sorted(0), || sorted(1)).into()))
    }
}

impl Job for Counts {
    type Answer<'a> = u32;

    fn answer(&self, queries: &[Query]) -> Vec<u32> {
        match &self.0 {
            Way::Keys([firsts, lasts]) => {
                let started = firsts.search::<1>(queries, |&key| key, |last, &key| key <= last);
                let ended = lasts.search::<0>(queries, |&key| key, |first, &key| key < first);
                started
                    .iter()
                    .zip(ended)
                    .map(|(started, ended)| started - ended)
                    .collect()
            }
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
