//! What annotations are made of.

use crate::tree::border::Side;
use crate::vocabulary::{Tally, Weight};

/// What a walk from left to right has passed, lower borders adding and upper borders subtracting.
/// From the very start, that is what covers a place. It can also stand for borders taken away.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Load<W: Weight> {
    /// Intervals opened.
    pub(crate) lowers: i32,
    /// Intervals opened less intervals closed.
    pub(crate) depth: i32,
    pub(crate) sum: W::Tally,
}

impl<W: Weight> Load<W> {
    #[inline]
    pub(crate) fn zero() -> Self {
        Self {
            lowers: 0,
            depth: 0,
            sum: W::Tally::zero(),
        }
    }

    /// The load of one border.
    #[inline]
    pub(crate) fn of(side: Side, weight: W) -> Self {
        let is_lower = side == Side::Lower;
        Self {
            lowers: is_lower.into(),
            depth: 2 * i32::from(is_lower) - 1,
            sum: weight.to_tally().negated_if(!is_lower),
        }
    }

    #[inline]
    pub(crate) fn add(&mut self, other: &Self) {
        self.lowers += other.lowers;
        self.depth += other.depth;
        self.sum.add(&other.sum);
    }

    #[inline]
    pub(crate) fn plus(&self, other: &Self) -> Self {
        Self {
            lowers: self.lowers + other.lowers,
            depth: self.depth + other.depth,
            sum: self.sum.plus(&other.sum),
        }
    }

    #[inline]
    pub(crate) fn minus(&self, other: &Self) -> Self {
        Self {
            lowers: self.lowers - other.lowers,
            depth: self.depth - other.depth,
            sum: self.sum.minus(&other.sum),
        }
    }

    #[inline]
    pub(crate) fn borders(&self, side: Side) -> usize {
        match side {
            Side::Lower => self.lowers as usize,
            Side::Upper => (self.lowers - self.depth) as usize,
        }
    }
}
