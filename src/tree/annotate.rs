//! Puts an interval's two borders into their runs or takes them out, and mends the edges above.
//!
//! A border adds its load to the edges right of its path. Above the fork of the two paths the
//! weights cancel, so only edges between the borders gain weight, as in the paper. A removal
//! adds the negated load to the same edges. The shape of the tree does not change here.

use triomphe::Arc;

use super::block::{Block, Node, NodeMut};
use super::borders::{Border, Side};
use super::copy::own;
use super::entry::Handle;
use super::load::Load;
use super::path::{Path, own_run};
use super::run::Run;
use crate::vocabulary::{Cut, Key, Weight};

/// Adds the interval. The runs at the ends of the paths must have room.
pub(crate) fn add<K: Key, V: Clone, W: Weight>(
    root: &mut Arc<Block<K, V, W>>,
    paths: &[Path; 2],
    handle: Handle<K>,
    weight: W,
    value: V,
) {
    Edit::new(Action::Add, paths, handle, weight, Some(value)).apply(root);
}

/// Takes the interval out, and returns its payload. The tree must hold it.
pub(crate) fn subtract<K: Key, V: Clone, W: Weight>(
    root: &mut Arc<Block<K, V, W>>,
    paths: &[Path; 2],
    handle: Handle<K>,
    weight: W,
) -> V {
    let mut edit = Edit::new(Action::Subtract, paths, handle, weight, None);
    edit.apply(root);
    edit.value
        .expect("the lower border's run gives up the payload")
}

#[derive(Clone, Copy, PartialEq)]
enum Action {
    Add,
    Subtract,
}

/// Which of the two borders lie below a node.
#[derive(Clone, Copy, PartialEq)]
enum Below {
    Both,
    Only(Side),
}

/// Which summaries of a node may now differ from what its parent keeps.
#[derive(Clone, Copy)]
struct Stale {
    extremes: bool,
    reach: bool,
}

struct Edit<'a, K, V, W> {
    action: Action,
    paths: [&'a [u8]; 2],
    borders: [Border<K>; 2],
    weight: W,
    /// The payload on its way in or out.
    value: Option<V>,
}

impl<'a, K: Key, V: Clone, W: Weight> Edit<'a, K, V, W> {
    #[inline]
    fn new(
        action: Action,
        paths: &'a [Path; 2],
        handle: Handle<K>,
        weight: W,
        value: Option<V>,
    ) -> Self {
        Self {
            action,
            paths: [&paths[0], &paths[1]],
            borders: handle.borders(),
            weight,
            value,
        }
    }

    fn apply(&mut self, root: &mut Arc<Block<K, V, W>>) {
        // The lower path is copied on the way down, before any change. With the upper one copied
        // too, a panic in the payload's `Clone` cannot leave half an interval behind.
        if self.paths[0] != self.paths[1] {
            own_run(root, self.paths[1]);
        }
        self.in_block(own(root), 0, Below::Both);
    }

    fn in_block(&mut self, block: &mut Block<K, V, W>, depth: usize, below: Below) -> Stale {
        let [lower, upper] = self.paths.map(|path| usize::from(path[depth]));
        match below {
            Below::Both if lower != upper => {
                let stale = self.on_edge(block, lower, depth, Below::Only(Side::Lower));
                self.on_edge(block, upper, depth, Below::Only(Side::Upper));
                stale
            }
            Below::Only(Side::Upper) => self.on_edge(block, upper, depth, below),
            _ => self.on_edge(block, lower, depth, below),
        }
    }

    fn on_edge(
        &mut self,
        block: &mut Block<K, V, W>,
        edge: usize,
        depth: usize,
        below: Below,
    ) -> Stale {
        let (stale, child) = match block.own_child(edge) {
            NodeMut::Run(run) => (self.in_run(run, below), Node::Run(run)),
            NodeMut::Block(child) => (self.in_block(child, depth + 1, below), Node::Block(child)),
        };
        let extremes = stale.extremes.then(|| child.extremes());
        let reach = stale.reach && self.mend_reach(block, edge);

        // One border alone changes the load on all the edges to its right.
        let mut extremes_moved = below != Below::Both;
        if let Some(extremes) = extremes {
            extremes_moved |= block.extremes[edge] != extremes;
            block.extremes[edge] = extremes;
        }
        self.annotate(block, edge, below);
        Stale {
            extremes: extremes_moved,
            reach,
        }
    }

    /// Returns whether the reach of the edge changed.
    #[inline]
    fn mend_reach(&self, block: &mut Block<K, V, W>, edge: usize) -> bool {
        let (old, end): (Cut<K>, Cut<K>) = (block.reach.get(edge), self.borders[1].cut);
        let new = match self.action {
            Action::Add if old < end => end,
            Action::Subtract if old == end => block.child(edge).reach(),
            _ => return false,
        };
        block.reach.set(edge, new);
        new != old
    }

    #[inline]
    fn annotate(&self, block: &mut Block<K, V, W>, edge: usize, below: Below) {
        let len = block.len();
        let to_the_right = &mut block.annotations[edge + 1..len];
        match below {
            Below::Both => {
                let step = if self.action == Action::Add { 1 } else { -1 };
                for annotation in to_the_right {
                    annotation.lowers = annotation.lowers.wrapping_add_signed(step);
                    annotation.uppers = annotation.uppers.wrapping_add_signed(step);
                }
            }
            Below::Only(side) => {
                let load = Load::of(side, self.weight);
                let step = if self.action == Action::Add {
                    load
                } else {
                    Load::zero().minus(&load)
                };
                to_the_right
                    .iter_mut()
                    .for_each(|annotation| *annotation = annotation.plus(&step));
            }
        }
    }

    fn in_run(&mut self, run: &mut Run<K, V, W>, below: Below) -> Stale {
        let [lower, upper] = self.borders;
        let has_lower = below != Below::Only(Side::Upper);
        if has_lower {
            let slot = self.on_border(run, lower);
            match self.value.take() {
                Some(value) => {
                    run.ends.insert(slot, upper.cut);
                    run.values.insert(slot, value);
                }
                None => {
                    run.ends.remove(slot);
                    self.value = Some(run.values.remove(slot));
                }
            }
        }
        if below != Below::Only(Side::Lower) {
            self.on_border(run, upper);
        }
        Stale {
            extremes: true,
            reach: has_lower,
        }
    }

    /// Returns the slot that the border takes or leaves.
    #[inline]
    fn on_border(&self, run: &mut Run<K, V, W>, border: Border<K>) -> usize {
        if self.action == Action::Add {
            return run.insert(border, self.weight);
        }
        let slot = run
            .half(border.side())
            .borders
            .find(border)
            .expect("keys are totally ordered");
        run.remove(border.side(), slot);
        slot
    }
}
