//! Path copying: a node that another version shares is copied before it is edited.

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
        let len = self.len();
        let mut copy = UniqueArc::new(Self::new(match self.children {
            Children::Runs(_) => Children::Runs(Default::default()),
            Children::Blocks(_) => Children::Blocks(Default::default()),
        }));
        copy.ranks = self.ranks;
        copy.separators = self.separators;
        copy.reach = self.reach;
        copy.annotations[..len].clone_from_slice(&self.annotations[..len]);
        copy.extremes[..len].clone_from_slice(&self.extremes[..len]);
        match (&mut copy.children, &self.children) {
            (Children::Runs(copies), Children::Runs(runs)) => copies.extend(runs.iter().cloned()),
            (Children::Blocks(copies), Children::Blocks(blocks)) => {
                copies.extend(blocks.iter().cloned());
            }
            _ => unreachable!("the copy has the same kind of children"),
        }
        copy.shareable()
    }
}
