//! Stores and edits a column of cuts.

use std::mem::offset_of;
use std::ops::Range;

use super::cuts::{Cuts, first_slots};
use super::heads::Origin;

use super::lanes::Lanes;
use super::slots::Storage;
use super::stored::{KeyStorage, Stored};
use crate::tree::capacity::WIDTH;
use crate::vocabulary::Cut;

/// The fields are those of [`Cuts`].
#[repr(C)]
pub(crate) struct CutColumn<Keys> {
    marks: u64,
    len: usize,
    keys: Keys,
}

#[inline]
fn stored_key<K: Stored>(cut: Cut<K>) -> Option<K> {
    match cut {
        Cut::Before(key) | Cut::After(key) => Some(key),
        Cut::Start => K::stand_in(false),
        Cut::End => K::stand_in(true),
    }
}

/// The same slots in both halves of the marks.
#[inline]
fn in_both_halves(slots: u32) -> u64 {
    u64::from(slots) << WIDTH | u64::from(slots)
}

#[inline]
fn marks_of<K>(cut: &Cut<K>) -> u64 {
    u64::from(cut.as_ref().key().is_none()) << WIDTH | u64::from(cut.leans_up())
}

impl<K: Stored, Keys: KeyStorage<Item = K>> CutColumn<Keys> {
    /// How many of its first bytes most searches get by with.
    pub(crate) const SEARCHED_BYTES: usize = offset_of!(Self, keys) + Keys::SEARCHED_BYTES;

    #[inline]
    pub(crate) fn new() -> Self {
        Self {
            marks: 0,
            len: 0,
            keys: Keys::new(K::stand_in(true)),
        }
    }

    #[inline]
    pub(crate) fn len(&self) -> usize {
        self.len
    }

    #[inline]
    pub(crate) fn view(&self) -> Cuts<'_, K> {
        Cuts {
            keys: self.keys.slots(),
            heads: self.keys.heads(),
            marks: self.marks,
            len: self.len,
        }
    }

    #[inline]
    pub(crate) fn copy_from(&mut self, other: &Self) {
        (self.marks, self.len) = (other.marks, other.len);
        self.keys.copy_slots(&other.keys);
    }

    /// What to store for a cut. Once a column has keys, every slot needs some key.
    #[inline]
    fn key_for(&self, cut: Cut<K>) -> Option<K> {
        stored_key(cut).or_else(|| self.keys.slots().first().cloned())
    }

    #[inline]
    pub(crate) fn set(&mut self, slot: usize, cut: Cut<K>) {
        self.marks = self.marks & !(in_both_halves(1) << slot) | marks_of(&cut) << slot;
        if let Some(key) = self.key_for(cut) {
            self.keys.grow(self.len, &key);
            self.keys.slots_mut()[slot] = key;
        }
        self.mend_heads(slot..slot + 1);
    }

    #[inline]
    pub(crate) fn push(&mut self, cut: Cut<K>) {
        self.len += 1;
        self.set(self.len - 1, cut);
    }

    /// Appends cuts in any order.
    #[inline]
    pub(crate) fn extend(&mut self, cuts: impl ExactSizeIterator<Item = Cut<K>>) {
        let first = self.len;
        self.extend_keys(cuts);
        self.mend_heads(first..self.len);
    }

    /// Appends cuts that keep the column sorted, and fits the heads.
    #[inline]
    pub(crate) fn extend_sorted(&mut self, cuts: impl ExactSizeIterator<Item = Cut<K>>) {
        self.extend_keys(cuts);
        self.move_origin();
        self.mend_heads(0..self.len);
    }

    #[inline]
    fn extend_keys(&mut self, cuts: impl ExactSizeIterator<Item = Cut<K>>) {
        let Some(padding) = K::stand_in(true) else {
            return cuts.for_each(|cut| self.push(cut));
        };
        let (first, mut marks) = (self.len, 0);
        self.len += cuts.len();
        self.keys.grow(self.len, &padding);
        for (cut, key) in cuts.zip(&mut self.keys.slots_mut()[first..]) {
            // They enter at the top, since a shift by a constant is cheaper.
            marks = marks >> 1 | marks_of(&cut) << (WIDTH - 1);
            *key = stored_key(cut).unwrap_or_else(|| padding.clone());
        }
        self.marks |= marks >> (WIDTH - self.len);
    }

    #[inline(always)]
    pub(crate) fn insert(&mut self, lanes: impl Lanes, slot: usize, cut: Cut<K>) {
        if self.marks != 0 || !matches!(cut, Cut::Before(_)) {
            let kept = in_both_halves(first_slots(slot));
            self.marks = self.marks & kept | (self.marks & !kept) << 1 | marks_of(&cut) << slot;
        }
        if const { K::HAS_HEADS }
            && let Some((heads, _)) = self.keys.heads_mut()
        {
            let head = heads.of(cut.lend());
            heads.values.insert_slot(lanes, self.len, slot, head);
        }
        if let Some(key) = self.key_for(cut) {
            self.keys.insert_slot(lanes, self.len, slot, key);
        }
        self.len += 1;
    }

    #[inline(always)]
    pub(crate) fn remove(&mut self, lanes: impl Lanes, slot: usize) {
        if self.marks != 0 {
            let kept = in_both_halves(first_slots(slot));
            let moved = !in_both_halves(first_slots(slot + 1));
            self.marks = self.marks & kept | (self.marks & moved) >> 1;
        }
        if const { K::HAS_HEADS }
            && let Some((heads, _)) = self.keys.heads_mut()
        {
            heads
                .values
                .remove_slot(lanes, self.len, slot, K::Origin::HIGHEST);
        }
        if let Some(filler) = self.key_for(Cut::End) {
            self.keys.remove_slot(lanes, self.len, slot, filler);
        }
        self.len -= 1;
    }

    /// Works out the heads of some slots, whether they are in use or not.
    #[inline]
    fn mend_heads(&mut self, slots: Range<usize>) {
        let (marks, len) = (self.marks, self.len);
        if const { K::HAS_HEADS }
            && let Some((heads, keys)) = self.keys.heads_mut()
        {
            let cuts = Cuts {
                keys,
                heads: None,
                marks,
                len,
            };
            for slot in slots {
                heads.values[slot] = match slot < len {
                    true if cuts.is_plain() => heads.origin.head(cuts.key(slot)),
                    true => heads.of(cuts.get(slot)),
                    false => K::Origin::HIGHEST,
                };
            }
        }
    }

    /// Moves the origin to suit a sorted column. Returns whether it is elsewhere now.
    #[inline]
    fn move_origin(&mut self) -> bool {
        if const { K::HAS_HEADS }
            && let Some(outer) = self.view().outer_keyed()
            && let Some((heads, keys)) = self.keys.heads_mut()
        {
            return heads.origin.move_to(outer.map(|slot| keys[slot].point()));
        }
        false
    }

    /// Has the heads of a sorted column tell its keys apart as well as they can.
    #[inline]
    pub(crate) fn fit_heads(&mut self) {
        if const { K::HAS_HEADS }
            && let Some((heads, outer)) = self.keys.heads().zip(self.view().outer_keyed())
            && !heads.origin.fits(outer.map(|slot| heads.values[slot]))
            && self.move_origin()
        {
            self.mend_heads(0..self.len);
        }
    }

    /// The same for a sorted column and one in no order beside it. That takes the same origin, since
    /// one long interval would blur its own heads.
    #[inline]
    pub(crate) fn fit_heads_with(&mut self, unsorted: &mut Self) {
        self.fit_heads();
        unsorted.share_origin(self);
    }

    #[inline]
    pub(crate) fn share_origin(&mut self, other: &Self) {
        if const { K::HAS_HEADS }
            && let (Some((own, _)), Some(theirs)) = (self.keys.heads_mut(), other.keys.heads())
            && own.origin != theirs.origin
        {
            own.origin = theirs.origin.clone();
            self.mend_heads(0..self.len);
        }
    }

    pub(crate) fn shrink(&mut self) {
        self.keys.shrink(self.len);
    }

    /// Appends the cuts of `other` from a slot on, and cuts them off there.
    pub(crate) fn take_from(
        &mut self,
        other: &mut CutColumn<impl KeyStorage<Item = K>>,
        first: usize,
    ) {
        let kept = in_both_halves(first_slots(first));
        let len = self.len + other.len - first;
        self.marks |= (other.marks & !kept) >> first << self.len;
        if let Some(keys) = other.keys.slots_mut().get_mut(first..other.len) {
            self.keys.extend_slots(self.len, keys);
            if let Some(padding) = K::stand_in(true) {
                keys.fill(padding);
            }
        }
        if let Some(filler) = self.keys.slots().first().cloned() {
            self.keys.grow(len, &filler);
        }
        let (gained, lost) = (self.len..len, first..other.len);
        self.len = len;
        (other.marks, other.len) = (other.marks & kept, first);
        self.mend_heads(gained);
        other.mend_heads(lost);
        other.keys.shrink(first);
    }
}
