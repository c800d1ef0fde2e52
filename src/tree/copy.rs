//! Path copying: a node that another version shares is copied before it is edited.

use arrayvec::ArrayVec;
use triomphe::{Arc, UniqueArc};

use super::block::{Block, Children};
use super::run::Run;
use crate::vocabulary::{Key, Weight};

/// Stands in for `Clone`, which would move a node of some kilobytes three times on its way into a
/// new `Arc`, unused slots and all.
pub(crate) trait Duplicate {
    fn duplicate(&self) -> Arc<Self>;
}

/// The node, copied first if it is shared, as by `Arc::make_mut`.
#[inline(always)]
pub(crate) fn own<T: Duplicate>(node: &mut Arc<T>) -> &mut T {
    if !node.is_unique() {
        *node = node.duplicate();
    }
    Arc::get_mut(node).expect("a fresh copy is not shared")
}

impl<K: Key, V: Clone, W: Weight> Duplicate for Run<K, V, W> {
    #[inline(never)]
    fn duplicate(&self) -> Arc<Self> {
        Arc::new(self.with_values(self.values.clone()))
    }
}

impl<K: Key, V, W: Weight> Duplicate for Block<K, V, W> {
    #[inline(never)]
    fn duplicate(&self) -> Arc<Self> {
        let mut copy = UniqueArc::new(Self::new(Children::Runs(ArrayVec::new())));
        copy_into(self, &mut copy);
        copy.shareable()
    }
}

/// Fills a block that has no children with the used slots of another.
pub(super) fn copy_into<K: Key, V, W: Weight>(block: &Block<K, V, W>, copy: &mut Block<K, V, W>) {
    let len = block.len();
    copy.ranks = block.ranks;
    copy.separators = block.separators;
    copy.reach = block.reach;
    copy.annotations[..len].clone_from_slice(&block.annotations[..len]);
    copy.extremes[..len].clone_from_slice(&block.extremes[..len]);
    match (&block.children, &mut copy.children) {
        (Children::Runs(runs), Children::Runs(copies)) => copies.extend(runs.iter().cloned()),
        (Children::Blocks(blocks), Children::Blocks(copies)) => {
            copies.extend(blocks.iter().cloned())
        }
        (Children::Runs(runs), copies) => *copies = Children::Runs(runs.clone()),
        (Children::Blocks(blocks), copies) => *copies = Children::Blocks(blocks.clone()),
    }
}
