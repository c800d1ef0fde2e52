//! Edits that readers see all at once, or never.

use std::fmt;
use std::ops::{Deref, DerefMut};

use super::writer::Writer;
use crate::tree::Tree;
use crate::tree::keys::AnyKey;
use crate::vocabulary::Weight;

/// A private draft of the next version, made by [`Writer::begin`]. It dereferences to a [`Tree`],
/// so it has every edit and query, and its queries see its own edits.
///
/// Dropping it without [`commit`](Self::commit), as `?` and a panic do, rolls it back.
///
/// The first edit of a path copies that path and later ones work in place, so many edits in one
/// transaction cost less than a commit for each.
///
/// ```
/// let (mut writer, reader) = zipseg::shared(zipseg::Tree::new());
///
/// let mut tx = writer.begin();
/// tx.insert(9..17, "render")?;
/// assert_eq!(tx.count_at(12), 1);
/// drop(tx);
///
/// assert!(reader.read(|jobs| jobs.is_empty()));
/// # Ok::<(), zipseg::Error>(())
/// ```
#[must_use = "a transaction is rolled back unless it is committed"]
pub struct Transaction<'a, K: AnyKey, V = (), W: Weight = ()> {
    writer: &'a mut Writer<K, V, W>,
    draft: Tree<K, V, W>,
}

impl<K: AnyKey, V, W: Weight> Writer<K, V, W> {
    /// Starts a transaction on the current version, in O(1).
    pub fn begin(&mut self) -> Transaction<'_, K, V, W> {
        Transaction {
            draft: self.draft(),
            writer: self,
        }
    }
}

impl<K: AnyKey, V, W: Weight> Transaction<'_, K, V, W> {
    /// Publishes all edits at once, and returns the new version's number: one more than the last,
    /// even if nothing was edited.
    ///
    /// It never waits for a read. It takes a step for each of the most threads that ever used any
    /// `ArcSwap` in the process at once, and then frees the replaced versions that readers have
    /// left. It takes a lock only to wake those that [wait for](crate::Reader::wait_for) it.
    ///
    /// # Panics
    ///
    /// If the `Drop` of a payload in a replaced version panics. The new version is published by
    /// then, and the writer stays usable. Also if the last version was number `u64::MAX`.
    pub fn commit(self) -> u64 {
        self.writer.publish(self.draft)
    }

    /// The number that [`commit`](Self::commit) will give.
    ///
    /// # Panics
    ///
    /// If the last version was number `u64::MAX`.
    pub fn version(&self) -> u64 {
        self.writer.next_version()
    }

    /// Discards all edits, as dropping the transaction does.
    pub fn rollback(self) {}
}

impl<K: AnyKey, V, W: Weight> Deref for Transaction<'_, K, V, W> {
    type Target = Tree<K, V, W>;

    fn deref(&self) -> &Self::Target {
        &self.draft
    }
}

impl<K: AnyKey, V, W: Weight> DerefMut for Transaction<'_, K, V, W> {
    fn deref_mut(&mut self) -> &mut Self::Target {
        &mut self.draft
    }
}

impl<K: AnyKey, V, W: Weight> fmt::Debug for Transaction<'_, K, V, W>
where
    Tree<K, V, W>: fmt::Debug,
{
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Transaction")
            .field("draft", &self.draft)
            .finish_non_exhaustive()
    }
}
