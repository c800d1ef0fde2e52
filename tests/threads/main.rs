//! Publication on real threads, with the real arc-swap.

mod contract;

mod pools;
mod stalled;
mod states;
mod stress;
mod waiting;
mod watchdog;
