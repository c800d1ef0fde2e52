//! Every primitive that threads share, so that loom can replace them.

#[cfg(crossbeam_loom)]
mod loom_cell;
#[cfg(crossbeam_loom)]
mod loom_once;

#[cfg(not(crossbeam_loom))]
pub(crate) use {
    std::sync::{
        Arc, LazyLock, OnceLock,
        atomic::{AtomicBool, Ordering},
    },
    std::thread_local,
    triomphe::Arc as VersionArc,
};

#[cfg(crossbeam_loom)]
pub(crate) use {
    self::{loom_cell::ArcSwap, loom_once::OnceLock},
    loom::sync::{
        Arc,
        atomic::{AtomicBool, Ordering},
    },
    loom::{lazy_static, sync::Arc as VersionArc, thread_local},
};

/// Holds a `VersionArc`, whose lack of a weak count spares each commit several atomic writes.
#[cfg(not(crossbeam_loom))]
pub(crate) type ArcSwap<T> = arc_swap::ArcSwapAny<VersionArc<T>>;
