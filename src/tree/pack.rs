//! Keeps the zip tree packed into blocks. Packing never changes the zip tree itself.

use triomphe::Arc;

use super::BLOCK_CAPACITY;
use super::block::{Block, Children, NodeMut};
use super::copy::own;
use super::load::Load;
use super::piece::{Child, Edge, Piece, Separator, close};
use super::rank::Rank;
use crate::vocabulary::{Key, Weight};

/// The ranks of the separators on either side of a subtree. Nothing inside may outrank them.
#[derive(Clone, Copy)]
pub(crate) struct Fence {
    pub(crate) left: Rank,
    pub(crate) right: Rank,
}

impl Fence {
    /// For a piece that is known to be outranked on both sides.
    pub(crate) const OPEN: Self = Self {
        left: Rank::TOP,
        right: Rank::TOP,
    };

    pub(crate) fn admits(self, rank: Rank) -> bool {
        rank <= self.left && rank <= self.right
    }

    /// The fence around one edge of a subtree, given the ranks of its separators.
    pub(crate) fn around(self, edge: usize, rank_of: impl Fn(usize) -> Option<Rank>) -> Self {
        Self {
            left: edge.checked_sub(1).and_then(&rank_of).unwrap_or(self.left),
            right: rank_of(edge).unwrap_or(self.right),
        }
    }
}

/// Packs a piece into blocks, and returns the edges into them.
///
/// A part that is too large, or that outranks its fence, splits at its highest-ranked separator,
/// which moves up into the result.
pub(crate) fn pack<K: Key, V, W: Weight>(piece: Piece<K, V, W>, fence: Fence) -> Piece<K, V, W> {
    let mut packed = Piece::with_capacity(2);
    pack_into(
        &mut packed,
        &mut piece.edges.into_iter(),
        &piece.separators,
        fence,
    );
    packed
}

fn pack_into<K: Key, V, W: Weight>(
    packed: &mut Piece<K, V, W>,
    edges: &mut impl Iterator<Item = Edge<K, V, W>>,
    separators: &[Separator<K>],
    fence: Fence,
) {
    match highest_ranked(separators).map(|at| (at, separators[at])) {
        Some((at, top)) if separators.len() >= BLOCK_CAPACITY || !fence.admits(top.rank) => {
            pack_into(
                packed,
                edges,
                &separators[..at],
                Fence {
                    right: top.rank,
                    ..fence
                },
            );
            packed.separators.push(top);
            pack_into(
                packed,
                edges,
                &separators[at + 1..],
                Fence {
                    left: top.rank,
                    ..fence
                },
            );
        }
        _ => packed
            .edges
            .push(close(edges.take(separators.len() + 1), separators)),
    }
}

/// The root of the zip tree over these separators.
pub(crate) fn highest_ranked<K>(separators: &[Separator<K>]) -> Option<usize> {
    (0..separators.len()).max_by_key(|&at| separators[at].rank)
}

/// Packs a piece, level upon level, until one block holds it.
pub(crate) fn into_root<K: Key, V, W: Weight>(mut piece: Piece<K, V, W>) -> Arc<Block<K, V, W>> {
    let mut root = loop {
        match piece.edges.as_slice() {
            [
                Edge {
                    child: Child::Block(root),
                    ..
                },
            ] => break root.clone(),
            _ => piece = pack(piece, Fence::OPEN),
        }
    };
    // A root with one child gives way to it.
    while let Children::Blocks(blocks) = &root.children
        && let [only] = blocks.as_slice()
    {
        root = only.clone();
    }
    root
}

/// Takes apart the block at the end of `path`, lets `change` rearrange it, and packs it again.
///
/// `change` must keep the borders as they are. Then no summary above the block changes.
pub(crate) fn rearrange<K: Key, V: Clone, W: Weight>(
    root: &mut Arc<Block<K, V, W>>,
    path: &[u8],
    change: impl FnOnce(&mut Piece<K, V, W>),
) {
    if let Some(piece) = rearrange_below(own(root), &Load::zero(), path, change) {
        *root = into_root(piece);
    }
}

/// Returns the edges that take the place of `block`, if it had to be taken apart.
fn rearrange_below<K: Key, V: Clone, W: Weight>(
    block: &mut Block<K, V, W>,
    collected: &Load<W>,
    path: &[u8],
    change: impl FnOnce(&mut Piece<K, V, W>),
) -> Option<Piece<K, V, W>> {
    let Some((&edge, rest)) = path.split_first() else {
        let mut piece = Piece::open(block, collected);
        change(&mut piece);
        return Some(pack(piece, Fence::OPEN));
    };
    let edge = usize::from(edge);
    let below = collected.plus(&block.annotations[edge]);
    let NodeMut::Block(child) = block.own_child(edge) else {
        unreachable!("the path ends at a block");
    };
    let replacement = rearrange_below(child, &below, rest, change)?;

    if let [
        Edge {
            child: Child::Block(only),
            ..
        },
    ] = replacement.edges.as_slice()
        && let Children::Blocks(blocks) = &mut block.children
    {
        blocks[edge] = only.clone();
        return None;
    }
    let mut piece = Piece::open(block, collected);
    piece.edges.remove(edge);
    piece.fill(edge, replacement);
    Some(pack(piece, Fence::OPEN))
}
