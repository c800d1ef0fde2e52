//! Finds the way from the root to a run, so that an edit can look before it changes anything.

use smallvec::SmallVec;
use triomphe::Arc;

use super::block::{Block, Children, Node, NodeMut};
use super::borders::{Border, Side};
use super::copy::own;
use super::lanes::{Detect, Lanes, with_lanes};
use super::run::Run;
use crate::vocabulary::{Key, Weight};

/// The edge to take in each block, from the root down.
pub(crate) type Path = SmallVec<[u8; 16]>;

/// The run that a border belongs in.
pub(crate) fn run_of<K: Key, V, W: Weight>(
    mut block: &Block<K, V, W>,
    border: Border<K>,
) -> &Run<K, V, W> {
    loop {
        match block.child(block.separators.count_through(Detect, border)) {
            Node::Block(child) => block = child,
            Node::Run(run) => return run,
        }
    }
}

/// Finds the run that each border belongs in, and writes the way there into `paths`. It also starts
/// to load all that an edit there will read. Borders come in pairs, a lower one and then its upper.
pub(crate) fn locate<'a, K: Key, V, W: Weight, const N: usize>(
    root: &'a Arc<Block<K, V, W>>,
    borders: &[Border<K>; N],
    paths: &mut [Path; N],
) -> [&'a Run<K, V, W>; N] {
    with_lanes!(lanes => locate_in_lockstep(lanes, root, borders, paths))
}

/// Walks all the paths a level at a time, so that their cache misses overlap.
#[inline(always)]
fn locate_in_lockstep<'a, K: Key, V, W: Weight, const N: usize>(
    lanes: impl Lanes,
    root: &'a Arc<Block<K, V, W>>,
    borders: &[Border<K>; N],
    paths: &mut [Path; N],
) -> [&'a Run<K, V, W>; N] {
    paths.iter_mut().for_each(Path::clear);
    let mut blocks = [root; N];
    let mut will_copy = [false; N];
    let mut runs: [Option<&'a Run<K, V, W>>; N] = [None; N];
    while runs[0].is_none() {
        let mut previous = None;
        for i in 0..N {
            let block = blocks[i];
            // The two borders of a short interval share most of their way.
            let lower_edge = previous
                .filter(|&(seen, _)| i % 2 == 1 && Arc::ptr_eq(seen, block))
                .map(|(_, edge)| edge);
            let edge = match lower_edge {
                Some(edge) if block.separators.is_above_from(edge, borders[i]) => edge,
                _ => block.separators.count_through(lanes, borders[i]),
            };
            let is_new_child = lower_edge != Some(edge);
            match &block.children {
                Children::Blocks(children) => {
                    blocks[i] = &children[edge];
                    if is_new_child {
                        blocks[i].anchor.prefetch_count();
                        blocks[i].prefetch_for_search();
                    }
                }
                Children::Runs(children) => {
                    runs[i] = Some(&children[edge]);
                    if is_new_child {
                        children[edge].prefetch_all();
                    }
                }
            }
            will_copy[i] |= !block.is_unique();
            // Higher blocks are in the cache, unless the rest of their columns are wanted for a copy.
            if lower_edge.is_none() && (will_copy[i] || runs[i].is_some()) {
                block.prefetch_for_edit();
                if will_copy[i] {
                    block.prefetch_for_copy();
                }
            }
            paths[i].push(edge as u8);
            previous = Some((block, edge));
        }
    }
    runs.map(|run| run.expect("all runs lie at one depth"))
}

/// The block at the end of a path, which is copied wherever another version shares it.
pub(crate) fn own_block<'a, K: Key, V: Clone, W: Weight>(
    root: &'a mut Arc<Block<K, V, W>>,
    path: &[u8],
) -> &'a mut Block<K, V, W> {
    path.iter().fold(own(root), |block, &edge| {
        match block.own_child(edge.into()) {
            NodeMut::Block(child) => child,
            NodeMut::Run(_) => unreachable!("the path ends at a block"),
        }
    })
}

/// Copies whatever on the path to a run another version shares.
pub(crate) fn own_run<K: Key, V: Clone, W: Weight>(root: &mut Arc<Block<K, V, W>>, path: &[u8]) {
    if let Some((&last, above)) = path.split_last() {
        own_block(root, above).own_child(last.into());
    }
}

/// The run next to the one that `path` leads to, on its lower or upper side, and the way there.
pub(crate) fn neighbour<'a, K: Key, V, W: Weight>(
    block: &'a Block<K, V, W>,
    path: &[u8],
    side: Side,
) -> Option<(Path, &'a Run<K, V, W>)> {
    let edge = usize::from(path[0]);
    if let Node::Block(child) = block.child(edge)
        && let Some((mut way, run)) = neighbour(child, &path[1..], side)
    {
        way.insert(0, path[0]);
        return Some((way, run));
    }
    let mut edge = match side {
        Side::Lower => edge.checked_sub(1)?,
        Side::Upper => Some(edge + 1).filter(|&next| next < block.len())?,
    };
    let (mut way, mut block) = (Path::new(), block);
    loop {
        way.push(edge as u8);
        match block.child(edge) {
            Node::Run(run) => return Some((way, run)),
            Node::Block(child) => block = child,
        }
        edge = if side == Side::Lower {
            block.len() - 1
        } else {
            0
        };
    }
}
