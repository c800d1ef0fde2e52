//! Inserts a separator by unzipping: Algorithm 1 of the paper, a block at a time.
//!
//! The paper walks down the search path, collects its annotations, and pushes them onto the edges
//! that leave it. Here [`Piece::open`] does that for a whole block. Cutting the block at the path
//! then sorts its separators into the paper's `smaller` and `larger`.

use triomphe::Arc;

use super::block::{Block, Node};
use super::copy::own;
use super::pack::{Fence, rearrange};
use super::path::own_run;
use super::piece::{Child, Edge, Piece, Separator};
use super::rank::Rank;
use crate::vocabulary::{Key, Weight};

/// Splits the run at the end of `path` before its border `index`, with a separator of this rank.
pub(crate) fn split_run<K: Key, V: Clone, W: Weight>(
    root: &mut Arc<Block<K, V, W>>,
    path: &[u8],
    index: usize,
    rank: Rank,
) {
    // Payloads are cloned here, so a panic in `Clone` comes before anything is taken apart.
    own_run(root, path);
    let (above, spine) = path.split_at(landing_depth(root, path, rank));
    rearrange(root, above, |piece| unzip(piece, spine, index, rank));
}

/// The depth of the first block on the path in which the rank is too high for the next child.
fn landing_depth<K: Key, V, W: Weight>(block: &Block<K, V, W>, path: &[u8], rank: Rank) -> usize {
    let edge = usize::from(path[0]);
    let ranks = &block.ranks[..block.separators.len()];
    let fence = Fence::OPEN.around(edge, |at| ranks.get(at).copied());
    match block.child(edge) {
        Node::Block(child) if fence.admits(rank) => 1 + landing_depth(child, &path[1..], rank),
        _ => 0,
    }
}

/// Replaces the edge that `spine` starts on by its two halves, with the new separator between them.
fn unzip<K: Key, V: Clone, W: Weight>(
    piece: &mut Piece<K, V, W>,
    spine: &[u8],
    index: usize,
    rank: Rank,
) {
    let place = usize::from(spine[0]);
    let Edge {
        annotation: collected,
        child,
        ..
    } = piece.edges.remove(place);
    #[cfg(test)]
    super::tests::count_spine_step(matches!(child, Child::Run(_)));
    let halves = match child {
        Child::Block(mut block) => {
            let mut smaller = Piece::open(own(&mut block), &collected);
            unzip(&mut smaller, &spine[1..], index, rank);
            let (separator, larger) = smaller.split_off(usize::from(spine[1]));
            Piece::pair(smaller.close(), separator, larger.close())
        }
        // The spine's end gets what was collected too, which the paper's pseudocode leaves out.
        Child::Run(mut smaller) => {
            let separator = Separator {
                border: smaller.border(index),
                rank,
            };
            let at_separator = collected.plus(&smaller.load_at(index));
            let larger = Arc::new(own(&mut smaller).split_off(index));
            let left = Edge::new(collected, Child::Run(smaller));
            Piece::pair(left, separator, Edge::new(at_separator, Child::Run(larger)))
        }
    };
    piece.fill(place, halves);
}
