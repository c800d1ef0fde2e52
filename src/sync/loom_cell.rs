//! What stands in for arc-swap under loom, which arc-swap does not support.
//!
//! arc-swap documents a `SeqCst` read-modify-write in every operation. Here each has a weaker one,
//! on `clock`, and that is all the ordering that loom is shown. The pointer itself sits behind
//! std's types, which loom cannot see. Loom switches threads only before one of its own
//! operations, so the access to `slot` is one step with the access to `clock` before it.

use std::mem;
use std::sync::{Arc as HiddenArc, Mutex as HiddenMutex};

use loom::sync::Arc;
use loom::sync::atomic::{AtomicUsize, Ordering};

pub(crate) struct ArcSwap<T> {
    clock: AtomicUsize,
    /// The outer `Arc` plays arc-swap's debt: it protects a value that a reader has loaded but
    /// not yet counted.
    slot: HiddenMutex<HiddenArc<Arc<T>>>,
}

impl<T> ArcSwap<T> {
    pub(crate) fn new(value: Arc<T>) -> Self {
        Self {
            clock: AtomicUsize::new(0),
            slot: HiddenMutex::new(HiddenArc::new(value)),
        }
    }

    pub(crate) fn load(&self) -> Arc<T> {
        self.clock.fetch_add(0, Ordering::Acquire);
        let debt = HiddenArc::clone(&self.slot.lock().unwrap());
        Arc::clone(&debt)
    }

    pub(crate) fn swap(&self, value: Arc<T>) -> Arc<T> {
        self.clock.fetch_add(1, Ordering::Release);
        let replaced = mem::replace(&mut *self.slot.lock().unwrap(), HiddenArc::new(value));
        Arc::clone(&replaced)
    }
}
