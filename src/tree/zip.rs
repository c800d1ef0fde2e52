//! Deletes a separator by zipping: Algorithm 2 of the paper, a block at a time.
//!
//! The paper walks down the two spines, pushes what each has collected onto the edges that leave
//! it, and interleaves them by rank. Here [`Piece::open`] does the pushing for a whole block. Two
//! facing blocks laid side by side are already zipped, since within a block the ranks alone give
//! the shape. Packing then lifts out whatever outranks the new fence.

use triomphe::Arc;

use super::block::Block;
use super::copy::own;
use super::pack::{Fence, pack, rearrange};
use super::path::own_run;
use super::piece::{Child, Edge, Piece};
use crate::vocabulary::{Key, Weight};

/// Merges the runs at the ends of two paths. They are neighbours, and fit into one.
pub(crate) fn merge_runs<K: Key, V: Clone, W: Weight>(
    root: &mut Arc<Block<K, V, W>>,
    left: &[u8],
    right: &[u8],
) {
    // Payloads are cloned here, so a panic in `Clone` comes before anything is taken apart.
    own_run(root, left);
    own_run(root, right);
    let fork = left
        .iter()
        .zip(right)
        .take_while(|(left, right)| left == right)
        .count();
    rearrange(root, &left[..fork], |piece| {
        zip(piece, usize::from(left[fork]), Fence::OPEN)
    });
}

/// Deletes separator `at` from a piece within `outer`, and joins the edges on its two sides.
fn zip<K: Key, V: Clone, W: Weight>(piece: &mut Piece<K, V, W>, at: usize, outer: Fence) {
    let separator = piece.separators.remove(at);
    let Edge {
        annotation: collected_right,
        child: right,
        ..
    } = piece.edges.remove(at + 1);
    let Edge {
        annotation: collected_left,
        child: left,
        ..
    } = piece.edges.remove(at);
    #[cfg(test)]
    super::tests::count_spine_step(matches!(left, Child::Run(_)));
    let joined = match (left, right) {
        (Child::Block(mut left), Child::Block(mut right)) => {
            let fence = outer.around(at, |at| Some(piece.separators.get(at)?.rank));
            let mut below = Piece::open(own(&mut left), &collected_left);
            let seam = below.separators.len();
            below.append(separator, Piece::open(own(&mut right), &collected_right));
            zip(&mut below, seam, fence);
            pack(below, fence)
        }
        (Child::Run(mut left), Child::Run(mut right)) => {
            own(&mut left).append(own(&mut right));
            Piece::single(Edge::new(collected_left, Child::Run(left)))
        }
        _ => unreachable!("all runs lie at one depth"),
    };
    piece.fill(at, joined);
}
