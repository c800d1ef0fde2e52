//! zipseg beside its peers where a third of all intervals cover each point.

use std::process::ExitCode;

use zipseg_benches::comparison::{Comparison, row_names};
use zipseg_benches::{Harness, Shape, Workload};

fn main() -> ExitCode {
    Harness::main(&row_names(), |harness| {
        let workload = Workload::generate(Shape::Paper, harness.size());
        let comparison = Comparison::run(harness, &[workload]);
        harness.publish("paper", &comparison.plain())
    })
}
