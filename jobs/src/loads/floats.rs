//! Exact sums of floats. The library's trees keep those of weights.

use std::ops::Bound;

use rayon::prelude::*;
use zipseg::Tree;

use crate::line::Span;
use crate::order::{Intervals, Item, Weights};

pub type FloatTree = Tree<i64, (), f64>;

pub fn bounds(span: Span) -> (Bound<i64>, Bound<i64>) {
    (span.start(), span.end())
}

/// One for each group if the weights are floats, and otherwise none. `base` is added to every key.
pub fn trees(intervals: &Intervals, base: f64) -> Vec<FloatTree> {
    let Weights::Floats(weights) = &intervals.weights else {
        return Vec::new();
    };
    let everywhere = (base != 0.0).then_some(((Bound::Unbounded, Bound::Unbounded), base, ()));
    let weighted = |item: &Item| (bounds(item.span), weights[item.row as usize], ());
    let tree = |group| {
        let items = intervals.of(group).iter().map(weighted).chain(everywhere);
        Tree::par_from_weighted(items).expect("spans hold keys, and weights are finite")
    };
    (0..intervals.group_count())
        .into_par_iter()
        .map(tree)
        .collect()
}

/// A sum as terms that share no bits, from the smallest up: Shewchuk's expansion. It must stay finite.
#[derive(Default)]
pub struct Expansion(Vec<f64>);

/// The rounded sum, and what it lacks.
#[inline]
fn two_sum(a: f64, b: f64) -> (f64, f64) {
    let sum = a + b;
    let from_b = sum - a;
    (sum, (a - (sum - from_b)) + (b - from_b))
}

impl Expansion {
    #[inline]
    pub fn add(&mut self, mut value: f64) {
        self.0.retain_mut(|term| {
            (value, *term) = two_sum(value, *term);
            *term != 0.0
        });
        self.0.push(value);
    }

    /// Gives the nearest float, and starts again from zero.
    pub fn take(&mut self) -> f64 {
        let (mut sum, mut lacking) = (0.0, 0.0);
        while lacking == 0.0
            && let Some(term) = self.0.pop()
        {
            (sum, lacking) = two_sum(sum, term);
        }
        // What looks like a tie is none if smaller terms pull the same way.
        let pulls_further = self
            .0
            .last()
            .is_some_and(|&term| (term < 0.0) == (lacking < 0.0));
        self.0.clear();
        let other = sum + 2.0 * lacking;
        if pulls_further && other - sum == 2.0 * lacking {
            other
        } else {
            sum
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_expansion_rounds_as_a_tree_does() {
        let (mut rng, mut expansion) = (fastrand::Rng::with_seed(1), Expansion::default());
        for _ in 0..20_000 {
            let draw = |_| {
                f64::from(rng.i8(-2..3))
                    * 2f64.powi(*rng.choice(&[0, -52, -53, -54, -110, 40]).unwrap())
            };
            let terms = Vec::from_iter((0..6).map(draw));
            terms.iter().for_each(|&term| expansion.add(term));
            let tree = FloatTree::from_weighted(
                terms.iter().map(|&term| (bounds(Span::point(0)), term, ())),
            );
            assert_eq!(expansion.take(), tree.unwrap().sum_at(0), "{terms:?}");
        }
    }
}
