//! zipseg beside its peers on the two short workloads, judged against the targets.

use std::process::ExitCode;

use zipseg_benches::comparison::{Comparison, row_names};
use zipseg_benches::{Harness, Shape, Workload};

fn main() -> ExitCode {
    Harness::main(&row_names(), |harness| {
        harness.take_more_care();
        let shapes = harness.shapes(&[Shape::Short, Shape::Long]).into_iter();
        let workloads = shapes.map(|shape| Workload::generate(shape, harness.size()));
        let workloads: Vec<_> = workloads.collect();
        let comparison = Comparison::run(harness, &workloads);
        harness.publish("targets", &comparison.judged())
    })
}
