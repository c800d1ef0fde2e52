//! Inserts a separator by unzipping: Algorithm 1 of the paper, a block at a time.
//!
//! | In the paper | Here |
//! |---|---|
//! | `v`, the node that `new` replaces | the edge that the path takes at [`landing_depth`] |
//! | step 1, the search path below `v` | `spine`. Cutting a block at it sorts many nodes at once into `smaller` and `larger`. |
//! | `collected` | the same. A block counts its annotations from its own start, so those of `smaller` stay true, and `larger` hands `collected` to the edge into it. |
//! | step 2 | [`reshape`] puts the returned branch beside `v`. |
//! | steps 3 and 4, the two spines | `smaller` keeps its last edge, and `larger` gets its first. |

use super::pack::reshape;
use crate::tree::keys::{AnyKey, Kept};
use crate::tree::node::{Block, Branch, Child, Node, NodeMut, Separator, Stretch};
use crate::tree::rank::{Fence, Rank};
use crate::vocabulary::Weight;

/// Puts `new` into the run at the end of `path`, at stretch `at`. The path must not be shared.
/// Returns whether that cut any block.
pub(super) fn insert_separator<K: AnyKey, V, W: Weight>(
    root: &mut Child<K, V, W>,
    path: &[u8],
    new: Separator<Kept<K>, W>,
    at: Stretch,
) -> bool {
    let (above, spine) = path.split_at(landing_depth(root.view(), path, new.rank));
    reshape(root, above, |parent| {
        let v = usize::from(spine[0]);
        (v, vec![unzip(parent.child_mut(v), &spine[1..], new, at)])
    });
    spine.len() > 1
}

/// The depth of the first block on the path in which the rank is too high for the next child.
fn landing_depth<K: AnyKey, V, W: Weight>(
    node: Node<'_, K, V, W>,
    path: &[u8],
    rank: Rank,
) -> usize {
    let (Node::Block(block), [edge, below @ ..]) = (node, path) else {
        unreachable!("a path has an edge for each block");
    };
    let edge = usize::from(*edge);
    if below.is_empty() || !block.fence(edge, Fence::OPEN).admits(rank) {
        return 0;
    }
    1 + landing_depth(block.child(edge), below, rank)
}

/// Cuts a subtree along `spine`. It keeps what is smaller than `new`, and returns what is larger.
fn unzip<K: AnyKey, V, W: Weight>(
    subtree: NodeMut<'_, K, V, W>,
    spine: &[u8],
    new: Separator<Kept<K>, W>,
    at: Stretch,
) -> Branch<K, V, W> {
    #[cfg(test)]
    super::spine_steps::count(spine.is_empty());
    match subtree {
        NodeMut::Block(smaller) => {
            let next = usize::from(spine[0]);
            let below = unzip(smaller.child_mut(next), &spine[1..], new, at);
            let collected = smaller.annotations().get(next).plus(&below.annotation);
            let leaving = smaller.take_after(next).into_iter();
            let larger = Block::of(below.child, leaving.map(|edge| edge.minus(&collected)));
            smaller.mend_reach(next);
            Branch::new(below.separator, collected, larger)
        }
        // The spine's end collects too, which the paper's pseudocode leaves out.
        NodeMut::Run(mut smaller) => {
            let collected = smaller.view().load_at(at);
            Branch::new(new, collected, Child::Run(smaller.split_off(at)))
        }
    }
}
