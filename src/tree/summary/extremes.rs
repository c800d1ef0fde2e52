//! The highest and lowest loads of a subtree.

use super::load::Load;
use crate::vocabulary::{Tally, Weight};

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
    #[inline]
    pub(crate) fn flat(sum: &W::Tally, depth: i32) -> Self {
        Self {
            highest: sum.clone(),
            lowest: sum.clone(),
            shallowest: depth,
            niche: Niche::Unused,
        }
    }

    /// The same, seen from `base` further left.
    #[inline]
    pub(crate) fn above(&self, base: &Load<W>) -> Self {
        Self {
            highest: self.highest.plus(&base.sum),
            lowest: self.lowest.plus(&base.sum),
            shallowest: self.shallowest + base.depth,
            niche: Niche::Unused,
        }
    }

    #[inline]
    pub(crate) fn include(&mut self, sum: &W::Tally, depth: i32) {
        self.highest.raise_to(sum);
        self.lowest.lower_to(sum);
        self.shallowest = self.shallowest.min(depth);
    }

    #[inline]
    pub(crate) fn union(mut self, other: Self) -> Self {
        self.highest.raise_to(&other.highest);
        self.lowest.lower_to(&other.lowest);
        self.shallowest = self.shallowest.min(other.shallowest);
        self
    }
}
