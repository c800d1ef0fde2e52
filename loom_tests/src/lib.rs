//! Loom models of publication. `loom_tests/run` runs them, and checks that they catch planted
//! faults. Without `--cfg crossbeam_loom` this crate is empty.
#![cfg(all(test, crossbeam_loom))]

mod explore;
mod freeing;
mod grace;
mod jobs;
mod states;
mod summaries;
mod visibility;
mod waiting;

/// What the library's `pin.rs`, which [`grace`] includes, finds at this path.
mod sync {
    pub use loom::sync::Arc;
    pub use loom::sync::atomic::{AtomicBool, Ordering};
    pub use loom::{lazy_static, thread_local};
}
