//! What stands in for `OnceLock` under loom. It fails the model wherever the real one could block.

use loom::sync::atomic::{AtomicU8, Ordering};

const EMPTY: u8 = 0;
const FILLING: u8 = 1;
const FULL: u8 = 2;

pub(crate) struct OnceLock<T> {
    state: AtomicU8,
    /// Hidden from loom, and only touched as `state` allows.
    value: std::sync::OnceLock<T>,
}

impl<T> OnceLock<T> {
    pub(crate) fn new() -> Self {
        Self {
            state: AtomicU8::new(EMPTY),
            value: std::sync::OnceLock::new(),
        }
    }

    pub(crate) fn get(&self) -> Option<&T> {
        let is_full = self.state.load(Ordering::Acquire) == FULL;
        self.value.get().filter(|_| is_full)
    }

    pub(crate) fn get_mut(&mut self) -> Option<&mut T> {
        self.value.get_mut()
    }

    pub(crate) fn take(&mut self) -> Option<T> {
        std::mem::replace(self, Self::new()).value.into_inner()
    }

    pub(crate) fn get_or_init(&self, make: impl FnOnce() -> T) -> &T {
        let before = self.state.swap(FILLING, Ordering::Acquire);
        assert_ne!(before, FILLING, "a reader waited for another");
        let value = self.value.get_or_init(make);
        self.state.store(FULL, Ordering::Release);
        value
    }
}
