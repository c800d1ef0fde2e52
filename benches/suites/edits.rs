//! Edits, beside the dynamic indexes.

use std::process::ExitCode;

use zipseg_benches::races::EDITS;
use zipseg_benches::{Harness, Shape, grid};

const SHAPES: &[Shape] = &[Shape::Short, Shape::Window, Shape::Paper];

fn main() -> ExitCode {
    Harness::main(&grid::names(EDITS), |harness| {
        harness.take_more_care();
        let columns = grid::columns(harness, SHAPES, &[1_000, 30_000, 1_000_000]);
        let table = grid::run(harness, EDITS, &columns);
        harness.publish("edits", &table)
    })
}
