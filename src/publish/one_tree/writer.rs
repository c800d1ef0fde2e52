//! The writing side of a shared tree.

use std::{fmt, mem};

use super::reader::Reader;
use super::snapshot::Snapshot;
use crate::publish::channel::Publisher;
use crate::sync::VersionArc;
use crate::tree::keys::AnyKey;
use crate::tree::{Spares, Tree};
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
    publisher: Publisher<Snapshot<K, V, W>>,
    /// The allocation of a freed version, for the next.
    emptied: Option<VersionArc<Snapshot<K, V, W>>>,
    /// Nodes of the versions freed last, which the next transaction borrows.
    spares: Spares<K, V, W>,
    eager_commits: u32,
}

impl<K: AnyKey, V, W: Weight> Writer<K, V, W> {
    pub(super) fn new(mut tree: Tree<K, V, W>, version: u64) -> Self {
        tree.settle_beyond(0);
        Self {
            publisher: Publisher::new(Snapshot::new(version, tree)),
            emptied: None,
            spares: Spares::default(),
            eager_commits: 0,
        }
    }

    /// The current version, with the spare nodes for its edits.
    pub(super) fn draft(&mut self) -> Tree<K, V, W> {
        let mut draft = self.publisher.current().tree().clone();
        draft.spares = mem::take(&mut self.spares);
        draft
    }

    /// Another reader of this tree.
    pub fn reader(&self) -> Reader<K, V, W> {
        Reader::new(self.publisher.published())
    }

    /// The version that was committed last, in O(1).
    pub fn snapshot(&self) -> Snapshot<K, V, W> {
        self.publisher.current().clone()
    }

    /// Frees now every replaced version that no reader can still see. It never waits.
    ///
    /// Commits do this as they go, but a version that was being read during the last of them stays
    /// until there are more. Call this when the writer falls idle.
    pub fn reclaim(&mut self) {
        self.spares = Spares::default();
        self.publisher.reclaim();
    }

    pub(super) fn next_version(&self) -> u64 {
        self.publisher.next_number()
    }

    pub(super) fn publish(&mut self, mut tree: Tree<K, V, W>) -> u64 {
        let version = self.next_version();
        self.settle(&mut tree);
        self.spares = mem::take(&mut tree.spares);

        let next = self.allocate(Snapshot::new(version, tree));
        self.publisher.publish(next, |mut old, current| {
            if let Some(tree) = VersionArc::get_mut(&mut old).map(Snapshot::take_tree) {
                self.emptied = Some(old);
                current.salvage(tree, &mut self.spares);
            }
        });
        version
    }

    fn allocate(&mut self, version: Snapshot<K, V, W>) -> VersionArc<Snapshot<K, V, W>> {
        let Some(mut emptied) = self.emptied.take() else {
            return VersionArc::new(version);
        };
        *VersionArc::get_mut(&mut emptied).expect("nothing else has it") = version;
        emptied
    }

    /// Works out the draft's extremes, unless there are few and no reader seems to want them.
    fn settle(&mut self, draft: &mut Tree<K, V, W>) {
        self.eager_commits = match self.publisher.current().were_extremes_wanted() {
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

impl<K: AnyKey, V, W: Weight> fmt::Debug for Writer<K, V, W> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Writer")
            .field("version", &self.publisher.current().version())
            .finish_non_exhaustive()
    }
}
