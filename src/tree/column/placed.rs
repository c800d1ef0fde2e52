//! A point whose ordinal is worked out once, for a whole search path.

use std::cmp::Ordering;

use super::stored::{PointOf, Stored};
use crate::vocabulary::Point;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Placed<Q> {
    point: Q,
    ordinal: i128,
}

impl<Q: Point> Placed<Q> {
    #[inline(always)]
    pub(crate) fn new(point: Q) -> Self {
        let ordinal = point.ordinal().unwrap_or_default();
        Self { point, ordinal }
    }
}

impl<Q: Point> PartialEq for Placed<Q> {
    fn eq(&self, other: &Self) -> bool {
        self.point == other.point
    }
}

impl<Q: Point> PartialOrd for Placed<Q> {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        self.point.partial_cmp(&other.point)
    }
}

impl<Q: Point> Point for Placed<Q> {
    #[inline]
    fn is_valid(self) -> bool {
        self.point.is_valid()
    }

    #[inline(always)]
    fn ordinal(self) -> Option<i128> {
        Some(self.ordinal)
    }

    #[inline(always)]
    fn leading_bytes(&self) -> &[u8] {
        self.point.leading_bytes()
    }
}

impl<S: Stored, Q: PointOf<S>> PointOf<S> for Placed<Q> {
    #[inline(always)]
    fn lend(&self) -> S::Point<'_> {
        self.point.lend()
    }
}
