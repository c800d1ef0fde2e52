//! The paper's plot (d): the mean depth of a node after each interval was moved once.

use anyhow::Result;
use rayon::prelude::*;
use zipseg_study::{Balance, DynamicTree, Sums, Visit};

use crate::table::{Case, Table};
use crate::workload::{self, Span};
use crate::{Plan, contenders, plot};

/// A tree, whatever balances it.
pub trait Shape {
    fn mean_depth(&self) -> f64;
    fn visits(&self) -> Vec<Visit>;
}

impl<B: Balance> Shape for DynamicTree<i64, Sums<f64>, B> {
    fn mean_depth(&self) -> f64 {
        self.mean_depth()
    }

    fn visits(&self) -> Vec<Visit> {
        self.visits().collect()
    }
}

/// Inserts `size` intervals and moves each once, so that deletions shape the tree too.
pub fn build<B: Balance + 'static>(size: usize, seed: u64) -> Result<Box<dyn Shape>> {
    let rng = &mut workload::inputs(seed);
    let mut tree = DynamicTree::<i64, Sums<f64>, B>::with_capacity(size, seed);
    let mut handles = (0..size)
        .map(|_| tree.insert(Span::uniform(rng).range(), workload::weight(rng)))
        .collect::<Result<Vec<_>, _>>()?;
    rng.shuffle(&mut handles);
    for handle in handles {
        tree.move_to(handle, Span::uniform(rng).range())?;
    }
    Ok(Box::new(tree))
}

pub fn run(plan: &Plan) -> Result<()> {
    let mut table = Table::create(&plan.out, "depth")?;
    let trees: Vec<_> = contenders::shaped().collect();
    for (seed, sizes) in plan.runs() {
        for size in sizes {
            // Nothing is timed here, so the trees may grow side by side.
            let depths = (trees.par_iter().with_max_len(1))
                .map(|(_, build)| Ok(build(size, seed)?.mean_depth()))
                .collect::<Result<Vec<f64>>>()?;
            for (&(name, _), depth) in trees.iter().zip(depths) {
                table.record(Case::uniform(name, size, seed), [("mean_depth", depth)])?;
            }
        }
    }
    plot::depth(&plan.out)
}
