//! What batches of rising points have in common: they take one lowest block at a time.

use crate::tree::keys::{AnyKey, At, Lent};
use crate::tree::{Block, Lanes, Node, PointOf, Probe};
use crate::vocabulary::{Cut, Interval, Weight};

/// The most points whose runs are loaded together.
pub(super) const SWEPT: usize = 64;

/// The last block on a point's search path, and where its span ends. `pass` gets each block and edge
/// above it.
#[inline(always)]
pub(super) fn lowest_block<'a, K: AnyKey, V, W: Weight>(
    lanes: impl Lanes,
    mut block: &'a Block<K, V, W>,
    point: impl At<K>,
    mut pass: impl FnMut(&'a Block<K, V, W>, usize),
) -> (&'a Block<K, V, W>, Cut<Lent<'a, K>>) {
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

#[inline(always)]
pub(super) fn is_below<K: AnyKey>(cut: Cut<Lent<'_, K>>, point: impl At<K>) -> bool {
    cut.map(PointOf::lend) <= Cut::Before(point.lend())
}

/// How many of the first items lie below a cut, up to [`SWEPT`]. The very first must.
#[inline]
pub(super) fn up_to<K: AnyKey, Item, Q: At<K>>(
    end: Cut<Lent<'_, K>>,
    items: &[Item],
    point: impl Fn(&Item) -> Q,
) -> usize {
    let others = &items[1..items.len().min(SWEPT)];
    1 + others.partition_point(|item| !is_below::<K>(end, point(item)))
}
