//! Joins small neighbouring blocks, by letting the separator between them sink into the joint one.
//!
//! An unzip cuts blocks wherever its rank says, and leaves them a third full on average. Like all
//! packing, sinking does not change the zip tree itself.

use super::pack::reshape;
use super::path::{Path, own};
use crate::tree::border::Border;
use crate::tree::capacity::BLOCK_CAPACITY;
use crate::tree::keys::{AnyKey, Lent};
use crate::tree::node::{Block, Branch, Child, Node, Spares};
use crate::tree::rank::Fence;
use crate::vocabulary::Weight;

/// The most edges that a join may leave, so that the next split does not undo it.
#[inline]
fn joined_edges() -> usize {
    BLOCK_CAPACITY - BLOCK_CAPACITY / 16
}

/// Sinks the separators that can, near the search path of a border.
pub(super) fn sink_around<K: AnyKey, V: Clone, W: Weight>(
    root: &mut Child<K, V, W>,
    spares: &mut Spares<K, V, W>,
    border: &Border<Lent<'_, K>, W>,
) {
    loop {
        let (mut path, mut found) = (Path::new(), None);
        root.view().search(border, |block, edge| {
            let mut near = edge.saturating_sub(2)..(edge + 1).min(block.len() - 1);
            if found.is_none() {
                found = near.find(|&at| can_sink(block, at));
                path.push(found.unwrap_or(edge) as u8);
            }
        });
        let (Some(at), depth) = (found, path.len().saturating_sub(1)) else {
            return;
        };
        own(root, spares, &path);
        path[depth] += 1;
        own(root, spares, &path);
        reshape(root, &path[..depth], |parent| {
            sink(parent, at);
            (at, Vec::new())
        });
    }
}

fn can_sink<K: AnyKey, V, W: Weight>(parent: &Block<K, V, W>, at: usize) -> bool {
    let (Node::Block(left), Node::Block(right)) = (parent.child(at), parent.child(at + 1)) else {
        return false;
    };
    let fence = Fence {
        left: parent.fence(at, Fence::OPEN).left,
        right: parent.fence(at + 1, Fence::OPEN).right,
    };
    fence.admits(parent.rank(at)) && left.len() + right.len() <= joined_edges()
}

fn sink<K: AnyKey, V, W: Weight>(parent: &mut Block<K, V, W>, at: usize) {
    let mut right = parent.remove(at).minus(&parent.annotations().get(at));
    let (first, rest) = right.child.unshared().into_block().take_all();
    let left = parent.child_mut(at).into_block();
    left.push(Branch::new(
        right.separator,
        right.annotation.clone(),
        first,
    ));
    rest.into_iter()
        .for_each(|branch| left.push(branch.plus(&right.annotation)));
}
