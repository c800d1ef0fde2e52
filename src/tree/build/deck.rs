//! Collects the items of a bulk build. While they come in order, it deals them out as they come,
//! since fresh memory to hold them all costs more than the work itself.

use super::borders::{Borders, Sides};
use super::deal::{Runs, Serials};
use super::parts::{Threads, for_each_part};
use super::row::{Row, inline_if_small};
use super::shelf::{FreeSlot, Shelf};
use crate::tree::Stored;
use crate::tree::border::Side;
use crate::tree::capacity::CACHED_INTERVALS;
use crate::tree::into_items::IntoItems;
use crate::tree::keys::{AnyKey, Convert, Kept, Traceable};
use crate::tree::node::{Child, reserve_serials};
use crate::tree::rank::Ranks;
use crate::vocabulary::{Interval, Weight};

/// The fewest items between two deals. Each deal leaves one run that is not full.
const LEAST_BATCH: usize = CACHED_INTERVALS / 32;

/// The items that are not dealt yet are numbered from zero, as they came.
pub(super) struct Deck<'a, K: AnyKey, V, W: Weight> {
    sides: Sides<Traceable<'a, K>, W>,
    rows: Vec<Row<Traceable<'a, K>, V>>,
    shelf: FreeSlot<'a, Kept<K>>,
    /// With so many rows, those that no later item can precede are dealt.
    next_deal: usize,
    runs: Runs<'a, K, V, W>,
}

impl<'a, K: AnyKey, V: Clone, W: Weight> Deck<'a, K, V, W> {
    pub(super) fn new(items: usize, ranks: &'a mut Ranks, shelf: &'a Shelf<Kept<K>>) -> Self {
        Self {
            shelf: shelf.first_free(),
            sides: Side::BOTH.map(|side| Borders::with_capacity(side, items)),
            rows: Vec::with_capacity(items),
            next_deal: LEAST_BATCH,
            runs: Runs::new(items, ranks),
        }
    }

    pub(super) fn len(&self) -> usize {
        self.runs.items() + self.rows.len()
    }

    /// Adds an item that is to get a new handle.
    #[inline]
    pub(super) fn push(&mut self, interval: Interval<Kept<K>>, weight: W, value: V) {
        if self.rows.len() == self.next_deal {
            self.deal_early();
        }
        self.hold(interval, weight, value);
    }

    /// Adds an item, and deals nothing.
    #[inline]
    pub(super) fn hold(&mut self, interval: Interval<Kept<K>>, weight: W, value: V) {
        let interval = interval.map(|key| key.clone().into_traceable(|key| self.shelf.put(key)));
        self.hold_traceable(interval, weight, value);
    }

    #[inline(always)]
    fn hold_traceable(
        &mut self,
        Interval { from, to }: Interval<Traceable<'a, K>>,
        weight: W,
        value: V,
    ) {
        inline_if_small::<(K, V, W), _>(
            #[inline(always)]
            || {
                self.sides[0].push(from, self.rows.len(), weight);
                self.sides[1].push(to, 0, weight);
                self.rows.push(Row::new(value, to));
            },
        );
    }

    /// Deals the borders below the latest start, if the items have come in order.
    #[inline(never)]
    fn deal_early(&mut self) {
        let Some(latest) = self.sides[0].latest_in_order() else {
            self.next_deal = usize::MAX;
            return self.take_back();
        };
        let later = self.sides.each_mut().map(|side| {
            side.sort();
            side.split_off(latest)
        });
        let dealt = self.sides[0].len();
        let serials = Serials::From(reserve_serials(dealt));
        self.runs.deal(&self.sides, serials, &mut self.rows);
        self.rows.drain(..dealt);
        (self.sides.iter_mut().zip(later)).for_each(|(side, later)| side.restart(later, dealt));
        // The intervals that are still open are sorted again each time, so deep data waits longer.
        self.next_deal = self.rows.len() + LEAST_BATCH.max(4 * self.sides[1].len());
    }

    /// Undoes the early deals. Items with equal lower ends keep their order.
    #[cold]
    fn take_back(&mut self) {
        let items = self.runs.items();
        let Some(root) = self.runs.take_root() else {
            return;
        };
        let [lowers, _] = self.sides.each_mut().map(Borders::take);
        let mut rows = self.rows.split_off(0);
        let (keyed, unbounded) = lowers.within(0..lowers.len());
        let held = keyed.chain(unbounded).map(|(from, weight, index)| {
            let (value, to) = rows[index].take();
            (Interval { from, to }, weight, value)
        });
        for (interval, weight, value) in IntoItems::below(Some(root), items) {
            self.hold(K::kept(interval.map(K::point_of)), weight, value);
        }
        held.for_each(|(interval, weight, value)| self.hold_traceable(interval, weight, value));
    }

    /// A tree of all the items. Given serial numbers must rise among those with equal lower ends.
    pub(super) fn into_root(
        mut self,
        serials: Option<&[u64]>,
        threads: Threads,
    ) -> Option<Child<K, V, W>> {
        if self.runs.items() > 0 && self.sides[0].latest_in_order().is_none() {
            self.take_back();
        }
        let (mut rows, mut runs) = (self.rows, self.runs);
        let fresh = || Serials::From(reserve_serials(rows.len()));
        let serials = serials.map_or_else(fresh, Serials::Listed);
        for_each_part(self.sides, threads, &mut |sides| {
            runs.deal(sides, serials, &mut rows);
        });
        drop(rows);
        runs.take_root()
    }
}
