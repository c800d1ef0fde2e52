//! What a search among stretches looks for, and which subtrees it can skip by their extremes.

use crate::tree::{Block, Extremes, Load};
use crate::vocabulary::{Interval, Key, Tally, Weight};

/// The stretch that a search looks for.
pub(super) enum Goal<'a, W: Weight> {
    SumAtLeast(&'a W::Tally),
    SumAtMost(&'a W::Tally),
    SumOver(&'a W::Tally),
    SumOtherThan(&'a W::Tally),
    Uncovered,
    Covered,
}

impl<W: Weight> Goal<'_, W> {
    #[inline]
    pub(super) fn is_met_by(&self, load: &Load<W>) -> bool {
        match *self {
            Self::SumAtLeast(least) => !least.exceeds(&load.sum),
            Self::SumAtMost(most) => !load.sum.exceeds(most),
            Self::SumOver(limit) => load.sum.exceeds(limit),
            Self::SumOtherThan(sum) => load.sum != *sum,
            Self::Uncovered => load.depth == 0,
            Self::Covered => load.depth > 0,
        }
    }

    #[inline]
    fn may_be_met_in(&self, extremes: &Extremes<W>) -> bool {
        match *self {
            Self::SumAtLeast(least) => !least.exceeds(&extremes.highest),
            Self::SumAtMost(most) => !extremes.lowest.exceeds(most),
            Self::SumOver(limit) => extremes.highest.exceeds(limit),
            Self::SumOtherThan(sum) => extremes.highest != *sum || extremes.lowest != *sum,
            Self::Uncovered => extremes.shallowest == 0,
            // The very next border ends a gap, so there is nothing to skip.
            Self::Covered => true,
        }
    }

    /// Whether it may be met below an edge of a block over `span`, at which the load is `collected`.
    #[inline]
    pub(super) fn may_be_met_below<K: Key, V>(
        &self,
        (block, edge): (&Block<K, V, W>, usize),
        span: Interval<K>,
        collected: &Load<W>,
    ) -> bool {
        let extremes = &block.extremes(span)[edge];
        (extremes.as_ref()).is_some_and(|extremes| self.may_be_met_in(&extremes.above(collected)))
    }
}
