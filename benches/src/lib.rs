//! What the benchmark suites in `suites/` share. `benches/run --help` shows how to run them, and
//! `docs/benchmarks.md` gives the method.
//!
//! A [`Runner`] is one way to do a job on a [`Workload`]. A *race* checks that its runners give
//! equal answers, and then has criterion time them in turn. The [`Harness`] holds the options,
//! runs the races and reports their [`Table`]s.

pub mod churn;
pub mod editable;
pub mod grid;
mod harness;
pub mod indexes;
pub mod races;

pub use harness::Harness;
pub use zipseg_bench_kit::*;

/// Cargo starts a benchmark in `benches/`, but users name files from the repository's root.
pub fn from_the_root(path: impl AsRef<std::path::Path>) -> std::path::PathBuf {
    std::path::Path::new(env!("CARGO_MANIFEST_DIR"))
        .join("..")
        .join(path)
}
