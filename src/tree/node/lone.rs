//! Edits of a run that is a whole tree. It has no path, so they have nothing to set up.

use triomphe::Arc;

use super::block::Child;
use super::run::Loose;
use super::run_box::RunBox;
use super::run_view::RunView;
use crate::tree::border::{Border, Side};
use crate::tree::capacity::RUN_CAPACITY;
use crate::tree::column::PointOf;
use crate::tree::column::lanes::Detect;
use crate::tree::keys::{AnyKey, Kept, Lent};
use crate::vocabulary::{Cut, Weight};

/// The root, where it is a run that no other version shares.
pub(crate) struct Lone<'a, K: AnyKey, V, W>(&'a mut Loose<K, V, W>);

impl<'a, K: AnyKey, V, W: Weight> Lone<'a, K, V, W> {
    #[inline]
    pub(crate) fn of(root: &'a mut Option<Child<K, V, W>>) -> Option<Self> {
        match root {
            Some(Child::Run(RunBox::Loose(run))) => Arc::get_mut(run).map(Self),
            _ => None,
        }
    }

    #[inline]
    pub(crate) fn has_room(&self) -> bool {
        self.0.lowers.len() < RUN_CAPACITY
    }

    #[inline(never)]
    pub(crate) fn insert(self, [lower, upper]: &[Border<Kept<K>, W>; 2], value: V) {
        let slots = [
            self.slot_for(Side::Lower, &lower.lend()),
            self.slot_for(Side::Upper, &upper.lend()),
        ];
        (self.0).insert_lower(Detect, slots[0], lower, &upper.cut, value);
        self.0.insert_upper(Detect, slots[1], upper);
    }

    /// New intervals tend to come last, so it looks from there.
    #[inline(always)]
    fn slot_for(&self, side: Side, border: &Border<Lent<'_, K>, W>) -> usize {
        let run = RunView::<K, V, W>::Loose(&*self.0);
        let cuts = run.cuts(side);
        let mut slot = cuts.len();
        while slot > 0 && cuts.is_clearly_above(slot - 1, border.cut) {
            slot -= 1;
        }
        match slot == 0 || cuts.is_clearly_below(slot - 1, border.cut) {
            true => slot,
            false => run.count_through(Detect, side, border),
        }
    }

    /// Takes out the interval that ends first, if that is before the point. Its room stays.
    #[inline]
    pub(crate) fn take_ended(&mut self, point: Lent<'_, K>) -> Option<V> {
        let run = RunView::<K, V, W>::Loose(&*self.0);
        let upper = (run.len(Side::Upper) > 0).then(|| run.border(Side::Upper, 0))?;
        if Cut::Before(point.lend()) < upper.cut {
            return None;
        }
        let (ends, weights) = (run.ends(), run.weights(Side::Lower));
        let is_its = |&slot: &usize| {
            ends.get(slot) == upper.cut && weights[slot].order(&upper.weight).is_eq()
        };
        let slot = (0..ends.len())
            .find(is_its)
            .expect("keys are totally ordered");
        self.0.remove_upper(Detect, 0);
        Some(self.0.remove_lower(Detect, slot))
    }
}
