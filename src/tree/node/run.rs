//! The leaves: short sorted runs of borders, in columns.

use std::mem::offset_of;

use arrayvec::ArrayVec;

use crate::tree::border::{Border, Side};
use crate::tree::capacity::WIDTH;
use crate::tree::column::lanes::Lanes;
use crate::tree::column::{
    Anchor, CutColumn, FEW, HeadedKeys, KeyStorage, Payloads, Storage, Stored,
};
use crate::tree::keys::{AnyKey, Kept};
use crate::vocabulary::{Cut, Weight};

/// All the borders between two neighbouring separators.
///
/// The two sides have their own columns, so that a count is two searches and a subtraction. An
/// interval's entry lives with its lower border. Columns that one query reads lie together.
#[repr(C)]
pub(crate) struct Run<Keys, Serials, Weights, Values> {
    pub(super) anchor: Anchor,
    /// First, as only edits read it. It parts the reference count from what readers search.
    pub(super) serials: Serials,
    pub(super) lower_weights: Weights,
    pub(super) upper_weights: Weights,
    pub(super) uppers: CutColumn<Keys>,
    pub(super) lowers: CutColumn<Keys>,
    /// The upper cut of each lower border's interval.
    pub(super) ends: CutColumn<Keys>,
    pub(super) values: Values,
}

/// A run at its full width.
pub(crate) type Full<Keys, V, W> = Run<Keys, [u64; WIDTH], [W; WIDTH], ArrayVec<V, WIDTH>>;

/// A run whose keys have no heads.
pub(crate) type Packed<K, V, W> = Full<<Kept<K> as Stored>::Inline, V, W>;

/// The same, with the heads of its keys.
pub(crate) type Headed<K, V, W> = Full<HeadedKeys<<Kept<K> as Stored>::Inline>, V, W>;

/// A run with an allocation for each column: the only run of a tree, or any run of bulky types.
pub(crate) type Loose<K, V, W> = Run<Vec<Kept<K>>, Vec<u64>, Vec<W>, Vec<V>>;

pub(super) const fn is_packed<K: AnyKey, V, W>() -> bool {
    !is_bulky::<K, V, W>() && !Kept::<K>::HAS_HEADS
}

pub(super) const fn is_headed<K: AnyKey, V, W>() -> bool {
    !is_bulky::<K, V, W>() && Kept::<K>::HAS_HEADS
}

/// Whether a full run would be too large to pass through the stack on its way to the heap.
pub(super) const fn is_bulky<K: AnyKey, V, W>() -> bool {
    3 * size_of::<Kept<K>>() + 2 * size_of::<W>() + size_of::<V>() > 256
}

impl<K: Stored, V, W: Weight, Keys, Serials, Weights, Values> Run<Keys, Serials, Weights, Values>
where
    Keys: KeyStorage<Item = K>,
    Serials: Storage<Item = u64>,
    Weights: Storage<Item = W>,
    Values: Payloads<Item = V>,
{
    #[inline]
    pub(super) fn new() -> Self {
        Self {
            anchor: Anchor::default(),
            serials: Serials::new(Some(0)),
            lower_weights: Weights::new(Some(W::FILLER)),
            upper_weights: Weights::new(Some(W::FILLER)),
            uppers: CutColumn::new(),
            lowers: CutColumn::new(),
            ends: CutColumn::new(),
            values: Values::default(),
        }
    }

    #[inline(always)]
    pub(super) fn insert_lower(
        &mut self,
        lanes: impl Lanes,
        slot: usize,
        lower: &Border<K, W>,
        end: &Cut<K>,
        value: V,
    ) {
        let len = self.lowers.len();
        self.serials.insert_slot(lanes, len, slot, lower.serial);
        self.lower_weights
            .insert_slot(lanes, len, slot, lower.weight);
        self.lowers.insert(lanes, slot, lower.cut.clone());
        self.ends.insert(lanes, slot, end.clone());
        self.lowers.fit_heads_with(&mut self.ends);
        self.values.put(slot, value);
    }

    #[inline(always)]
    pub(super) fn insert_upper(&mut self, lanes: impl Lanes, slot: usize, upper: &Border<K, W>) {
        let len = self.uppers.len();
        self.upper_weights
            .insert_slot(lanes, len, slot, upper.weight);
        self.uppers.insert(lanes, slot, upper.cut.clone());
        self.uppers.fit_heads();
    }

    #[inline]
    pub(super) fn push_lowers<'a>(
        &mut self,
        lowers: impl ExactSizeIterator<Item = Border<K::Traceable<'a>, W>> + Clone,
        entries: impl ExactSizeIterator<Item = (V, Cut<K::Traceable<'a>>)>,
    ) {
        let len = self.lowers.len();
        (self.serials).fill_slots(len, 0, lowers.clone().map(|lower| lower.serial));
        (self.lower_weights).fill_slots(len, W::FILLER, lowers.clone().map(|lower| lower.weight));
        self.lowers
            .extend_sorted(lowers.map(|lower| lower.cut.map(|&key| K::traced(key))));
        self.lowers.fit_heads_with(&mut self.ends);
        self.ends.extend(entries.map(
            #[inline(always)]
            |(value, end)| {
                self.values.put(self.values.len(), value);
                end.map(|&key| K::traced(key))
            },
        ));
    }

    #[inline]
    pub(super) fn push_uppers<'a>(
        &mut self,
        uppers: impl ExactSizeIterator<Item = Border<K::Traceable<'a>, W>> + Clone,
    ) {
        let len = self.uppers.len();
        (self.upper_weights).fill_slots(len, W::FILLER, uppers.clone().map(|upper| upper.weight));
        self.uppers
            .extend_sorted(uppers.map(|upper| upper.cut.map(|&key| K::traced(key))));
    }

    #[inline(always)]
    pub(super) fn remove_lower(&mut self, lanes: impl Lanes, slot: usize) -> V {
        let len = self.lowers.len();
        self.serials.remove_slot(lanes, len, slot, 0);
        self.lower_weights.remove_slot(lanes, len, slot, W::FILLER);
        self.lowers.remove(lanes, slot);
        self.ends.remove(lanes, slot);
        self.values.take(slot)
    }

    #[inline(always)]
    pub(super) fn remove_upper(&mut self, lanes: impl Lanes, slot: usize) {
        self.upper_weights
            .remove_slot(lanes, self.uppers.len(), slot, W::FILLER);
        self.uppers.remove(lanes, slot);
    }

    /// Appends the borders of `other` past its first so many on each side, and cuts them off there.
    pub(super) fn take_from(
        &mut self,
        other: &mut Run<
            impl KeyStorage<Item = K>,
            impl Storage<Item = u64>,
            impl Storage<Item = W>,
            impl Payloads<Item = V>,
        >,
        [lowers, uppers]: [usize; 2],
    ) {
        fn take<T>(
            to: &mut impl Storage<Item = T>,
            len: usize,
            from: &mut impl Storage<Item = T>,
            slots: [usize; 2],
        ) {
            to.extend_slots(len, &from.slots()[slots[0]..slots[1]]);
            from.shrink(slots[0]);
        }
        let (len, slots) = (self.lowers.len(), [lowers, other.lowers.len()]);
        take(&mut self.serials, len, &mut other.serials, slots);
        take(
            &mut self.lower_weights,
            len,
            &mut other.lower_weights,
            slots,
        );
        let (len, slots) = (self.uppers.len(), [uppers, other.uppers.len()]);
        take(
            &mut self.upper_weights,
            len,
            &mut other.upper_weights,
            slots,
        );
        self.uppers.take_from(&mut other.uppers, uppers);
        self.lowers.take_from(&mut other.lowers, lowers);
        self.ends.take_from(&mut other.ends, lowers);
        self.values.extend(other.values.take_from(lowers));
        self.fit_heads();
        other.fit_heads();
    }

    #[inline]
    fn fit_heads(&mut self) {
        self.uppers.fit_heads();
        self.lowers.fit_heads_with(&mut self.ends);
    }

    /// Turns any run into a copy of another.
    #[inline]
    pub(super) fn copy_from(&mut self, other: &Self)
    where
        V: Clone,
    {
        self.serials.copy_slots(&other.serials);
        self.lower_weights.copy_slots(&other.lower_weights);
        self.upper_weights.copy_slots(&other.upper_weights);
        self.uppers.copy_from(&other.uppers);
        self.lowers.copy_from(&other.lowers);
        self.ends.copy_from(&other.ends);
        self.values.clone_all(&other.values);
    }

    #[inline]
    pub(super) fn prefetch_all(&self) {
        self.anchor.prefetch_count();
        self.anchor.prefetch(0..size_of::<Self>());
    }

    #[inline]
    pub(super) fn prefetch_cuts(&self, side: Option<Side>) {
        let searched = CutColumn::<Keys>::SEARCHED_BYTES;
        let [uppers, lowers] = [offset_of!(Self, uppers), offset_of!(Self, lowers)];
        match side {
            Some(Side::Upper) => self.anchor.prefetch(uppers..uppers + searched),
            Some(Side::Lower) => self.anchor.prefetch(lowers..lowers + searched),
            None => self
                .anchor
                .prefetch_pair([uppers..uppers + searched, lowers..lowers + searched]),
        }
    }

    #[inline]
    pub(super) fn prefetch_cuts_and_weights(&self) {
        let searched = CutColumn::<Keys>::SEARCHED_BYTES;
        let [uppers, lowers] = [offset_of!(Self, uppers), offset_of!(Self, lowers)];
        let weights = offset_of!(Self, lower_weights);
        self.anchor
            .prefetch_pair([weights..uppers + searched, lowers..lowers + searched]);
    }

    #[inline]
    pub(super) fn prefetch_weights_and_ends(&self, with_lowers: bool) {
        let searched = |start| start..start + CutColumn::<Keys>::SEARCHED_BYTES;
        if with_lowers {
            self.anchor.prefetch(searched(offset_of!(Self, lowers)));
        }
        self.anchor.prefetch(searched(offset_of!(Self, ends)));
        self.anchor
            .prefetch(offset_of!(Self, lower_weights)..offset_of!(Self, upper_weights));
    }

    /// The ends, the payloads if they are small, and perhaps the lower cuts.
    #[inline]
    pub(super) fn prefetch_entries(&self, with_lowers: bool) {
        let start = if with_lowers {
            offset_of!(Self, lowers)
        } else {
            offset_of!(Self, ends)
        };
        let payloads = size_of::<Values>() * usize::from(size_of::<V>() <= 16);
        self.anchor
            .prefetch(start..offset_of!(Self, values) + payloads);
    }
}

impl<K: Stored, V, W: Weight> Run<Vec<K>, Vec<u64>, Vec<W>, Vec<V>> {
    /// Gives back the room of a side that has few borders left.
    #[inline(never)]
    pub(super) fn shrink(&mut self, side: Side) {
        match side {
            Side::Upper if self.uppers.len() <= FEW => {
                self.upper_weights.shrink(self.uppers.len());
                self.uppers.shrink();
            }
            Side::Lower if self.lowers.len() <= FEW => {
                self.serials.shrink(self.lowers.len());
                self.lower_weights.shrink(self.lowers.len());
                self.lowers.shrink();
                self.ends.shrink();
                self.values.shrink_to(FEW);
            }
            _ => {}
        }
    }
}
