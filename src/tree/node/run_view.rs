//! A run as queries see it, whichever way it is stored.

use super::run::{Headed, Loose, Packed};
use crate::tree::PointOf;
use crate::tree::border::{Border, Side};
use crate::tree::column::lanes::Lanes;
use crate::tree::column::{Cuts, Probe, Storage};
use crate::tree::keys::{AnyKey, At, Kept, Lent};
use crate::vocabulary::{Cut, Weight};

pub(crate) enum RunView<'a, K: AnyKey, V, W> {
    Packed(&'a Packed<K, V, W>),
    Headed(&'a Headed<K, V, W>),
    Loose(&'a Loose<K, V, W>),
}

/// Compiles an expression for each layout that a run of these types can have.
macro_rules! either_layout {
    ($either:expr, $run:pat => $body:expr) => {
        match $either {
            Self::Packed($run) if const { $crate::tree::node::run::is_packed::<K, V, W>() } => {
                $body
            }
            Self::Headed($run) if const { $crate::tree::node::run::is_headed::<K, V, W>() } => {
                $body
            }
            Self::Loose($run) => $body,
            _ => unreachable!("the types decide the layout"),
        }
    };
}
pub(super) use either_layout;

impl<'a, K: AnyKey, V, W: Weight> RunView<'a, K, V, W> {
    #[inline]
    pub(super) fn cuts(self, side: Side) -> Cuts<'a, Kept<K>> {
        either_layout!(self, run => match side {
            Side::Lower => run.lowers.view(),
            Side::Upper => run.uppers.view(),
        })
    }

    #[inline]
    pub(crate) fn weights(self, side: Side) -> &'a [W] {
        either_layout!(self, run => match side {
            Side::Lower => run.lower_weights.slots(),
            Side::Upper => run.upper_weights.slots(),
        })
    }

    #[inline]
    pub(super) fn ends(self) -> Cuts<'a, Kept<K>> {
        either_layout!(self, run => run.ends.view())
    }

    #[inline]
    pub(super) fn serials(self) -> &'a [u64] {
        either_layout!(self, run => run.serials.slots())
    }

    #[inline]
    pub(super) fn values(self) -> &'a [V] {
        either_layout!(self, run => &run.values[..])
    }

    /// The number of borders on one side.
    #[inline]
    pub(crate) fn len(self, side: Side) -> usize {
        self.cuts(side).len()
    }

    #[inline]
    pub(crate) fn border(self, side: Side, slot: usize) -> Border<Lent<'a, K>, W> {
        self.border_at(side, slot, self.cuts(side).get(slot))
    }

    /// The border, to outlast the run.
    pub(crate) fn kept_border(self, side: Side, slot: usize) -> Border<Kept<K>, W> {
        self.border_at(side, slot, self.cuts(side).kept(slot))
    }

    #[inline(always)]
    fn border_at<T>(self, side: Side, slot: usize, cut: Cut<T>) -> Border<T, W> {
        let weight = self.weights(side)[slot];
        match side {
            Side::Lower => Border::lower(cut, self.serials()[slot], weight),
            Side::Upper => Border::upper(cut, weight),
        }
    }

    /// How many borders of one side the probe counts.
    #[inline(always)]
    pub(crate) fn count(self, lanes: impl Lanes, side: Side, probe: Probe<impl At<K>>) -> usize {
        self.cuts(side).count(lanes, probe)
    }

    /// How many borders of one side are not above this one.
    #[inline(always)]
    pub(crate) fn count_through(
        self,
        lanes: impl Lanes,
        side: Side,
        border: &Border<impl At<K>, W>,
    ) -> usize {
        let counts = move |slot| self.border(side, slot) <= border.map(PointOf::lend);
        self.cuts(side).count_up_to(lanes, border.cut, counts)
    }

    /// The slot of the lower border with this serial number.
    #[inline(always)]
    pub(crate) fn find_lower(
        self,
        lanes: impl Lanes,
        border: &Border<impl At<K>, W>,
    ) -> Option<usize> {
        let mut slots = (0..self.cuts(Side::Lower).count_near(lanes, border.cut)).rev();
        slots.find(|&slot| self.serials()[slot] == border.serial)
    }

    /// The slot of an upper border that equals this one.
    #[inline(always)]
    pub(crate) fn find_upper(
        self,
        lanes: impl Lanes,
        border: &Border<impl At<K>, W>,
    ) -> Option<usize> {
        let (cuts, weights) = (self.cuts(Side::Upper), self.weights(Side::Upper));
        let mut slots = (0..cuts.count_near(lanes, border.cut)).rev();
        slots.find(|&slot| {
            W::order(&weights[slot], &border.weight).is_eq() && cuts.has(slot, border.cut)
        })
    }

    /// The slots of the intervals whose upper cuts the probe does not count.
    #[inline(always)]
    pub(crate) fn ending_beyond(self, lanes: impl Lanes, probe: Probe<impl At<K>>) -> u32 {
        self.ends().beyond(lanes, probe)
    }

    /// Whether the columns agree on the number of intervals.
    pub(crate) fn is_even(self) -> bool {
        [self.ends().len(), self.values().len()] == [self.len(Side::Lower); 2]
    }

    pub(crate) fn has_true_heads(self) -> bool {
        [self.cuts(Side::Lower), self.cuts(Side::Upper), self.ends()]
            .into_iter()
            .all(Cuts::has_true_heads)
    }

    #[inline]
    pub(crate) fn is(self, other: Self) -> bool {
        match (self, other) {
            (Self::Packed(own), Self::Packed(other)) => std::ptr::eq(own, other),
            (Self::Headed(own), Self::Headed(other)) => std::ptr::eq(own, other),
            (Self::Loose(own), Self::Loose(other)) => std::ptr::eq(own, other),
            _ => false,
        }
    }

    #[inline]
    pub(crate) fn prefetch_for_edit(self) {
        either_layout!(self, run => run.prefetch_all());
    }

    /// The cuts of one side, or of both.
    #[inline]
    pub(crate) fn prefetch_for_count(self, side: Option<Side>) {
        either_layout!(self, run => run.prefetch_cuts(side));
    }

    #[inline]
    pub(crate) fn prefetch_for_sum(self) {
        either_layout!(self, run => run.prefetch_cuts_and_weights());
    }

    #[inline]
    pub(crate) fn prefetch_for_listing(self) {
        either_layout!(self, run => run.prefetch_entries(false));
    }

    /// The weights and the ends, and perhaps the lower cuts.
    #[inline]
    pub(crate) fn prefetch_for_weighing(self, with_lowers: bool) {
        either_layout!(self, run => run.prefetch_weights_and_ends(with_lowers));
    }

    /// For the run on a listing's search path.
    #[inline]
    pub(crate) fn prefetch_for_stab(self) {
        either_layout!(self, run => run.prefetch_entries(true));
    }
}

impl<K: AnyKey, V, W> Clone for RunView<'_, K, V, W> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<K: AnyKey, V, W> Copy for RunView<'_, K, V, W> {}
