//! The earliest or latest window that stays within a limit.

use std::ops::RangeBounds;

use super::search::Direction;
use super::window::{first_key_above, last_start_in};
use crate::query::loads::Goal;
use crate::tree::Tree;
use crate::tree::keys::Convert;
use crate::vocabulary::{
    Cut, Interval, Limit, LimitOf, Measure, Tally, Weight, check_weight, is_valid,
};

impl<K: Measure, V, W: Weight> Tree<K, V, W> {
    /// The earliest `start` such that `start..start + length` lies in `within`, and no
    /// [`sum_at`](Self::sum_at) there exceeds `limit` in any component.
    ///
    /// ```
    /// // Cores and gigabytes in use.
    /// let jobs = zipseg::Tree::from_weighted([(0..5, [6_u32, 8], ()), (7..9, [2, 30], ())])?;
    /// assert_eq!(jobs.first_fit(0..24, 2_u32, [4, 16]), Some(5));
    /// assert_eq!(jobs.first_fit(0..24, 3_u32, [4, 16]), Some(9));
    /// # Ok::<(), zipseg::Error>(())
    /// ```
    ///
    /// The tree [remembers where searches failed](crate#searches-for-slots), so one among many takes
    /// about O(log n). The first, and any at worst, takes about a walk of the
    /// [`profile`](Self::profile) that it passes.
    ///
    /// A window may end with the very last key. A length of zero fits at the first key of `within`.
    /// `None` also means that the length is negative or NaN, or that no fitting key is the
    /// earliest, as with `..` on `Instant`.
    pub fn first_fit(
        &self,
        within: impl RangeBounds<K>,
        length: K::Length,
        limit: W::Sum,
    ) -> Option<K> {
        let within = K::asked_for_load(&within)?;
        first_key_above(self.earliest_start(within, length, &W::limit_at(limit))?)
    }

    /// The earliest `start` at which inserting `start..start + length` with this weight would keep
    /// [`sum_at`](Self::sum_at) within `capacity` on all of its keys, in every component.
    ///
    /// It is otherwise as [`first_fit`](Self::first_fit). A weight that is not finite has no slot.
    ///
    /// ```
    /// let cores = zipseg::Tree::from_weighted([(0..10, 3_u32, "render")])?;
    /// assert_eq!(cores.first_slot(0..20, 5_u32, 2, 4), Some(10));
    /// assert_eq!(cores.last_slot(0..20, 5_u32, 2, 4), Some(15));
    /// assert_eq!(cores.first_slot(0..20, 5_u32, 6, 5), None);
    /// # Ok::<(), zipseg::Error>(())
    /// ```
    pub fn first_slot(
        &self,
        within: impl RangeBounds<K>,
        length: K::Length,
        weight: W,
        capacity: W::Sum,
    ) -> Option<K> {
        let limit = limit_for_slot::<K, W>(length, weight, capacity)?;
        let within = K::asked_for_load(&within)?;
        first_key_above(self.earliest_start(within, length, &limit)?)
    }

    /// As [`first_slot`](Self::first_slot), but only at a start that is allowed.
    ///
    /// `next_allowed` gives the first allowed start at or after a key, or `None` if there is no
    /// more. If it gives an earlier key, the search ends with `None`. Each room that is long enough,
    /// but not from an allowed start, costs one more search.
    ///
    /// ```
    /// use zipseg::Tree;
    ///
    /// // Keys are minutes, and the room takes one booking at a time.
    /// const DAY: u32 = 24 * 60;
    /// let room = Tree::from_intervals([(0..10 * 60 + 5, ()), (11 * 60..16 * 60 + 30, ())])?;
    /// assert_eq!(room.first_slot(0.., 40_u32, (), 1), Some(10 * 60 + 5));
    ///
    /// // Starts on the quarter hour.
    /// let quarter = |at: u32| at.checked_next_multiple_of(15);
    /// assert_eq!(room.first_slot_where(0.., 40, (), 1, quarter), Some(10 * 60 + 15));
    ///
    /// // An hour within the opening hours, from 9 to 17.
    /// let open = |at: u32| match at % DAY {
    ///     time if time + 60 <= 17 * 60 => Some(at - time + time.max(9 * 60)),
    ///     time => Some(at - time + DAY + 9 * 60),
    /// };
    /// assert_eq!(room.first_slot_where(0.., 60, (), 1, open), Some(DAY + 9 * 60));
    ///
    /// // A slot that a person has too.
    /// let person = Tree::from_intervals([(10 * 60..17 * 60, ())])?;
    /// let is_free = |at| person.first_slot(at.., 40, (), 1);
    /// assert_eq!(room.first_slot_where(0.., 40, (), 1, is_free), Some(17 * 60));
    /// # Ok::<(), zipseg::Error>(())
    /// ```
    ///
    /// Where the capacity changes over time, ask with the highest, and let intervals block the rest:
    ///
    /// ```
    /// // Eight desks, but only two until hour 12, and none from 14 to 15.
    /// let desks = zipseg::Tree::from_weighted([(0..12_u32, 6_u32, "repairs"), (14..15, 8, "closed")])?;
    /// assert_eq!(desks.first_slot(9.., 3, 2, 8), Some(9));
    /// assert_eq!(desks.first_slot(9.., 3, 4, 8), Some(15));
    /// # Ok::<(), zipseg::Error>(())
    /// ```
    pub fn first_slot_where(
        &self,
        within: impl RangeBounds<K>,
        length: K::Length,
        weight: W,
        capacity: W::Sum,
        mut next_allowed: impl FnMut(K) -> Option<K>,
    ) -> Option<K> {
        let limit = limit_for_slot::<K, W>(length, weight, capacity)?;
        let (mut within, mut allowed) = (K::asked_for_load(&within)?, None);
        // Each round but the first and the last passes a room.
        for _ in self.most_stretches().chain(0..2) {
            let from = self.earliest_start(within, length, &limit)?.latest();
            if allowed.is_some_and(|allowed| from == Cut::Before(allowed)) {
                return allowed;
            }
            let start = next_allowed(from.key()?).filter(|&start| is_valid(start))?;
            within.from = Some(Cut::Before(start)).filter(|&start| from <= start)?;
            if within.from == from {
                return Some(start);
            }
            (within, allowed) = (K::asked_for_load(&within)?, Some(start));
        }
        None
    }

    /// As [`first_slot`](Self::first_slot), but the latest such `start`. `None` also means that
    /// there is always a later one, as with `start..` on `Instant`.
    pub fn last_slot(
        &self,
        within: impl RangeBounds<K>,
        length: K::Length,
        weight: W,
        capacity: W::Sum,
    ) -> Option<K> {
        let limit = limit_for_slot::<K, W>(length, weight, capacity)?;
        self.latest_start(K::asked_for_load(&within)?, length, &limit)
    }

    #[inline]
    fn earliest_start(
        &self,
        within: Interval<K>,
        length: K::Length,
        limit: &LimitOf<W>,
    ) -> Option<Cut<K>> {
        match length > K::ZERO_LENGTH {
            true => Some(
                self.find_room(within, length, limit, Direction::Forward)?
                    .from,
            ),
            false => (length == K::ZERO_LENGTH).then_some(within.from),
        }
    }

    fn latest_start(
        &self,
        mut within: Interval<K>,
        length: K::Length,
        limit: &LimitOf<W>,
    ) -> Option<K> {
        if length == K::ZERO_LENGTH {
            let last = within.to.earliest();
            return last.key().filter(|_| last.leans_up());
        }
        for _ in self
            .most_stretches()
            .take_while(|_| length > K::ZERO_LENGTH)
        {
            let mut room = self.find_room(within, length, limit, Direction::Backward)?;
            if room.to.earliest() == Cut::End {
                return None;
            }
            if let Some(start) = last_start_in(room, length) {
                return Some(start);
            }
            // Only now does it matter where the room truly starts.
            let wall = self.last_stretch(
                Interval {
                    to: room.to,
                    ..within
                },
                Goal::Over(limit),
            );
            room.from = wall.map_or(within.from, |(end, _)| end);
            if let Some(start) = last_start_in(room, length).or(first_key_above(room.from)) {
                return Some(start);
            }
            within.to = Some(room.from).filter(|&end| within.from.has_key_until(end))?;
        }
        None
    }
}

/// What the sum may be without the weight. A weight that is not finite has no room.
#[inline]
pub(super) fn limit_beside<W: Weight>(weight: W, capacity: W::Sum) -> Option<LimitOf<W>> {
    Some(W::limit_at(capacity).minus(&check_weight(weight).ok()?.to_tally()))
}

/// An empty window meets no key, so there the weight alone must be within the capacity.
#[inline]
fn limit_for_slot<K: Measure, W: Weight>(
    length: K::Length,
    weight: W,
    capacity: W::Sum,
) -> Option<LimitOf<W>> {
    let limit = limit_beside(weight, capacity)?;
    (length != K::ZERO_LENGTH || limit.admits(&Tally::zero())).then_some(limit)
}
