//! zipseg beside its peers on the two short workloads, judged against the targets.

use std::process::ExitCode;

use zipseg_benches::comparison::{Comparison, row_names};
use zipseg_benches::{Session, Shape, Workload};

fn main() -> ExitCode {
    Session::main(&row_names(), |session| {
        let shapes = session.shapes(&[Shape::Short, Shape::Long]).into_iter();
        let workloads = shapes.map(|shape| Workload::generate(shape, session.size()));
        let workloads: Vec<_> = workloads.collect();
        let comparison = Comparison::run(session, &workloads);
        session.publish("targets", &comparison.judged())
    })
}
