//! What a delete does in each tree, counted rather than timed.

use std::cell::{Cell, RefCell};
use std::collections::HashSet;

use anyhow::{Result, ensure};
use rayon::prelude::*;
use zipseg_study::rank::RandomStore;
use zipseg_study::{
    Annotations, Balance, DynamicTree, RedBlack, SwappingRedBlack, WeightBalanced, Zipping,
};

use crate::plan::Plan;
use crate::table::{Case, Table};
use crate::workload::{self, Span, TURNS, operations_per_turn, pick};

const MOST_INTERVALS: usize = 1_000_000;
const MEASURES: [&str; 3] = ["nodes_visited", "annotations_written", "contour_walks"];

type Experiment = fn(usize, u64) -> Result<[f64; 3]>;
const TREES: [(&str, Experiment); 4] = [
    ("red-black", count::<RedBlack>),
    ("red-black-swapping", count::<SwappingRedBlack>),
    ("weight-3-2", count::<WeightBalanced<6, 4>>),
    ("zip-random-store", count::<Zipping<RandomStore>>),
];

pub fn run(plan: &Plan) -> Result<()> {
    let mut table = Table::create(&plan.out, "deletes")?;
    let size = plan.max_size.min(MOST_INTERVALS);
    for (seed, _) in plan.runs() {
        let means = TREES.par_iter().map(|(_, count)| count(size, seed));
        for ((name, _), means) in TREES.iter().zip(means.collect::<Result<Vec<_>>>()?) {
            table.record(
                Case::uniform(name, size, seed),
                MEASURES.into_iter().zip(means),
            )?;
        }
    }
    Ok(())
}

/// The mean of each of the [`MEASURES`] for one delete.
fn count<B: Balance>(size: usize, seed: u64) -> Result<[f64; 3]> {
    let rng = &mut workload::inputs(seed);
    let mut tree = DynamicTree::<i64, Counted, B>::with_capacity(size, seed);
    let mut handles = (0..size)
        .map(|_| tree.insert(Span::uniform(rng).range(), rng.i64(1..1 << 32)))
        .collect::<Result<Vec<_>, _>>()?;

    tree.sets().is_counting.set(true);
    let doomed = pick(&mut handles, TURNS * operations_per_turn(size), rng);
    let mut nodes = 0;
    for &handle in &doomed {
        ensure!(tree.remove(handle), "an interval was lost");
        nodes += tree.sets().visited.take().len();
    }
    let totals = [nodes, tree.sets().writes, tree.sets().walks];
    Ok(totals.map(|total| total as f64 / doomed.len() as f64))
}

/// Numeric annotations that keep count.
#[derive(Default)]
struct Counted {
    is_counting: Cell<bool>,
    /// A node counts once in a delete, since only the first visit can miss the cache.
    visited: RefCell<HashSet<u32>>,
    /// Additions that change an annotation.
    writes: usize,
    walks: usize,
}

impl Annotations for Counted {
    type Weight = i64;
    type Set = i64;

    fn create_item(&mut self, _: u32, weight: i64) -> i64 {
        self.walks += usize::from(self.is_counting.get());
        weight
    }

    fn delete_item(&mut self, item: u32, weight: i64) -> Option<i64> {
        Some(-self.create_item(item, weight))
    }

    fn copy_set(&mut self, set: i64) -> i64 {
        set
    }

    fn delete_set(&mut self, _: i64) {}

    fn absorb(&mut self, target: &mut i64, source: i64) {
        self.writes += usize::from(self.is_counting.get() && source != 0);
        *target += source;
    }

    fn note_visit(&self, node: u32) {
        if self.is_counting.get() {
            self.visited.borrow_mut().insert(node);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn swapping_nodes_costs_more_than_the_depth_of_a_zip_tree() {
        let [plain, swapping, _, zip] = TREES.map(|(_, count)| count(10_000, 1).unwrap());
        assert_eq!((plain[2], zip[2]), (1.0, 1.0));
        assert!((2.5..5.0).contains(&swapping[2]), "{swapping:?}");
        assert!(plain[0] < zip[0], "{plain:?} {zip:?}");
        assert!(zip[1] < swapping[1], "{zip:?} {swapping:?}");
    }
}
