//! Inserts a separator by unzipping: Algorithm 1 of the paper, a block at a time.
//!
//! The paper walks down the search path, collects its annotations, and pushes them onto the edges
//! that leave it. Here [`Piece::open`] does that for a whole block. Cutting the block at the path
//! then sorts its separators into the paper's `smaller` and `larger`.

use triomphe::Arc;

use super::BLOCK_CAPACITY;
use super::block::{Block, Children, Node};
use super::copy::own;
use super::cuts::insert_slot;
use super::pack::{Fence, rearrange};
use super::path::{own_block, own_run};
use super::piece::{Child, Edge, Piece, Separator};
use super::rank::Rank;
use crate::vocabulary::{Cut, Key, Weight};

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
    match (spine, own_block(root, above)) {
        (&[edge], block) if block.len() < BLOCK_CAPACITY => {
            split_in_place(block, edge.into(), index, rank)
        }
        _ => rearrange(root, above, |piece| unzip(piece, spine, index, rank)),
    }
}

/// Most separators land right above their run, in a block that has room. No block is cut then.
fn split_in_place<K: Key, V: Clone, W: Weight>(
    block: &mut Block<K, V, W>,
    edge: usize,
    index: usize,
    rank: Rank,
) {
    #[cfg(test)]
    super::tests::count_spine_step(true);
    let Children::Runs(runs) = &mut block.children else {
        unreachable!("a path ends at a run");
    };
    let smaller = own(&mut runs[edge]);
    let separator = smaller.border(index);
    let at_separator = block.annotations[edge].plus(&smaller.load_at(index));
    let larger = Arc::new(smaller.split_off(index));
    runs.insert(edge + 1, larger);

    let len = block.len();
    insert_slot(&mut block.ranks, len - 1, edge, rank);
    block.separators.insert(edge, separator);
    block.annotations[len] = at_separator;
    block.annotations[edge + 1..=len].rotate_right(1);
    block.extremes[edge + 1..=len].rotate_right(1);
    block.reach.insert(edge + 1, Cut::Start);
    for edge in [edge, edge + 1] {
        block.extremes[edge] = block.child(edge).extremes();
        block.reach.set(edge, block.child(edge).reach());
    }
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
