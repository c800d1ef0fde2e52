//! Keeps the zip tree packed into blocks. Packing never changes the zip tree itself.

use crate::tree::capacity::BLOCK_CAPACITY;
use crate::tree::keys::AnyKey;
use crate::tree::node::{Block, Branch, Branches, Child, Node, RunBox};
use crate::tree::rank::{Fence, Rank};
use crate::vocabulary::Weight;

/// Has `change` alter one child of the block at the end of `path`, and packs what it adds after
/// that child. The borders must stay as they are, so that no summary further up changes.
pub(super) fn reshape<K: AnyKey, V, W: Weight>(
    root: &mut Child<K, V, W>,
    path: &[u8],
    change: impl FnOnce(&mut Block<K, V, W>) -> (usize, Branches<K, V, W>),
) {
    let beside = reshape_below(root.unshared().into_block(), path, change);
    if !beside.is_empty() {
        *root = into_root(root.clone(), beside);
    }
    // A root with one child gives way to it.
    while let Node::Block(block) = root.view()
        && block.len() == 1
    {
        *root = root.unshared().into_block().take_all().0;
        if let Child::Run(run) = root {
            run.move_into(RunBox::for_root());
        }
    }
}

fn reshape_below<K: AnyKey, V, W: Weight>(
    block: &mut Block<K, V, W>,
    path: &[u8],
    change: impl FnOnce(&mut Block<K, V, W>) -> (usize, Branches<K, V, W>),
) -> Branches<K, V, W> {
    let (edge, branches) = match path.split_first() {
        None => change(block),
        Some((&edge, below)) => {
            let branches = reshape_below(block.child_mut(edge.into()).into_block(), below, change);
            if branches.is_empty() {
                return branches;
            }
            (edge.into(), branches)
        }
    };
    pack(block, edge, branches, Fence::OPEN)
}

/// Puts branches after an edge whose child has changed. Returns those that must follow the block.
///
/// A block that is too large, or that outranks its fence, splits at its highest-ranked separator,
/// which moves up.
pub(super) fn pack<K: AnyKey, V, W: Weight>(
    block: &mut Block<K, V, W>,
    edge: usize,
    branches: Branches<K, V, W>,
    fence: Fence,
) -> Branches<K, V, W> {
    block.mend_reach(edge);
    let start = block.annotations().get(edge);
    let highest = block.ranks().chain(ranks(&branches)).max();
    let branches = branches.into_iter().map(|branch| branch.plus(&start));
    if block.len() + branches.len() <= BLOCK_CAPACITY && highest.is_none_or(|it| fence.admits(it)) {
        (edge..)
            .zip(branches)
            .for_each(|(at, branch)| block.insert(at, branch));
        return Vec::new();
    }
    let mut all = block.take_after(0);
    all.splice(edge..edge, branches);
    deal(block, all, fence)
}

/// Deals branches out to a block with one edge, and to new blocks after it.
fn deal<K: AnyKey, V, W: Weight>(
    first: &mut Block<K, V, W>,
    branches: Branches<K, V, W>,
    fence: Fence,
) -> Branches<K, V, W> {
    let mut sizes = Vec::new();
    divide(&Vec::from_iter(ranks(&branches)), fence, &mut sizes);
    let mut branches = branches.into_iter();
    (branches.by_ref().take(sizes[0])).for_each(|branch| first.push(branch));
    let next_block = |&size: &usize| {
        let top = branches.next().expect("a separator parts two blocks");
        let inside = branches
            .by_ref()
            .take(size)
            .map(|it| it.minus(&top.annotation));
        let block = Block::of(top.child, inside);
        Branch::new(top.separator, top.annotation, block)
    };
    sizes[1..].iter().map(next_block).collect()
}

fn ranks<K: AnyKey, V, W: Weight>(branches: &[Branch<K, V, W>]) -> impl Iterator<Item = Rank> {
    branches.iter().map(|branch| branch.separator.rank)
}

/// How many separators each block gets. Between each two blocks, one more moves up.
fn divide(ranks: &[Rank], fence: Fence, sizes: &mut Vec<usize>) {
    match ranks.iter().enumerate().max_by_key(|&(_, rank)| rank) {
        Some((at, &top)) if ranks.len() >= BLOCK_CAPACITY || !fence.admits(top) => {
            divide(
                &ranks[..at],
                Fence {
                    right: top,
                    ..fence
                },
                sizes,
            );
            divide(&ranks[at + 1..], Fence { left: top, ..fence }, sizes);
        }
        _ => sizes.push(ranks.len()),
    }
}

/// Packs a node and the branches after it, level upon level, until one node holds them all.
pub(crate) fn into_root<K: AnyKey, V, W: Weight>(
    mut first: Child<K, V, W>,
    mut branches: Branches<K, V, W>,
) -> Child<K, V, W> {
    while !branches.is_empty() {
        first = Block::of(first, std::iter::empty());
        branches = deal(first.unshared().into_block(), branches, Fence::OPEN);
    }
    first
}
