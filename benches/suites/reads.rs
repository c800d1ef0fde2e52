//! Queries, beside the static indexes.

use std::process::ExitCode;

use zipseg_benches::races::READS;
use zipseg_benches::{Harness, Shape, grid};

const SHAPES: &[Shape] = &[Shape::Short, Shape::Mixed, Shape::Deep, Shape::Paper];

fn main() -> ExitCode {
    Harness::main(&grid::names(READS), |harness| {
        harness.take_more_care();
        let columns = grid::columns(harness, SHAPES, &[30_000, 1_000_000]);
        let table = grid::run(harness, READS, &columns);
        harness.publish("reads", &table)
    })
}
