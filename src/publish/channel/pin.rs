//! Pins, and waiting without blocking for the readers that hold one.

use crossbeam_epoch::{Collector, Guard, LocalHandle};

use crate::sync::{self, Arc, AtomicBool, Ordering};

// Not crossbeam's default collector: rayon pins that one, and a long read would hold back the
// garbage of every crate that uses it.
#[cfg(not(crossbeam_loom))]
static COLLECTOR: sync::LazyLock<Collector> = sync::LazyLock::new(Collector::new);
#[cfg(crossbeam_loom)]
sync::lazy_static! {
    static ref COLLECTOR: Collector = Collector::new();
}

sync::thread_local! {
    static HANDLE: LocalHandle = COLLECTOR.register();
}

/// Pins this thread until the guard is dropped. Pins nest.
#[inline]
pub(super) fn pin() -> Guard {
    // The handle may be gone already when the destructor of another thread-local reads.
    HANDLE
        .try_with(LocalHandle::pin)
        .unwrap_or_else(|_| COLLECTOR.register().pin())
}

/// The time until every thread that was pinned at its start has unpinned.
pub(super) struct GracePeriod {
    over: Arc<AtomicBool>,
}

impl GracePeriod {
    pub(super) fn start() -> Self {
        let over = Arc::new(AtomicBool::new(false));
        let signal = Arc::clone(&over);
        let guard = pin();
        // Any thread that pins may run this, a reader too, so it only signals. `Release` passes on
        // what that thread learnt from the epoch: the readers have let go of their versions.
        guard.defer(move || signal.store(true, Ordering::Release));
        // Until a flush, the closure would sit in this thread's bag.
        guard.flush();
        Self { over }
    }

    /// Tries to advance the epoch, since there may be no reader left to do it, and then looks.
    pub(super) fn is_over(&self) -> bool {
        pin().flush();
        self.is_signalled()
    }

    pub(super) fn is_signalled(&self) -> bool {
        self.over.load(Ordering::Acquire)
    }
}
