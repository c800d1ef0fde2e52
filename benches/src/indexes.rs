//! Builds each index in the way that suits it best.

use std::ops::Bound::{Excluded, Included};
use std::ops::Range;

use coitrees::{COITree, IntervalTree};
use rayon::{ThreadPool, ThreadPoolBuilder};
use rust_lapper::Lapper;

use crate::Span;

pub type Tree<W = i32> = zipseg::Tree<i64, u32, W>;
pub type Iset = iset::IntervalMap<i64, u32>;
pub type ImTree = im_interval_tree::IntervalTree<i64>;
pub type RedBlack = zipseg_study::RedBlackTree<i64, i32>;
pub type SuperIntervals = superintervals::IntervalMap<u32>;

/// Fixes the ranks, so that two runs time trees of the same shape.
pub const SEED: u64 = 1;

pub fn pool(threads: usize) -> ThreadPool {
    let pool = ThreadPoolBuilder::new().num_threads(threads).build();
    pool.expect("the system can start threads")
}

pub fn zipseg_item(span: &Span) -> (Range<i64>, i32, u32) {
    (span.range(), span.weight, span.id)
}

pub fn zipseg(spans: &[Span]) -> Tree {
    Tree::from_weighted_with_seed(SEED, spans.iter().map(zipseg_item)).expect("spans hold keys")
}

pub fn zipseg_by_inserts(spans: &[Span]) -> Tree {
    let mut tree = Tree::with_seed(SEED);
    for span in spans {
        let inserted = tree.insert_weighted(span.range(), span.weight, span.id);
        inserted.expect("spans hold keys");
    }
    tree
}

#[inline]
pub fn zipseg_payloads(tree: &Tree, point: i64) -> i64 {
    tree.stab(point).map(|hit| i64::from(*hit.value())).sum()
}

pub fn lapper_item(span: &Span) -> rust_lapper::Interval<i64, u32> {
    rust_lapper::Interval {
        start: span.start,
        stop: span.end,
        val: span.id,
    }
}

pub fn lapper(spans: &[Span]) -> Lapper<i64, u32> {
    Lapper::new(spans.iter().map(lapper_item).collect())
}

/// The first and last key, for the peers that have only closed `i32` intervals.
fn narrow(span: &Span) -> (i32, i32) {
    let key = |key| i32::try_from(key).expect("workloads fit i32");
    (key(span.start), key(span.end - 1))
}

pub fn coitree(spans: &[Span]) -> COITree<u32, u32> {
    let item = |span| {
        let (first, last) = narrow(span);
        coitrees::Interval::new(first, last, span.id)
    };
    COITree::new(&spans.iter().map(item).collect::<Vec<_>>())
}

pub fn superintervals(spans: &[Span]) -> SuperIntervals {
    let mut map = SuperIntervals::new();
    map.reserve(spans.len());
    for span in spans {
        let (first, last) = narrow(span);
        map.add(first, last, span.id);
    }
    map.build();
    map
}

fn sorted(spans: &[Span]) -> Vec<Span> {
    let mut spans = spans.to_vec();
    spans.sort_unstable_by_key(|span| (span.start, span.end));
    spans
}

/// `from_sorted` balances the tree and keeps neighbours close in memory, but refuses duplicates.
pub fn iset(spans: &[Span]) -> Iset {
    let spans = sorted(spans);
    let groups = || spans.chunk_by(|one, other| one.range() == other.range());
    let mut map = Iset::from_sorted(groups().map(|equal| (equal[0].range(), equal[0].id)));
    for duplicate in groups().flat_map(|equal| &equal[1..]) {
        map.force_insert(duplicate.range(), duplicate.id);
    }
    map.shrink_to_fit();
    map
}

#[inline]
pub fn iset_payloads(map: &Iset, point: i64) -> i64 {
    map.values_overlap(point).map(|&id| i64::from(id)).sum()
}

pub fn im_interval(span: &Span) -> im_interval_tree::Interval<i64> {
    im_interval_tree::Interval::new(Included(span.start), Excluded(span.end))
}

/// It has no bulk build. Inserting in order is quickest, and keeps neighbours close in memory.
pub fn im_tree(spans: &[Span]) -> ImTree {
    let insert = |tree: ImTree, span| tree.insert(im_interval(span));
    sorted(spans).iter().fold(ImTree::new(), insert)
}
