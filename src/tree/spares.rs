//! Blocks saved from a freed version, for the next edit to copy its path into.
//!
//! A writer that commits every edit frees one path and copies another. Reusing the blocks spares it
//! the allocator, and the filling of their unused slots.

use arrayvec::ArrayVec;
use triomphe::Arc;

use super::Tree;
use super::block::{Block, Children};
use super::copy::copy_into;
use crate::vocabulary::{Key, Weight};

/// Enough for one path of the largest tree.
const MOST: usize = 8;

type Pile<K, V, W> = ArrayVec<Arc<Block<K, V, W>>, MOST>;

/// Unshared blocks without children. A clone of a tree gets none.
pub(crate) struct Spares<K, V, W: Weight>(Option<Box<Pile<K, V, W>>>);

impl<K, V, W: Weight> Default for Spares<K, V, W> {
    fn default() -> Self {
        Self(None)
    }
}

impl<K: Key, V, W: Weight> Spares<K, V, W> {
    /// Drops a tree, but keeps some of the blocks that it alone held.
    pub(crate) fn salvage(&mut self, tree: Tree<K, V, W>) {
        if let Some(root) = tree.root {
            salvage(root, self.0.get_or_insert_default());
        }
    }

    /// Copies the shared blocks on a path into spares, as far as those last.
    #[inline]
    pub(super) fn spend_on(&mut self, mut node: &mut Arc<Block<K, V, W>>, path: &[u8]) {
        let Some(pile) = &mut self.0 else { return };
        for &edge in path {
            if !node.is_unique() {
                let Some(mut spare) = pile.pop() else { return };
                copy_into(
                    node,
                    Arc::get_mut(&mut spare).expect("a spare is not shared"),
                );
                *node = spare;
            }
            match Arc::get_mut(node).map(|block| &mut block.children) {
                Some(Children::Blocks(children)) => node = &mut children[usize::from(edge)],
                _ => return,
            }
        }
    }
}

fn salvage<K: Key, V, W: Weight>(mut block: Arc<Block<K, V, W>>, pile: &mut Pile<K, V, W>) {
    let Some(unshared) = Arc::get_mut(&mut block) else {
        return;
    };
    match &mut unshared.children {
        Children::Runs(runs) => runs.clear(),
        Children::Blocks(children) => {
            for child in children.drain(..).filter(Arc::is_unique) {
                salvage(child, pile);
            }
        }
    }
    if !pile.is_full() {
        pile.push(block);
    }
}
