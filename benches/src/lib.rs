//! What the benchmark suites in `suites/` share. `benches/run --help` shows how to run them, and
//! `docs/benchmarks.md` gives the method.
//!
//! A [`Runner`] is one way to do a job on a [`Workload`]. A *race* checks that its runners give
//! equal answers, and then has criterion time them in turn. The [`Harness`] holds the options,
//! runs the races and reports their [`Table`]s.

mod bed;
pub mod churn;
pub mod editable;
pub mod grid;
mod harness;
pub mod indexes;
mod outcome;
mod page;
pub mod races;
mod runner;
mod table;
mod workload;

pub use harness::{Harness, Times, median};
pub use outcome::Result;
pub use runner::{Runner, timed};
pub use table::{Table, judged, nanoseconds, power_of_ten, rounded};
pub use workload::{Shape, Span, Workload, weight_of};
