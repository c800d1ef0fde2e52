//! The sum of the weights that a range meets, in O(log n) however many they are.
//!
//! A tree sums at a point, but for a range it would have to list. These intervals never change, so
//! two running sums do: a range meets all that start by its last key, less all that end before it.

use rayon::prelude::*;

use super::exact_sum::ExactSum;
use crate::intervals::Item;
use crate::number::Number;
use crate::span::Span;

/// A running sum is kept once in this many weights.
const STRIDE: usize = 8;

/// A coarse key is kept once in this many strides. Those stay in the cache, so a search of a large
/// group waits for memory a few times, and not at every step.
const COARSE: usize = 32;

pub struct Totals<S: ExactSum> {
    by_start: RunningSum<S>,
    by_last: RunningSum<S>,
}

impl<S: ExactSum> Totals<S> {
    pub fn new(items: &[Item], weights: &[S::Weight]) -> Self {
        let by = |key: fn(Span) -> i64| {
            RunningSum::new(
                items
                    .iter()
                    .map(|item| (key(item.span), weights[item.row as usize]))
                    .collect(),
            )
        };
        Self {
            by_start: by(|span| span.start),
            by_last: by(Span::last),
        }
    }

    /// `query` is not empty.
    pub fn meeting(&self, query: Span) -> Number {
        let started = self.by_start.sum_while(|key| key <= query.last());
        started.minus(&self.by_last.sum_while(|key| key < query.start))
    }
}

struct RunningSum<S: ExactSum> {
    /// Sorted by key.
    weights: Vec<(i64, S::Weight)>,
    /// For each whole stride, its last key and the sum up to there.
    keys: Vec<i64>,
    sums: Vec<S>,
    coarse_keys: Vec<i64>,
}

impl<S: ExactSum> RunningSum<S> {
    fn new(mut weights: Vec<(i64, S::Weight)>) -> Self {
        weights.par_sort_unstable_by_key(|&(key, _)| key);
        let mut sum = S::default();
        let strides = weights.chunks_exact(STRIDE).map(|stride| {
            stride.iter().for_each(|&(_, weight)| sum.add(weight));
            (stride[STRIDE - 1].0, sum.clone())
        });
        let (keys, sums): (Vec<i64>, Vec<S>) = strides.unzip();
        let coarse_keys = keys
            .iter()
            .copied()
            .skip(COARSE - 1)
            .step_by(COARSE)
            .collect();
        Self {
            weights,
            keys,
            sums,
            coarse_keys,
        }
    }

    fn sum_while(&self, wanted: impl Fn(i64) -> bool) -> S {
        let first = COARSE * self.coarse_keys.partition_point(|&key| wanted(key));
        let nearby = self.keys[first..].iter().take(COARSE);
        let strides = first + nearby.filter(|&&key| wanted(key)).count();
        let mut sum = self.sums[..strides].last().cloned().unwrap_or_default();
        let rest = self.weights[strides * STRIDE..]
            .iter()
            .take_while(|(key, _)| wanted(*key));
        rest.for_each(|&(_, weight)| sum.add(weight));
        sum
    }
}
