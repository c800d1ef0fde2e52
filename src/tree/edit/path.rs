//! The way to one run, for the edits that change the shape of the tree.

use smallvec::SmallVec;

use crate::tree::border::{Border, Side};
use crate::tree::column::lanes::Detect;
use crate::tree::keys::{AnyKey, Lent};
use crate::tree::node::{Block, Child, Node, RunView, Spares};
use crate::vocabulary::Weight;

/// The edge to take in each block, from the root down.
pub(super) type Path = SmallVec<[u8; 16]>;

/// Copies whatever another version shares on a path.
pub(super) fn own<K: AnyKey, V: Clone, W: Weight>(
    root: &mut Child<K, V, W>,
    spares: &mut Spares<K, V, W>,
    path: &[u8],
) {
    spares.own_path(root, path.iter().step_by(1));
}

/// The search path of a border.
pub(super) fn path_to<K: AnyKey, V, W: Weight>(
    root: Node<'_, K, V, W>,
    border: &Border<Lent<'_, K>, W>,
) -> Path {
    let mut path = Path::new();
    root.search(border, |_, edge| path.push(edge as u8));
    path
}

/// The way to the last upper border that equals this one, and its slot.
///
/// Equal upper borders may fill many runs, and the search path need not end at one of those. So this
/// counts the borders up to it, and then goes by position.
pub(super) fn last_upper<K: AnyKey, V, W: Weight>(
    root: Node<'_, K, V, W>,
    upper: &Border<Lent<'_, K>, W>,
) -> (Path, usize) {
    let mut passed = 0;
    let run = root.search(upper, |block, edge| {
        passed += block.annotations().borders(edge, Side::Upper)
    });
    let position = (passed + run.count_through(Detect, Side::Upper, upper)).checked_sub(1);
    let position = position.expect("keys are totally ordered");
    let mut path = Path::new();
    let (_, slot) = root.select(Side::Upper, position, |_, edge| path.push(edge as u8));
    (path, slot)
}

/// The run at the end of a path, and the ways to its neighbours.
pub(super) struct Surroundings<'a, K: AnyKey, V, W: Weight> {
    pub(super) run: RunView<'a, K, V, W>,
    path: &'a [u8],
    /// On each side, the lowest block with an edge beside the path, and its depth.
    turns: [Option<Turn<'a, K, V, W>>; 2],
}

type Turn<'a, K, V, W> = (&'a Block<K, V, W>, usize);

impl<'a, K: AnyKey, V, W: Weight> Surroundings<'a, K, V, W> {
    #[inline]
    pub(super) fn of(mut node: Node<'a, K, V, W>, path: &'a [u8]) -> Self {
        let (mut turns, mut depth) = ([None; 2], 0);
        loop {
            let block = match node {
                Node::Run(run) => return Self { run, path, turns },
                Node::Block(block) => block,
            };
            let edge = usize::from(path[depth]);
            if edge > 0 {
                turns[Side::Lower as usize] = Some((block, depth));
            }
            if edge + 1 < block.len() {
                turns[Side::Upper as usize] = Some((block, depth));
            }
            (node, depth) = (block.child(edge), depth + 1);
        }
    }

    /// The separator that bounds the run on one side.
    pub(super) fn separator(&self, side: Side) -> Option<Border<Lent<'a, K>, W>> {
        let (block, depth) = self.turns[side as usize]?;
        Some(block.separator(usize::from(self.path[depth]) + side as usize - 1))
    }

    #[inline]
    pub(super) fn neighbour(&self, side: Side) -> Option<RunView<'a, K, V, W>> {
        self.walk_to_neighbour(side, |_, _| ())
    }

    pub(super) fn path_to_neighbour(&self, side: Side) -> Option<Path> {
        let mut path = Path::from_slice(self.path);
        self.walk_to_neighbour(side, |depth, edge| path[depth] = edge as u8)?;
        Some(path)
    }

    /// `take` gets the depth and the edge of each step off the path.
    #[inline]
    fn walk_to_neighbour(
        &self,
        side: Side,
        mut take: impl FnMut(usize, usize),
    ) -> Option<RunView<'a, K, V, W>> {
        let (mut block, mut depth) = self.turns[side as usize]?;
        let mut edge = match side {
            Side::Lower => usize::from(self.path[depth]) - 1,
            Side::Upper => usize::from(self.path[depth]) + 1,
        };
        loop {
            take(depth, edge);
            match block.child(edge) {
                Node::Run(run) => return Some(run),
                Node::Block(child) => (block, depth) = (child, depth + 1),
            }
            edge = if side == Side::Lower {
                block.len() - 1
            } else {
                0
            };
        }
    }
}
