//! The library's trees, which keep the sums of floats exact.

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
