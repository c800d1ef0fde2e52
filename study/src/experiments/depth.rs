//! The paper's plot (d): the mean depth of a node after each interval was moved once.

use anyhow::Result;
use rayon::prelude::*;

use crate::plan::Plan;
use crate::table::{Case, Table};
use crate::{contenders, plot};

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
