//! The ends of intervals, in the order in which the tree keeps them.

use std::cmp::Ordering;

use super::column::Stored;
use crate::vocabulary::{Cut, Point, Weight};

/// Which end of its interval a border is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Side {
    Lower,
    Upper,
}

impl Side {
    pub(crate) const BOTH: [Self; 2] = [Self::Lower, Self::Upper];
}

/// One end of one interval.
///
/// Borders go by cut, and then upper before lower. At one key that gives the order of the paper's
/// appendix: `k)`, `[k`, `k]`, `(k`. Lower borders then go by serial number, so no two are equal.
/// Upper ones go by weight, and equal ones can stand in for one another.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Border<K, W> {
    pub(crate) cut: Cut<K>,
    /// [`UPPER`] for an upper border.
    pub(crate) serial: u64,
    pub(crate) weight: W,
}

const UPPER: u64 = 0;
const PAST_UPPERS: u64 = 1;
pub(crate) const FIRST_SERIAL: u64 = 2;

impl<K: Stored, W: Weight> Border<K, W> {
    #[inline(always)]
    pub(crate) fn lend(&self) -> Border<K::Point<'_>, W> {
        self.map(K::point)
    }
}

impl<K, W: Weight> Border<K, W> {
    #[inline(always)]
    pub(crate) fn map<'a, T>(&'a self, convert: impl FnOnce(&'a K) -> T) -> Border<T, W> {
        Border::lower(self.cut.map(convert), self.serial, self.weight)
    }

    #[inline]
    pub(crate) fn lower(cut: Cut<K>, serial: u64, weight: W) -> Self {
        Self {
            cut,
            serial,
            weight,
        }
    }

    #[inline]
    pub(crate) fn upper(cut: Cut<K>, weight: W) -> Self {
        Self::lower(cut, UPPER, weight)
    }

    /// The place between the upper and the lower borders at a cut.
    #[inline]
    pub(crate) fn past_uppers(cut: Cut<K>) -> Self {
        Self::lower(cut, PAST_UPPERS, W::FILLER)
    }

    #[inline]
    pub(crate) fn side(&self) -> Side {
        if self.serial == UPPER {
            Side::Upper
        } else {
            Side::Lower
        }
    }
}

impl<K: Point, W: Weight> PartialEq for Border<K, W> {
    #[inline]
    fn eq(&self, other: &Self) -> bool {
        self.partial_cmp(other) == Some(Ordering::Equal)
    }
}

impl<K: Point, W: Weight> PartialOrd for Border<K, W> {
    #[inline]
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        let by_tie = || match (self.serial, other.serial) {
            (UPPER, UPPER) => W::order(&self.weight, &other.weight),
            (own, theirs) => own.cmp(&theirs),
        };
        Some(self.cut.partial_cmp(&other.cut)?.then_with(by_tie))
    }
}
