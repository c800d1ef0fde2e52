//! The writing side of a shared state.

use std::fmt;
use std::ops::{Deref, DerefMut};

use super::reading::{Reader, Snapshot};
use crate::publish::channel::Publisher;
use crate::sync::VersionArc;

/// The one handle that can change a state, as a [`zipseg::Writer`](crate::Writer) is for a tree.
pub struct Writer<T>(Publisher<Snapshot<T>>);

impl<T> Writer<T> {
    pub(super) fn new(state: T, version: u64) -> Self {
        Self(Publisher::new(Snapshot::new(version, state)))
    }

    /// Starts a transaction on a clone of the current state.
    pub fn begin(&mut self) -> Transaction<'_, T>
    where
        T: Clone,
    {
        Transaction {
            draft: self.0.current().state().clone(),
            writer: self,
        }
    }

    /// Another reader of this state.
    pub fn reader(&self) -> Reader<T> {
        Reader(self.0.published())
    }

    /// The version that was committed last, in O(1).
    pub fn snapshot(&self) -> Snapshot<T> {
        self.0.current().clone()
    }

    /// Frees now every replaced version that no reader can still see. Call it when the writer falls idle.
    pub fn reclaim(&mut self) {
        self.0.reclaim();
    }
}

impl<T> fmt::Debug for Writer<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Writer")
            .field("version", &self.0.current().version())
            .finish_non_exhaustive()
    }
}

/// A private draft of the next version, made by [`Writer::begin`]. It dereferences to the state.
///
/// Dropping it without [`commit`](Self::commit), as `?` and a panic do, rolls it back. What the clones
/// of the state share and change in place, such as an `Arc<Mutex<_>>`, is no part of a transaction.
#[derive(Debug)]
#[must_use = "a transaction is rolled back unless it is committed"]
pub struct Transaction<'a, T> {
    writer: &'a mut Writer<T>,
    draft: T,
}

impl<T> Transaction<'_, T> {
    /// Publishes all edits at once, and returns the new version's number.
    ///
    /// # Panics
    ///
    /// If the `Drop` of a replaced state panics. The new version is published by then, and the writer
    /// stays usable. Also if the last version was number `u64::MAX`.
    pub fn commit(self) -> u64 {
        let version = self.version();
        let next = VersionArc::new(Snapshot::new(version, self.draft));
        self.writer.0.publish(next, |old, _| drop(old));
        version
    }

    /// The number that [`commit`](Self::commit) will give.
    ///
    /// # Panics
    ///
    /// If the last version was number `u64::MAX`.
    pub fn version(&self) -> u64 {
        self.writer.0.next_number()
    }

    /// Discards all edits, as dropping the transaction does.
    pub fn rollback(self) {}
}

impl<T> Deref for Transaction<'_, T> {
    type Target = T;

    fn deref(&self) -> &T {
        &self.draft
    }
}

impl<T> DerefMut for Transaction<'_, T> {
    fn deref_mut(&mut self) -> &mut T {
        &mut self.draft
    }
}
