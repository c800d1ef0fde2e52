//! What the edges carry: an annotation each, and the extremes of the child below.

use super::borders::Side;
use crate::vocabulary::{Tally, Weight};

/// What a walk from left to right has passed: borders by side, and their weights, lower borders
/// adding and upper borders subtracting. From the very start, that is what covers a place.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Load<W: Weight> {
    pub(crate) lowers: u32,
    pub(crate) uppers: u32,
    pub(crate) sum: W::Tally,
}

impl<W: Weight> Load<W> {
    #[inline]
    pub(crate) fn zero() -> Self {
        Self {
            lowers: 0,
            uppers: 0,
            sum: W::Tally::zero(),
        }
    }

    /// The load of one border.
    #[inline]
    pub(crate) fn of(side: Side, weight: W) -> Self {
        let is_upper = side == Side::Upper;
        let sum = weight.to_tally().negated_if(is_upper);
        Self {
            lowers: (!is_upper).into(),
            uppers: is_upper.into(),
            sum,
        }
    }

    /// Counts wrap, so that a load can also stand for borders taken away.
    #[inline(always)]
    pub(crate) fn plus(&self, other: &Self) -> Self {
        Self {
            lowers: self.lowers.wrapping_add(other.lowers),
            uppers: self.uppers.wrapping_add(other.uppers),
            sum: self.sum.plus(&other.sum),
        }
    }

    #[inline(always)]
    pub(crate) fn minus(&self, other: &Self) -> Self {
        Self {
            lowers: self.lowers.wrapping_sub(other.lowers),
            uppers: self.uppers.wrapping_sub(other.uppers),
            sum: self.sum.minus(&other.sum),
        }
    }

    /// Intervals opened less intervals closed.
    #[inline(always)]
    pub(crate) fn depth(&self) -> i32 {
        self.lowers.wrapping_sub(self.uppers) as i32
    }

    #[inline(always)]
    pub(crate) fn borders(&self, side: Side) -> u32 {
        match side {
            Side::Lower => self.lowers,
            Side::Upper => self.uppers,
        }
    }
}

/// The range of the loads at the keys of a subtree, relative to the load where it starts.
///
/// A subtree may span no key at all, as among a thousand equal borders. Then it has no extremes.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Extremes<W: Weight> {
    pub(crate) highest: W::Tally,
    pub(crate) lowest: W::Tally,
    /// The lowest depth, which finds gaps whatever the intervals weigh.
    pub(crate) shallowest: i32,
    /// Gives `Option` a spare value to use, in what would be padding.
    niche: Niche,
}

#[derive(Clone, Copy, Debug, PartialEq)]
#[repr(u8)]
enum Niche {
    Unused,
}

impl<W: Weight> Extremes<W> {
    /// The extremes of a stretch with one load throughout.
    #[inline(always)]
    pub(crate) fn flat(sum: &W::Tally, depth: i32) -> Self {
        Self {
            highest: sum.clone(),
            lowest: sum.clone(),
            shallowest: depth,
            niche: Niche::Unused,
        }
    }

    /// The same, seen from `base` further left.
    #[inline(always)]
    pub(crate) fn above(&self, base: &Load<W>) -> Self {
        Self {
            highest: self.highest.plus(&base.sum),
            lowest: self.lowest.plus(&base.sum),
            shallowest: self.shallowest + base.depth(),
            niche: Niche::Unused,
        }
    }

    #[inline(always)]
    pub(crate) fn include(&mut self, sum: &W::Tally, depth: i32) {
        self.highest.raise_to(sum);
        self.lowest.lower_to(sum);
        self.shallowest = self.shallowest.min(depth);
    }

    #[inline(always)]
    pub(crate) fn union(mut self, other: Self) -> Self {
        self.highest.raise_to(&other.highest);
        self.lowest.lower_to(&other.lowest);
        self.shallowest = self.shallowest.min(other.shallowest);
        self
    }
}
