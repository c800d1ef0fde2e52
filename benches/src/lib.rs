//! What the benchmark suites in `suites/` share. `benches/run --help` shows how to run them, and
//! `docs/performance.md` gives the method.
//!
//! A [`Runner`] is one way to do a job on a [`Workload`]. A *race* checks that its runners give
//! equal answers, and then has criterion time them in turn. The [`Harness`] holds the options,
//! runs the races and reports their [`Table`]s.

mod bed;
pub mod churn;
pub mod comparison;
mod harness;
pub mod indexes;
mod page;
pub mod races;
mod runner;
mod table;
mod workload;

pub use harness::{Harness, Times, median};
pub use runner::{Runner, timed};
pub use table::{Table, nanoseconds, power_of_ten, rounded, verdict};
pub use workload::{Shape, Span, Workload};

/// The outcome of a suite. A wrong answer is a panic instead.
pub type Result<T = ()> = std::result::Result<T, Box<dyn std::error::Error>>;
