//! Publication on real threads, with the real arc-swap.

mod contract;

mod pools;
mod stalled;
mod stress;
mod waiting;
mod watchdog;
