//! Finds a border by its position among those of its side.

use crate::tree::{Node, Run, Side, Tree};
use crate::vocabulary::{Cut, Key, Weight};

impl<K: Key, V, W: Weight> Tree<K, V, W> {
    /// The run and slot of the border that has `position` others of its side before it.
    pub(super) fn select(&self, side: Side, mut position: usize) -> Option<(&Run<K, V, W>, usize)> {
        let mut block = self.root().filter(|_| position < self.len())?;
        loop {
            let annotations = &block.annotations[..block.len()];
            let edge =
                annotations.partition_point(|load| load.borders(side) as usize <= position) - 1;
            position -= annotations[edge].borders(side) as usize;
            match block.child(edge) {
                Node::Block(child) => block = child,
                Node::Run(run) => return Some((run, position)),
            }
        }
    }

    /// The cut of the last of the first `count` borders of a side.
    pub(super) fn last_cut_among(&self, side: Side, count: usize) -> Option<Cut<K>> {
        let (run, slot) = self.select(side, count.checked_sub(1)?)?;
        Some(run.half(side).borders.cuts.get(slot))
    }
}
