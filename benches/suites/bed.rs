//! zipseg beside its peers on the BED files that `ZIPSEG_BED` names.

use std::env;
use std::path::Path;
use std::process::ExitCode;

use zipseg_benches::comparison::{Comparison, row_names};
use zipseg_benches::{Harness, Result, Workload};

fn main() -> ExitCode {
    Harness::main(&row_names(), |harness| {
        let Some(paths) = env::var_os("ZIPSEG_BED").filter(|paths| !paths.is_empty()) else {
            harness.note("bed was skipped, because ZIPSEG_BED names no file.");
            return Ok(());
        };
        // Cargo starts a benchmark in benches/, but users name files from the repository's root.
        let root = Path::new(env!("CARGO_MANIFEST_DIR")).join("..");
        let workloads = env::split_paths(&paths).map(|path| Workload::from_bed(&root.join(path)));
        let comparison = Comparison::run(harness, &workloads.collect::<Result<Vec<_>>>()?);
        harness.publish("bed", &comparison.plain())
    })
}
