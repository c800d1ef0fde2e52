//! Costs that must follow the answer and not the tree, and calls that must beat their workarounds.

mod scaling;
mod workarounds;

use std::process::ExitCode;

use zipseg_benches::Harness;

fn main() -> ExitCode {
    Harness::main(&["scaling", "workarounds"], |harness| {
        if harness.wants("scaling") {
            let table = scaling::run(harness);
            harness.publish("scaling", &table.to_string())?;
        }
        if harness.wants("workarounds") {
            let table = workarounds::run(harness);
            harness.publish("workarounds", &table.to_string())?;
        }
        Ok(())
    })
}
