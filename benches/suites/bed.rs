//! zipseg beside its peers on the BED files that `ZIPSEG_BED` names.

use std::env;
use std::process::ExitCode;

use zipseg_benches::races::{EDITS, READS};
use zipseg_benches::{Harness, Result, Workload, from_the_root, grid};

fn main() -> ExitCode {
    Harness::main(&[READS, EDITS].map(grid::names).concat(), |harness| {
        let Some(paths) = env::var_os("ZIPSEG_BED").filter(|paths| !paths.is_empty()) else {
            harness.note("bed was skipped, because ZIPSEG_BED names no file.");
            return Ok(());
        };
        let workloads =
            env::split_paths(&paths).map(|path| Workload::from_bed(&from_the_root(path)));
        let columns = workloads
            .map(|it| Ok(vec![it?]))
            .collect::<Result<Vec<_>>>()?;
        let tables = [READS, EDITS].map(|races| grid::run(harness, races, &columns));
        harness.publish("bed", &tables.join("\n"))
    })
}
