//! Threads and tasks that sleep until a version comes.

use std::time::Instant;

use event_listener::{Event, EventListener};

use crate::sync::{AtomicBool, AtomicU64, Ordering, fence, load_after_swap};

pub(super) struct Waiters {
    /// No waiter wants an earlier version. It is all that a commit looks at, unless it brings that one.
    earliest: AtomicU64,
    is_writer_gone: AtomicBool,
    bell: Event,
}

impl Waiters {
    pub(super) fn new() -> Self {
        Self {
            earliest: AtomicU64::new(u64::MAX),
            is_writer_gone: AtomicBool::new(false),
            bell: Event::new(),
        }
    }

    /// What rings by the time that this version comes, unless a look after this call finds it.
    /// `None` if no more will come.
    pub(super) fn enlist(&self, version: u64) -> Option<EventListener> {
        // Listening comes first, so a commit that wipes the announcement also rings for it.
        let bell = self.bell.listen();
        self.earliest.fetch_min(version, Ordering::AcqRel);
        // Either a commit sees the announcement, or the look sees that commit.
        fence(Ordering::SeqCst);
        (!self.is_writer_gone.load(Ordering::Acquire)).then_some(bell)
    }

    /// To be called right after this version was swapped in. Those who want a later one enlist again.
    #[inline]
    pub(super) fn wake_for(&self, version: u64) {
        if load_after_swap(&self.earliest) <= version {
            self.earliest.swap(u64::MAX, Ordering::AcqRel);
            self.bell.notify(usize::MAX);
        }
    }

    pub(super) fn wake_for_good(&self) {
        self.is_writer_gone.store(true, Ordering::Release);
        self.bell.notify(usize::MAX);
    }
}

/// Blocks until the bell rings or the deadline passes, or for less.
#[cfg(not(target_family = "wasm"))]
pub(super) fn sleep(bell: EventListener, deadline: Option<Instant>) {
    use event_listener::Listener;
    match deadline {
        Some(deadline) => _ = bell.wait_deadline(deadline),
        None => bell.wait(),
    }
}

/// A listener cannot block there.
#[cfg(target_family = "wasm")]
pub(super) fn sleep(_: EventListener, _: Option<Instant>) {
    std::thread::sleep(std::time::Duration::from_millis(1));
}
