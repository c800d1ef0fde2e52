//! The first open question: where in the cache does the top of a tree lie?
//!
//! A first-level cache with 64 sets of 64-byte lines picks the set by the offset within a page.

use anyhow::Result;

use crate::contenders;
use crate::plan::Plan;
use crate::table::{Case, Table};

const LINE_BYTES: usize = 64;
const SETS: usize = 64;
/// The nodes nearest the root. Spread evenly, they would take four lines of each set.
const TOP: usize = 256;
const MOST_INTERVALS: usize = 100_000;

pub fn run(plan: &Plan) -> Result<()> {
    let mut table = Table::create(&plan.out, "crowding")?;
    let size = plan.max_size.min(MOST_INTERVALS);
    for (seed, _) in plan.runs() {
        for (name, build) in contenders::shaped() {
            let mut visits = build(size, seed)?.visits();
            visits.sort_by_key(|visit| visit.depth);
            let mut nodes_in_set = [0u32; SETS];
            for visit in visits.iter().take(TOP) {
                nodes_in_set[visit.address / LINE_BYTES % SETS] += 1;
            }
            let used = nodes_in_set.iter().filter(|&&nodes| nodes > 0).count();
            let fullest = nodes_in_set.into_iter().max().unwrap_or(0);
            let figures = [
                ("sets_used", used as f64),
                ("nodes_in_fullest_set", fullest.into()),
            ];
            table.record(Case::uniform(name, size, seed), figures)?;
        }
    }
    Ok(())
}
