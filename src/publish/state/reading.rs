//! The reading side of a shared state.

use std::fmt;
use std::ops::Deref;
use std::time::Duration;

use crate::publish::channel::{Published, Version};
use crate::sync::Arc;

/// One version of a shared state, which never changes. It dereferences to the state.
///
/// Cloning is O(1), and does not clone the state. Whoever drops it last drops that.
#[derive(Debug)]
pub struct Snapshot<T> {
    version: u64,
    state: Arc<T>,
}

impl<T> Snapshot<T> {
    pub(super) fn new(version: u64, state: T) -> Self {
        let state = Arc::new(state);
        Self { version, state }
    }

    /// The number of commits that led to this version, on top of what
    /// [`shared_at`](super::shared_at) was given.
    pub fn version(&self) -> u64 {
        self.version
    }

    /// The state as it was at this version. Clone it to edit a private copy.
    pub fn state(&self) -> &T {
        &self.state
    }
}

impl<T> Deref for Snapshot<T> {
    type Target = T;

    fn deref(&self) -> &T {
        &self.state
    }
}

impl<T> Clone for Snapshot<T> {
    fn clone(&self) -> Self {
        let state = Arc::clone(&self.state);
        Self { state, ..*self }
    }
}

impl<T> Version for Snapshot<T> {
    fn number(&self) -> u64 {
        self.version
    }
}

/// Reads the current version of a state, as a [`zipseg::Reader`](crate::Reader) does of a tree.
pub struct Reader<T>(pub(super) Arc<Published<Snapshot<T>>>);

impl<T> Reader<T> {
    /// Lends the current version to `ask`. See [`zipseg::Reader::read`](crate::Reader::read).
    pub fn read<R>(&self, ask: impl FnOnce(&Snapshot<T>) -> R) -> R {
        self.0.read(ask)
    }

    /// The current version, to keep or to send to another thread, in O(1).
    pub fn snapshot(&self) -> Snapshot<T> {
        self.read(Snapshot::clone)
    }

    /// Sleeps until this version is committed. See [`zipseg::Reader::wait_for`](crate::Reader::wait_for).
    pub fn wait_for(&self, version: u64, timeout: Duration) -> Option<Snapshot<T>> {
        self.0.wait_for(version, timeout)
    }

    /// The same as a future. See [`zipseg::Reader::wait_for_async`](crate::Reader::wait_for_async).
    pub async fn wait_for_async(&self, version: u64) -> Option<Snapshot<T>> {
        self.0.wait_for_async(version).await
    }
}

impl<T> Clone for Reader<T> {
    fn clone(&self) -> Self {
        Self(Arc::clone(&self.0))
    }
}

impl<T> fmt::Debug for Reader<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Reader")
            .field("version", &self.read(Snapshot::version))
            .finish_non_exhaustive()
    }
}
