//! Deletes a separator by zipping: Algorithm 2 of the paper, a block at a time.
//!
//! | In the paper | Here |
//! |---|---|
//! | `n`, the node to remove | the separator at the fork of two neighbouring paths |
//! | `l` and `r`, on the two spines | the two blocks that face each other |
//! | `collected_l`, `collected_r` | A block counts its annotations from its own start, so only their difference matters. That is `collected`, and it goes onto the edges that leave `r`. |
//! | taking the higher rank first | Within a block the ranks alone give the shape, so laying `l` and `r` side by side zips them. [`pack`] lifts out whatever outranks the new fence. |

use super::pack::{pack, reshape};
use crate::tree::border::Border;
use crate::tree::keys::{AnyKey, Kept};
use crate::tree::node::{Branch, Child, NodeMut};
use crate::tree::rank::Fence;
use crate::tree::summary::Load;
use crate::vocabulary::Weight;

/// Merges the runs at the ends of two paths. They are neighbours that fit into one, and the paths
/// must not be shared. Returns the separator, if the blocks where it was may now fit together.
pub(super) fn delete_separator<K: AnyKey, V, W: Weight>(
    root: &mut Child<K, V, W>,
    left: &[u8],
    right: &[u8],
) -> Option<Border<Kept<K>, W>> {
    let fork = left.iter().zip(right).take_while(|(l, r)| l == r).count();
    let mut deleted = None;
    reshape(root, &left[..fork], |parent| {
        let at = usize::from(left[fork]);
        let n = parent.remove(at);
        deleted =
            (fork + 1 < left.len() || parent.len().is_power_of_two()).then_some(n.separator.border);
        let collected = n.annotation.minus(&parent.annotations().get(at));
        let fence = parent.fence(at, Fence::OPEN);
        (at, zip(parent.child_mut(at), n.child, &collected, fence))
    });
    deleted
}

/// Joins `r` to `l`, which it follows after the load `collected`. Returns what `l` cannot hold.
fn zip<K: AnyKey, V, W: Weight>(
    l: NodeMut<'_, K, V, W>,
    mut r: Child<K, V, W>,
    collected: &Load<W>,
    fence: Fence,
) -> Vec<Branch<K, V, W>> {
    #[cfg(test)]
    super::spine_steps::count(matches!(l, NodeMut::Run(_)));
    match (l, r.unshared()) {
        (NodeMut::Block(l), NodeMut::Block(r)) => {
            let last = l.len() - 1;
            l.shortages.forget(last);
            let between = Fence {
                left: l.fence(last, fence).left,
                right: r.fence(0, fence).right,
            };
            let collected = collected.minus(&l.annotations().get(last));
            let (next, leaving) = r.take_all();
            let mut zipped = zip(l.child_mut(last), next, &collected, between);
            zipped.extend(leaving.into_iter().map(|edge| edge.plus(&collected)));
            pack(l, last, zipped, fence)
        }
        (NodeMut::Run(mut l), NodeMut::Run(r)) => {
            l.append(r);
            Vec::new()
        }
        _ => unreachable!("all runs lie at one depth"),
    }
}
