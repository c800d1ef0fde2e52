//! Measures queries by totals up to their two ends, whatever lies between. It needs exact arithmetic.
//!
//! All is covered from one start to the next, unless as many intervals have ended before the next as
//! have started.

use std::iter;
use std::ops::Bound::Unbounded;

use prefetch_index::prefetch_index;

use super::measures::{Measures, places};
use crate::job::Query;
use crate::line::Length;
use crate::order::{Grouped, Intervals, Item};

pub(super) struct ByTotals {
    ends: Grouped<End>,
    /// Of the starts before each and of all, and the same for the ends.
    totals: [Vec<Total>; 2],
    /// For each start, the covered length of its group before it.
    covered: Vec<u64>,
    /// Whether a group has an interval without a start, and one without an end.
    endless: Vec<[bool; 2]>,
}

#[derive(Clone, Copy)]
#[repr(Rust, packed(4))]
struct End {
    last: i64,
    /// The row, and in the lowest bit whether lengths count up to the next key.
    tag: u32,
}

impl End {
    #[inline]
    fn place(self) -> i128 {
        i128::from(self.last) + i128::from(self.tag & 1)
    }
}

#[derive(Clone, Copy, Default)]
#[repr(Rust, packed(8))]
struct Total {
    weight: i64,
    /// Each weight times its place.
    moment: i128,
}

fn totals(borders: impl Iterator<Item = (i128, i128)>) -> Vec<Total> {
    let mut total = Total::default();
    let add = |(weight, place)| {
        total.weight += weight as i64;
        total.moment += weight * place;
        total
    };
    iter::once(Total::default())
        .chain(borders.map(add))
        .collect()
}

impl ByTotals {
    /// It keeps off the pool, whose other threads may be waiting for it.
    pub fn new(
        Intervals {
            axis,
            items,
            weights,
        }: &Intervals,
    ) -> Self {
        let start = |item: &Item| places(item.span, *axis)[0];
        let end = |&Item { span, row }: &Item| {
            let last = span.keys()[1];
            End {
                last,
                tag: row << 1 | u32::from(places(span, *axis)[1] != last.into()),
            }
        };
        let mut ends = items.beside(items.values.iter().map(end).collect());
        let (mut covered, mut endless) = (Vec::with_capacity(items.values.len()), Vec::new());
        for group in 0..items.group_count() {
            let (own, ends, mut length) =
                (items.of(group), &mut ends.values[items.range(group)], 0);
            ends.sort_unstable_by_key(|end| end.last);
            covered.extend(own.first().map(|_| 0));
            covered.extend(own.windows(2).zip(&*ends).map(|(pair, end)| {
                let has_gap = pair[1].span.first() > i128::from(end.last) + 1;
                length += if has_gap {
                    end.place()
                } else {
                    start(&pair[1])
                } - start(&pair[0]);
                length as u64
            }));
            let has_no_start = own
                .first()
                .is_some_and(|item| item.span.start() == Unbounded);
            endless.push([
                has_no_start,
                own.iter().any(|item| item.span.end() == Unbounded),
            ]);
        }
        let totals = [
            totals(
                items
                    .values
                    .iter()
                    .map(|item| (weights.units(item.row), start(item))),
            ),
            totals(
                ends.values
                    .iter()
                    .map(|end| (weights.units(end.tag >> 1), end.place())),
            ),
        ];
        Self {
            ends,
            totals,
            covered,
            endless,
        }
    }

    pub fn measure(
        &self,
        Intervals { axis, items, .. }: &Intervals,
        queries: &[Query],
    ) -> Vec<Measures> {
        let (ends, first, last) = (
            &self.ends,
            |item: &Item| item.span.keys()[0],
            |end: &End| end.last,
        );
        let (has_started, has_ended) = (
            |at, it: &Item| first(it) <= at,
            |at, it: &End| last(it) < at,
        );
        let started = [
            items.search::<0>(queries, first, has_started),
            items.search::<1>(queries, first, has_started),
        ];
        let ended = [
            ends.search::<0>(queries, last, has_ended),
            ends.search::<1>(queries, last, has_ended),
        ];
        for (&started, &ended) in started.iter().flatten().zip(ended.iter().flatten()) {
            prefetch_index(&self.totals[0], started as usize);
            prefetch_index(&self.totals[1], ended as usize);
            prefetch_index(&self.covered, started as usize);
        }
        let measure = |(place, &Query { group, span }): (usize, &Query)| {
            let count = started[1][place] - ended[0][place];
            if count == 0 {
                return Measures::NOTHING;
            }
            let (first, at) = (items.range(group as usize).start, places(span, *axis));
            let up_to = |side: usize| {
                let (started, ended) = (started[side][place] as usize, ended[side][place] as usize);
                let (opened, closed) = (self.totals[0][started], self.totals[1][ended]);
                let sum = i128::from(opened.weight - closed.weight);
                let covered = if started == first {
                    0
                } else {
                    let to = if started > ended {
                        at[side]
                    } else {
                        ends.values[ended - 1].place()
                    };
                    i128::from(self.covered[started - 1]) + to
                        - places(items.values[started - 1].span, *axis)[0]
                };
                (
                    sum,
                    sum * at[side] - (opened.moment - closed.moment),
                    covered,
                )
            };
            let (low, high) = (up_to(0), up_to(1));
            let mut endless = [span.start(), span.end()]
                .into_iter()
                .zip(self.endless[group as usize]);
            let is_endless = endless.any(|(own, theirs)| own == Unbounded && theirs);
            let covered = (!is_endless).then(|| Length::Keys((high.2 - low.2).max(0)));
            Measures {
                count,
                covered,
                area: high.1 - low.1,
                at_start: low.0,
            }
        };
        queries.iter().enumerate().map(measure).collect()
    }
}
