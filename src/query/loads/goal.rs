//! What a search among stretches looks for, and which subtrees it can skip by their extremes.

use crate::tree::keys::{AnyKey, Lent};
use crate::tree::{Block, Extremes, Load};
use crate::vocabulary::{Interval, Limit, LimitOf, Tally, Weight};

/// The stretch that a search looks for.
#[derive(Clone, Copy)]
pub(crate) enum Goal<'a, W: Weight> {
    SumAtLeast(&'a W::Tally),
    SumAtMost(&'a W::Tally),
    Over(&'a LimitOf<W>),
    SumOtherThan(&'a W::Tally),
    /// One that some border parts from this load.
    Beyond(&'a Load<W>),
    Uncovered,
    Covered,
    Any,
}

impl<W: Weight> Goal<'_, W> {
    #[inline(always)]
    pub(super) fn is_met_by(&self, load: &Load<W>) -> bool {
        match *self {
            Self::SumAtLeast(least) => !least.exceeds(&load.sum),
            Self::SumAtMost(most) => !load.sum.exceeds(most),
            Self::Over(limit) => !limit.admits(&load.sum),
            Self::Beyond(other) => (load.lowers, load.depth) != (other.lowers, other.depth),
            Self::SumOtherThan(sum) => load.sum != *sum,
            Self::Uncovered => load.depth == 0,
            Self::Covered => load.depth > 0,
            Self::Any => true,
        }
    }

    #[inline]
    fn may_be_met_in(&self, extremes: &Extremes<W>) -> bool {
        match *self {
            Self::SumAtLeast(least) => !least.exceeds(&extremes.highest),
            Self::SumAtMost(most) => !extremes.lowest.exceeds(most),
            Self::Over(limit) => !limit.admits(&extremes.highest),
            Self::SumOtherThan(sum) => extremes.highest != *sum || extremes.lowest != *sum,
            Self::Uncovered => extremes.shallowest == 0,
            // The very next border meets these, so there is nothing to skip.
            Self::Covered | Self::Beyond(_) | Self::Any => true,
        }
    }

    /// Whether it may be met below an edge of a block over `span`, at which the load is `collected`.
    #[inline]
    pub(super) fn may_be_met_below<K: AnyKey, V>(
        &self,
        (block, edge): (&Block<K, V, W>, usize),
        span: Interval<Lent<'_, K>>,
        collected: &Load<W>,
    ) -> bool {
        let extremes = &block.extremes(span)[edge];
        (extremes.as_ref()).is_some_and(|extremes| self.may_be_met_in(&extremes.above(collected)))
    }
}
