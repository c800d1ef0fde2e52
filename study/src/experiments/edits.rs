//! The timings of the paper's plots (a) to (c), and the time of a sum.

use anyhow::{Context, Result};
use rayon::prelude::*;

use crate::plan::Plan;
use crate::subject::MEASURES;
use crate::table::{Case, Table};
use crate::workload::{operations_per_turn, take_turns};
use crate::{contenders, plot};

/// For each seed, all trees grow through the sizes together, and take turns at each.
pub fn run(plan: &Plan) -> Result<()> {
    let mut table = Table::create(&plan.out, "edits")?;
    for (seed, sizes) in plan.runs() {
        let most = sizes[sizes.len() - 1];
        let room = most + operations_per_turn(most);
        let mut trees = contenders::ALL.map(|contender| (contender.start)(room, seed));
        let cases =
            |size| contenders::ALL.map(|contender| Case::uniform(contender.name, size, seed));
        for size in sizes {
            table.announce(&format!("seed {seed} growing to {size}"));
            trees
                .par_iter_mut()
                .with_max_len(1)
                .try_for_each(|tree| tree.grow(size))?;
            let timings = take_turns(&mut trees, plan.turns(), |tree| tree.turn())?;
            for ((case, tree), timings) in cases(size).into_iter().zip(&mut trees).zip(timings) {
                tree.check().context(case.tree)?;
                table.record(case, MEASURES.into_iter().zip(timings))?;
            }
        }
        for (case, tree) in cases(most).into_iter().zip(trees) {
            table.record(
                case,
                [("bytes_per_interval", tree.into_bytes_per_interval())],
            )?;
        }
    }
    plot::edits(&plan.out)
}
