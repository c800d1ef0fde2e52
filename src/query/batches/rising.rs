//! What batches of rising points have in common: they take one lowest block at a time.

use crate::tree::{Block, Lanes, Node, Probe};
use crate::vocabulary::{Cut, Interval, Key, Weight};

/// The most points whose runs are loaded together.
pub(super) const SWEPT: usize = 64;

/// The last block on a point's search path, and where its span ends. `pass` gets each block and edge
/// above it.
#[inline(always)]
pub(super) fn lowest_block<'a, K: Key, V, W: Weight>(
    lanes: impl Lanes,
    mut block: &'a Block<K, V, W>,
    point: K,
    mut pass: impl FnMut(&'a Block<K, V, W>, usize),
) -> (&'a Block<K, V, W>, Cut<K>) {
    let mut span = Interval::ALL;
    while !block.is_lowest() {
        let edge = block.edge_at(lanes, Probe::point(point));
        let Node::Block(child) = block.child(edge) else {
            break;
        };
        child.prefetch_for_listing();
        pass(block, edge);
        (span, block) = (block.span_of(edge, span), child);
    }
    (block, span.to)
}

/// How many of the first items lie below a cut, up to [`SWEPT`]. The very first must.
#[inline]
pub(super) fn up_to<K: Key, Item>(
    end: Cut<K>,
    items: &[Item],
    point: impl Fn(&Item) -> K,
) -> usize {
    let others = &items[1..items.len().min(SWEPT)];
    1 + others.partition_point(|item| Cut::Before(point(item)) < end)
}
