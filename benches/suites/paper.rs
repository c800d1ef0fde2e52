//! zipseg beside its peers where a third of all intervals cover each point.

use std::process::ExitCode;

use zipseg_benches::comparison::{Comparison, row_names};
use zipseg_benches::{Session, Shape, Workload};

fn main() -> ExitCode {
    Session::main(&row_names(), |session| {
        let workload = Workload::generate(Shape::Paper, session.size());
        let comparison = Comparison::run(session, &[workload]);
        session.publish("paper", &comparison.plain())
    })
}
