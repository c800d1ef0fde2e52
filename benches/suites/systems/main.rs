//! What storage engines and routers ask, beside what they use instead.

mod batches;
mod best;
mod jobs;
mod layers;
mod lookups;

use std::ops::Range;
use std::process::ExitCode;

use zipseg_benches::{Harness, Table, from_the_root, judged, nanoseconds, rounded};

/// An interval and its weight.
type Item<K = i64> = (Range<K>, u64);

fn main() -> ExitCode {
    Harness::main(&["best", "lookups", "batches", "jobs"], |harness| {
        let file = std::env::var_os("ZIPSEG_LAYERS").map(from_the_root);
        let layers = file.map(|path| layers::read(&path)).transpose()?;
        let mut tables: Vec<(&str, Table)> = Vec::new();
        if harness.wants("best") {
            tables.push(("best-match", best::generated(harness)));
            tables.extend(
                layers
                    .iter()
                    .map(|it| ("best-layer", best::real(harness, it))),
            );
        }
        if harness.wants("lookups") {
            tables.push(("lookups", lookups::table(harness)));
        }
        if harness.wants("batches") {
            tables.push(("large-batches", batches::table(harness)));
        }
        if harness.wants("jobs") {
            tables.push(("whole-jobs", jobs::generated(harness)));
            tables.extend(
                layers
                    .iter()
                    .map(|it| ("layer-jobs", jobs::real(harness, it))),
            );
        }
        (tables.iter()).try_for_each(|(name, table)| harness.publish(name, &table.to_string()))
    })
}

fn whole(count: usize) -> String {
    rounded(count as f64).trim_end_matches(".0").to_owned()
}

/// Our time, a ratio, and its target if it has one.
fn cells(time: f64, ratio: f64, target: Option<f64>) -> [String; 3] {
    [
        nanoseconds(time),
        judged(ratio, target.is_none_or(|target| ratio >= target)),
        target.map_or_else(String::new, |target| target.to_string()),
    ]
}
