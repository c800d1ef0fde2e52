//! The writing side of a shared tree.

use std::{fmt, mem};

use super::reader::{Published, Reader};
use super::retired::Retired;
use super::snapshot::Snapshot;
use super::waiters::Waiters;
use crate::sync::{Arc, ArcSwap, VersionArc};
use crate::tree::Tree;
use crate::tree::keys::AnyKey;
use crate::vocabulary::Weight;

/// The most edits whose extremes a version may leave for a reader to work out.
const MOST_UNSETTLED: u32 = 4096;

/// For how many commits the writer works them all out, once a reader has wanted them.
const EAGER_COMMITS: u32 = 1 << 14;

/// The one handle that can change a tree made by [`shared`](crate::shared).
///
/// It cannot be cloned, but may move between threads. To write from several, put it in a
/// [`Mutex`](std::sync::Mutex), which readers never touch.
///
/// The writer also frees replaced versions, as it commits. Dropping it leaves the last version to
/// the readers.
pub struct Writer<K: AnyKey, V = (), W: Weight = ()> {
    published: Arc<Published<K, V, W>>,
    /// What the cell holds. Only the writer changes that, so it need not load it.
    current: VersionArc<Snapshot<K, V, W>>,
    retired: Retired<K, V, W>,
    eager_commits: u32,
}

impl<K: AnyKey, V, W: Weight> Writer<K, V, W> {
    pub(super) fn new(mut tree: Tree<K, V, W>, version: u64) -> Self {
        tree.settle_beyond(0);
        let current = VersionArc::new(Snapshot::new(version, tree));
        let cell = ArcSwap::new(current.clone());
        Self {
            published: Arc::new(Published {
                cell,
                waiters: Waiters::new(),
            }),
            current,
            retired: Retired::new(),
            eager_commits: 0,
        }
    }

    /// The current version, with the spare nodes for its edits.
    pub(super) fn draft(&mut self) -> Tree<K, V, W> {
        let mut draft = self.current.tree().clone();
        draft.spares = mem::take(&mut self.retired.spares);
        draft
    }

    /// Another reader of this tree.
    pub fn reader(&self) -> Reader<K, V, W> {
        Reader::new(Arc::clone(&self.published))
    }

    /// The version that was committed last, in O(1).
    pub fn snapshot(&self) -> Snapshot<K, V, W> {
        Snapshot::clone(&self.current)
    }

    /// Frees now every replaced version that no reader can still see. It never waits.
    ///
    /// Commits do this as they go, but a version that was being read during the last of them stays
    /// until there are more. Call this when the writer falls idle.
    pub fn reclaim(&mut self) {
        self.retired.reclaim();
    }

    pub(super) fn next_version(&self) -> u64 {
        let next = self.current.version().checked_add(1);
        next.expect("no version can follow u64::MAX")
    }

    pub(super) fn publish(&mut self, mut tree: Tree<K, V, W>) -> u64 {
        let version = self.next_version();
        self.settle(&mut tree);
        self.retired.spares = mem::take(&mut tree.spares);

        self.current = self.retired.allocate(Snapshot::new(version, tree));
        let replaced = self.published.cell.swap(self.current.clone());
        self.published.waiters.wake_for(version);
        // Last, because it runs the payload's `Drop`, which may panic.
        self.retired.retire(replaced, self.current.tree());
        version
    }

    /// Works out the draft's extremes, unless there are few and no reader seems to want them.
    fn settle(&mut self, draft: &mut Tree<K, V, W>) {
        self.eager_commits = match self.current.were_extremes_wanted() {
            true => EAGER_COMMITS,
            false => self.eager_commits.saturating_sub(1),
        };
        draft.settle_beyond(if self.eager_commits > 0 {
            0
        } else {
            MOST_UNSETTLED
        });
    }
}

impl<K: AnyKey, V, W: Weight> Drop for Writer<K, V, W> {
    fn drop(&mut self) {
        self.published.waiters.wake_for_good();
    }
}

impl<K: AnyKey, V, W: Weight> fmt::Debug for Writer<K, V, W> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Writer")
            .field("version", &self.current.version())
            .finish_non_exhaustive()
    }
}
