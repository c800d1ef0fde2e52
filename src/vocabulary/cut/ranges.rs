//! What a pair of cuts holds, and how it is named.

use super::Cut;
use crate::vocabulary::{Interval, Point};

impl<K: Point> Interval<K> {
    /// Whether an interval that holds a key has a load too. To loads, a leap second is nothing.
    #[inline]
    pub(crate) fn has_load(self) -> bool {
        Cut::<K>::ARE_PLAIN || self.from.has_key_until(self.to)
    }

    /// An interval that a query worked out. It says `[7` for `(6` where people count the keys, and
    /// has no end in a leap second.
    pub(crate) fn computed(from: Cut<K>, to: Cut<K>) -> Self {
        let closes = K::is_countable() && matches!(from, Cut::After(_));
        let moved = |cut: Cut<K>, moves: bool| match moves || cut.leap().is_some() {
            true => cut.latest(),
            false => cut,
        };
        Self {
            from: moved(from, closes),
            to: moved(to, false),
        }
    }

    /// The same keys between the closest cuts, less any leap second at either end.
    #[inline(always)]
    pub(crate) fn tightened_for_load(self) -> Self {
        Self {
            from: self.from.latest(),
            to: self.to.earliest(),
        }
    }

    /// The same keys between the closest cuts, so that comparing cuts tells what overlaps it.
    #[inline]
    pub(crate) fn tightened(self) -> Self {
        Self {
            from: self.from.latest_exactly(),
            to: self.to.earliest_exactly(),
        }
    }

    /// Whether it holds all of another. Searches that pass over leap seconds ask this of their hits.
    #[inline]
    pub(crate) fn encloses(self, other: Self) -> bool {
        let sticks_out = other.from.is_apart_from(self.from) || self.to.is_apart_from(other.to);
        !sticks_out && self.within(other).holds_key()
    }

    /// What is left on each side without a range that it overlaps.
    pub(crate) fn without(self, range: Self) -> impl Iterator<Item = Self> {
        let after = match range.to {
            Cut::After(_) if K::is_countable() => range.to.latest(),
            _ => range.to,
        };
        let parts = [(self.from, range.from), (after, self.to)].into_iter();
        parts.filter_map(|(from, to)| from.is_apart_from(to).then_some(Self { from, to }))
    }
}
