//! Every primitive that publication shares between threads, so that loom can replace them.

#[cfg(not(crossbeam_loom))]
pub(super) use {
    arc_swap::ArcSwap,
    std::sync::{
        Arc, LazyLock,
        atomic::{AtomicBool, Ordering},
    },
    std::thread_local,
};

#[cfg(crossbeam_loom)]
pub(super) use {
    super::loom_cell::ArcSwap,
    loom::sync::{
        Arc,
        atomic::{AtomicBool, Ordering},
    },
    loom::{lazy_static, thread_local},
};
