//! How far the intervals of each child extend.

use crate::tree::column::{BlockKeys, CutColumn, Stored};
use crate::vocabulary::Cut;

/// For each edge, the highest upper cut of the intervals that start below it, or `Start`.
pub(crate) struct Reach<K: Stored>(pub(crate) CutColumn<BlockKeys<K>>);

impl<K: Stored> Reach<K> {
    /// Takes in the end of a new interval.
    #[inline(always)]
    pub(crate) fn include(&mut self, edge: usize, kept: &Cut<K>) {
        let (cuts, end) = (self.0.view(), kept.lend());
        if !cuts.is_clearly_above(edge, end)
            && (cuts.is_clearly_below(edge, end) || cuts.get(edge) < end)
        {
            self.0.set(edge, kept.clone());
        }
    }

    /// Whether the reach may shrink when an interval with this end goes.
    #[inline(always)]
    pub(crate) fn rests_on(&self, edge: usize, end: Cut<K::Point<'_>>) -> bool {
        let cuts = self.0.view();
        !cuts.is_clearly_above(edge, end) && cuts.has(edge, end)
    }
}
