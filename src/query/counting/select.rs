//! Finds a border by its position among those of its side.

use super::descent::Passed;
use crate::tree::keys::{AnyKey, At, Convert, Lent};
use crate::tree::{Entry, Load, Probe, RunView, Side, Tree};
use crate::vocabulary::{Cut, Interval, Weight};

impl<K: AnyKey, V, W: Weight> Tree<K, V, W> {
    /// The first interval in the order of [`iter`](Self::iter), in O(log n).
    pub fn first(&self) -> Option<Entry<'_, K, V, W>> {
        self.entry_at(0)
    }

    /// The last interval in the order of [`iter`](Self::iter), in O(log n).
    pub fn last(&self) -> Option<Entry<'_, K, V, W>> {
        self.entry_at(self.len().checked_sub(1)?)
    }

    /// From the lowest end of any interval to the highest, in O(log n).
    pub fn span(&self) -> Option<Interval<K>> {
        Some(K::owned(Interval {
            from: self.last_cut_among(Side::Lower, 1)?,
            to: self.last_cut_among(Side::Upper, self.len())?,
        }))
    }

    pub(crate) fn entry_at(&self, position: usize) -> Option<Entry<'_, K, V, W>> {
        let (run, slot) = self.select(Side::Lower, position)?;
        Some(Entry::new(run, slot))
    }

    /// How many borders of a side the probe counts.
    pub(crate) fn borders(&self, side: Side, probe: Probe<impl At<K>>) -> usize {
        self.descend(Passed::new(side, probe)).borders
    }

    /// The run and slot of the border that has `position` others of its side before it.
    pub(crate) fn select(
        &self,
        side: Side,
        position: usize,
    ) -> Option<(RunView<'_, K, V, W>, usize)> {
        let root = self.root().filter(|_| position < self.len())?;
        Some(root.select(side, position, |_, _| ()))
    }

    /// The cut of the last of the first `count` borders of a side.
    pub(crate) fn last_cut_among(&self, side: Side, count: usize) -> Option<Cut<Lent<'_, K>>> {
        let (run, slot) = self.select(side, count.checked_sub(1)?)?;
        Some(run.border(side, slot).cut)
    }

    /// The cut of the last border that a load from the very start takes in. Where a stretch begins
    /// at a separator, this is its true start, which does not betray the shape of the tree.
    #[inline(never)]
    pub(crate) fn last_cut_passed(&self, load: &Load<W>) -> Cut<Lent<'_, K>> {
        self.last_cut_of_both(|side| load.borders(side))
    }

    /// The cut of the last border before the first key above a cut.
    pub(crate) fn last_cut_at(&self, cut: Cut<impl At<K>>) -> Cut<Lent<'_, K>> {
        self.last_cut_of_both(|side| self.borders(side, Probe::AtMost(cut.latest())))
    }

    fn last_cut_of_both(&self, count: impl Fn(Side) -> usize) -> Cut<Lent<'_, K>> {
        let last_of = |side| self.last_cut_among(side, count(side));
        let cuts = Side::BOTH.into_iter().filter_map(last_of);
        cuts.fold(Cut::Start, Cut::max)
    }
}
