//! Loom models of publication. `loom_tests/run` runs them, and checks that they catch planted
//! faults. Without `--cfg crossbeam_loom` this crate is empty.
#![cfg(all(test, crossbeam_loom))]

mod explore;
mod freeing;
mod jobs;
mod visibility;
