//! What the intervals that each query meets weigh.

use std::iter;

use zipseg::arithmetic::exact_sum;

use super::floats::{self, FloatTree, bounds};
use crate::job::{Job, Query};
use crate::meetings::{List, Meetings, Overlap, passed};
use crate::order::{End, Grouped, Intervals, Sum, Weights};

pub struct Sums(Way);

enum Way {
    /// With the totals of the weights before each item, and before each end.
    Borders(Intervals, Grouped<End>, [Vec<i128>; 2]),
    Trees(Vec<FloatTree>),
    Listing(List),
}

impl Sums {
    /// No sum rounds to infinity if the magnitudes of all weights add up to less than this.
    pub const MOST_WEIGHT: f64 = 1e307;

    /// Whether these weights are small enough for this job.
    pub fn takes(weights: &[f64]) -> bool {
        weights.iter().map(|weight| weight.abs()).sum::<f64>() < Self::MOST_WEIGHT
    }

    pub fn new(mut intervals: Intervals, overlap: Overlap) -> Self {
        if !overlap.takes_any() {
            return Self(Way::Listing(List::new(intervals, overlap)));
        }
        if let Weights::Floats(_) = intervals.weights {
            return Self(Way::Trees(floats::trees(&intervals, 0.0)));
        }
        let (ends, weights) = (intervals.ends(), std::mem::take(&mut intervals.weights));
        let totals = rayon::join(
            || totals(&weights, intervals.items.values.iter().map(|item| item.row)),
            || totals(&weights, ends.values.iter().map(|end| end.row())),
        );
        Self(Way::Borders(intervals, ends, totals.into()))
    }

    /// The sum that a query has, less one weight that is part of it. A sum of floats is still rounded once.
    pub fn without(&self, query: Query, sum: Sum, own: Sum) -> Sum {
        match (&self.0, sum, own) {
            (Way::Trees(trees), _, Sum::Float(own)) => {
                let mut tree = trees[query.group as usize].clone();
                let undone = tree.insert_weighted(bounds(query.span), -own, ());
                undone.expect("the query holds a key, and the weight is finite");
                Sum::Float(tree.sum_overlapping(bounds(query.span)))
            }
            (_, Sum::Units(sum), Sum::Units(own)) => Sum::Units(sum - own),
            _ => unreachable!("the weights are of one kind, and every meeting counts"),
        }
    }
}

fn totals(weights: &Weights, rows: impl Iterator<Item = u32>) -> Vec<i128> {
    let mut total = 0;
    let add = |row| {
        total += weights.units(row);
        total
    };
    iter::once(0).chain(rows.map(add)).collect()
}

impl Job for Sums {
    type Answer<'a> = Sum;

    fn answer(&self, queries: &[Query]) -> Vec<Sum> {
        match &self.0 {
            Way::Borders(intervals, ends, [by_start, by_end]) => passed(intervals, ends, queries)
                .map(|(started, ended)| {
                    Sum::Units(by_start[started as usize] - by_end[ended as usize])
                })
                .collect(),
            Way::Trees(trees) => {
                // In order, each query finds in the cache most of what it needs.
                let mut order = Vec::from_iter(queries.iter().enumerate());
                order.sort_unstable_by_key(|(_, query)| (query.group, query.span.borders()[0]));
                let mut sums = vec![Sum::Float(0.0); queries.len()];
                for (index, query) in order {
                    if let Some(tree) = trees.get(query.group as usize) {
                        sums[index] = Sum::Float(tree.sum_overlapping(bounds(query.span)));
                    }
                }
                sums
            }
            Way::Listing(list) => {
                let sum = |met: Meetings| match &list.intervals.weights {
                    Weights::Floats(weights) => {
                        Sum::Float(exact_sum(met.map(|item| weights[item.row as usize])))
                    }
                    weights => Sum::Units(met.map(|item| weights.units(item.row)).sum()),
                };
                list.answer(queries).into_iter().map(sum).collect()
            }
        }
    }
}
