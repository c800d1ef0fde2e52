//! Every primitive that threads share, so that loom can replace them.

#[cfg(crossbeam_loom)]
mod loom_cell;
#[cfg(crossbeam_loom)]
mod loom_once;

#[cfg(not(crossbeam_loom))]
pub(crate) use {
    arc_swap::ArcSwap,
    std::sync::{
        Arc, LazyLock, OnceLock,
        atomic::{AtomicBool, Ordering},
    },
    std::thread_local,
};

#[cfg(crossbeam_loom)]
pub(crate) use {
    self::{loom_cell::ArcSwap, loom_once::OnceLock},
    loom::sync::{
        Arc,
        atomic::{AtomicBool, Ordering},
    },
    loom::{lazy_static, thread_local},
};
