//! The parts of the benchmarks that have tests: workloads, ratios and tables.
//!
//! They are a crate of their own so that `cargo test` compiles neither criterion nor the peers.

mod bed;
mod outcome;
pub mod page;
mod runner;
mod table;
mod times;
mod workload;

pub use bed::read_text;
pub use outcome::Result;
pub use runner::{Runner, timed};
pub use table::{Table, judged, nanoseconds, power_of_ten, rounded};
pub use times::{Times, check_answers, median};
pub use workload::{Shape, Span, Workload, weight_of};
