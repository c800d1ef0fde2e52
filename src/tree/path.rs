//! Finds the way from the root to a run, so that an edit can look before it changes anything.

use smallvec::SmallVec;
use triomphe::Arc;

use super::block::{Block, Node, NodeMut};
use super::borders::{Border, Side};
use super::lanes::{Lanes, with_lanes};
use super::run::Run;
use crate::vocabulary::{Key, Weight};

/// The edge to take in each block, from the root down.
pub(crate) type Path = SmallVec<[u8; 16]>;

/// Finds the run that each border belongs in, and writes the way there into `paths`.
pub(crate) fn locate<'a, K: Key, V, W: Weight, const N: usize>(
    root: &'a Block<K, V, W>,
    borders: &[Border<K>; N],
    paths: &mut [Path; N],
) -> [&'a Run<K, V, W>; N] {
    with_lanes!(lanes => locate_in_lockstep(lanes, root, borders, paths))
}

/// Walks all the paths a level at a time, so that their cache misses overlap.
#[inline(always)]
fn locate_in_lockstep<'a, K: Key, V, W: Weight, const N: usize>(
    lanes: impl Lanes,
    root: &'a Block<K, V, W>,
    borders: &[Border<K>; N],
    paths: &mut [Path; N],
) -> [&'a Run<K, V, W>; N] {
    paths.iter_mut().for_each(Path::clear);
    let mut blocks = [root; N];
    let mut runs = [None; N];
    while runs[0].is_none() {
        for i in 0..N {
            let edge = blocks[i].separators.count_through(lanes, borders[i]);
            paths[i].push(edge as u8);
            match blocks[i].child(edge) {
                Node::Block(block) => blocks[i] = block,
                Node::Run(run) => {
                    run.prefetch_all();
                    runs[i] = Some(run);
                }
            }
        }
    }
    runs.map(|run| run.expect("all runs lie at one depth"))
}

/// Copies whatever on the path another version shares.
pub(crate) fn own_run<K: Key, V: Clone, W: Weight>(root: &mut Arc<Block<K, V, W>>, path: &[u8]) {
    let mut block = Arc::make_mut(root);
    for &edge in path {
        match block.own_child(edge.into()) {
            NodeMut::Block(child) => block = child,
            NodeMut::Run(_) => break,
        }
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
