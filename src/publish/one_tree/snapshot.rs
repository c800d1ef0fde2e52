//! One version of a shared tree.

use std::fmt;
use std::ops::Deref;

use crate::publish::channel::Version;
use crate::tree::Tree;
use crate::tree::keys::AnyKey;
use crate::vocabulary::Weight;

/// One version of a shared tree, which never changes. It dereferences to the [`Tree`].
///
/// Cloning is O(1). Holding a snapshot delays nobody, and keeps alive only the nodes of its own
/// version: at worst one more copy of the tree. Whoever drops it last frees those that no other
/// version shares.
///
/// ```
/// let (mut writer, reader) = zipseg::shared(zipseg::Tree::new());
/// let before = reader.snapshot();
///
/// let mut tx = writer.begin();
/// tx.insert(9..17, "render")?;
/// tx.commit();
///
/// let after = reader.snapshot();
/// assert_eq!((before.version(), before.count_at(12)), (0, 0));
/// assert_eq!((after.version(), after.count_at(12)), (1, 1));
/// # Ok::<(), zipseg::Error>(())
/// ```
pub struct Snapshot<K: AnyKey, V = (), W: Weight = ()> {
    version: u64,
    tree: Tree<K, V, W>,
}

impl<K: AnyKey, V, W: Weight> Snapshot<K, V, W> {
    pub(super) fn new(version: u64, tree: Tree<K, V, W>) -> Self {
        Self { version, tree }
    }

    pub(super) fn take_tree(&mut self) -> Tree<K, V, W> {
        std::mem::replace(&mut self.tree, Tree::with_seed(0))
    }

    /// The number of commits that led to this version, on top of what
    /// [`shared_at`](crate::shared_at) was given.
    pub fn version(&self) -> u64 {
        self.version
    }

    /// The tree as it was at this version. Clone it to edit a private copy.
    pub fn tree(&self) -> &Tree<K, V, W> {
        &self.tree
    }
}

impl<K: AnyKey, V, W: Weight> Version for Snapshot<K, V, W> {
    fn number(&self) -> u64 {
        self.version
    }
}

impl<K: AnyKey, V, W: Weight> Deref for Snapshot<K, V, W> {
    type Target = Tree<K, V, W>;

    fn deref(&self) -> &Self::Target {
        &self.tree
    }
}

impl<K: AnyKey, V, W: Weight> Clone for Snapshot<K, V, W> {
    fn clone(&self) -> Self {
        Self::new(self.version, self.tree.clone())
    }
}

impl<K: AnyKey, V, W: Weight> fmt::Debug for Snapshot<K, V, W>
where
    Tree<K, V, W>: fmt::Debug,
{
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Snapshot")
            .field("version", &self.version)
            .field("tree", &self.tree)
            .finish()
    }
}
