//! Every primitive that threads share, so that loom can replace them.

#[cfg(crossbeam_loom)]
mod loom_cell;
#[cfg(crossbeam_loom)]
mod loom_once;

#[cfg(crossbeam_loom)]
pub(crate) use {
    self::{loom_cell::ArcSwap, loom_once::OnceLock},
    loom::sync::{
        Arc, RwLock,
        atomic::{AtomicBool, AtomicU64, Ordering, fence},
    },
    loom::{lazy_static, sync::Arc as VersionArc, thread_local},
};
#[cfg(not(crossbeam_loom))]
pub(crate) use {
    std::sync::{
        Arc, LazyLock, OnceLock, RwLock,
        atomic::{AtomicBool, AtomicU64, Ordering, fence},
    },
    std::thread_local,
    triomphe::Arc as VersionArc,
};

/// Holds a `VersionArc`, whose lack of a weak count spares each commit several atomic writes.
#[cfg(not(crossbeam_loom))]
pub(crate) type ArcSwap<T> = arc_swap::ArcSwapAny<VersionArc<T>>;

/// A load that is ordered after a swap of the cell, since both are `SeqCst`.
#[inline]
pub(crate) fn load_after_swap(atomic: &AtomicU64) -> u64 {
    // Loom knows the total order of `SeqCst` only from fences.
    #[cfg(crossbeam_loom)]
    fence(Ordering::SeqCst);
    atomic.load(Ordering::SeqCst)
}
