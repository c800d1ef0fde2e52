//! How far the intervals of each child extend.

use crate::tree::column::{CutColumn, InlineKeys};
use crate::vocabulary::{Cut, Key};

/// For each edge, the highest upper cut of the intervals that start below it, or `Start`.
pub(crate) struct Reach<K>(pub(crate) CutColumn<InlineKeys<K>>);

impl<K: Key> Reach<K> {
    /// Takes in the end of a new interval.
    #[inline(always)]
    pub(crate) fn include(&mut self, edge: usize, end: Cut<K>) {
        let cuts = self.0.view();
        if !cuts.is_clearly_above(edge, end)
            && (cuts.is_clearly_below(edge, end) || cuts.get(edge) < end)
        {
            self.0.set(edge, end);
        }
    }

    /// Whether the reach may shrink when an interval with this end goes.
    #[inline(always)]
    pub(crate) fn rests_on(&self, edge: usize, end: Cut<K>) -> bool {
        let cuts = self.0.view();
        !cuts.is_clearly_above(edge, end) && cuts.get(edge) == end
    }
}
