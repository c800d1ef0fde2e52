//! Finds a border by its position among those of its side.

use crate::tree::{Load, RunView, Side, Tree};
use crate::vocabulary::{Cut, Key, Weight};

impl<K: Key, V, W: Weight> Tree<K, V, W> {
    /// The run and slot of the border that has `position` others of its side before it.
    pub(super) fn select(
        &self,
        side: Side,
        position: usize,
    ) -> Option<(RunView<'_, K, V, W>, usize)> {
        let root = self.root().filter(|_| position < self.len())?;
        Some(root.select(side, position, drop))
    }

    /// The cut of the last of the first `count` borders of a side.
    pub(super) fn last_cut_among(&self, side: Side, count: usize) -> Option<Cut<K>> {
        let (run, slot) = self.select(side, count.checked_sub(1)?)?;
        Some(run.border(side, slot).cut)
    }

    /// The cut of the last border that a load from the very start takes in. Where a stretch begins
    /// at a separator, this is its true start, which does not betray the shape of the tree.
    #[inline(never)]
    pub(super) fn last_cut_passed(&self, load: &Load<W>) -> Cut<K> {
        let last_of = |side| self.last_cut_among(side, load.borders(side));
        let cuts = Side::BOTH.into_iter().filter_map(last_of);
        cuts.fold(Cut::Start, Cut::max)
    }
}
