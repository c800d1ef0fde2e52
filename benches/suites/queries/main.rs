//! The queries that no peer has, at ten thousand intervals and at a million.

mod bench;
mod changes;

mod loads;
mod neighbours;
mod reference;

use std::process::ExitCode;

use zipseg_benches::{Harness, Table, Workload, indexes, nanoseconds, power_of_ten};

use crate::bench::Bench;
use crate::reference::Reference;

const SIZES: [usize; 2] = [10_000, 1_000_000];
fn main() -> ExitCode {
    let rows = [loads::ROWS, neighbours::ROWS, changes::ROWS].concat();
    Harness::main(&rows, |harness| {
        let sizes = harness.sizes(&SIZES);
        let mut columns = Vec::new();

        for &size in &sizes {
            let workload = &Workload::generate(harness.shape(), size);
            let mut bench = Bench {
                harness,
                workload,
                tree: &indexes::zipseg(&workload.spans),
                reference: &Reference::new(&workload.spans),
                times: Vec::new(),
            };
            loads::run(&mut bench);
            neighbours::run(&mut bench);
            changes::run(&mut bench);
            columns.push(bench.times);
        }

        if !columns[0].is_empty() {
            let mut table = Table::new(&["Query"], sizes.into_iter().map(power_of_ten));
            for (row, (label, _)) in columns[0].iter().enumerate() {
                table.push(
                    &[label],
                    columns.iter().map(|times| nanoseconds(times[row].1)),
                );
            }
            harness.publish("queries", &table.to_string())?;
        }
        Ok(())
    })
}
