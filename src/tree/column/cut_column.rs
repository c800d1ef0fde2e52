//! Stores and edits a column of cuts.

use super::cuts::{Cuts, first_slots};
use super::lanes::Lanes;
use super::slots::Storage;
use super::stored::Stored;
use crate::tree::capacity::WIDTH;
use crate::vocabulary::{Cut, Point};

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

impl<K: Stored, Keys: Storage<Item = K>> CutColumn<Keys> {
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
            self.keys.mend_heads(slot..slot + 1);
        }
    }

    #[inline]
    pub(crate) fn push(&mut self, cut: Cut<K>) {
        self.len += 1;
        self.set(self.len - 1, cut);
    }

    #[inline]
    pub(crate) fn extend(&mut self, cuts: impl ExactSizeIterator<Item = Cut<K>>) {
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
        self.keys.mend_heads(first..self.len);
        self.marks |= marks >> (WIDTH - self.len);
    }

    #[inline(always)]
    pub(crate) fn insert(&mut self, lanes: impl Lanes, slot: usize, cut: Cut<K>) {
        if self.marks != 0 || !matches!(cut, Cut::Before(_)) {
            let kept = in_both_halves(first_slots(slot));
            self.marks = self.marks & kept | (self.marks & !kept) << 1 | marks_of(&cut) << slot;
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
        if let Some(filler) = self.key_for(Cut::End) {
            self.keys.remove_slot(lanes, self.len, slot, filler);
        }
        self.len -= 1;
    }

    /// Has the heads of a sorted column start where its keys begin to differ.
    #[inline]
    pub(crate) fn fit_heads(&mut self) {
        if const { !K::HAS_HEADS } {
            return;
        }
        let keyed = self.view().keyed();
        if let Some((heads, keys)) = self.keys.heads_mut().filter(|_| !keyed.is_empty()) {
            let outer = [keyed.start, keyed.end - 1];
            let [low, high] = outer.map(|slot| &keys[slot]);
            if !heads.fit(outer)
                && heads.take_prefix_of(low.point().leading_bytes(), high.point().leading_bytes())
            {
                self.keys.mend_heads(keyed);
            }
        }
    }

    /// The same for a sorted column and one in no order beside it. That takes the same prefix, since
    /// one long interval would shorten its own to nothing.
    #[inline]
    pub(crate) fn fit_heads_with(&mut self, unsorted: &mut Self) {
        self.fit_heads();
        if let (Some(own), Some((theirs, _))) = (self.keys.heads(), unsorted.keys.heads_mut())
            && theirs.take_prefix_from(own)
        {
            unsorted.keys.mend_heads(0..unsorted.len);
        }
    }

    pub(crate) fn shrink(&mut self) {
        self.keys.shrink(self.len);
    }

    /// Appends the cuts of `other` from a slot on, and cuts them off there.
    pub(crate) fn take_from(
        &mut self,
        other: &mut CutColumn<impl Storage<Item = K>>,
        first: usize,
    ) {
        let kept = in_both_halves(first_slots(first));
        let len = self.len + other.len - first;
        self.marks |= (other.marks & !kept) >> first << self.len;
        if let Some(keys) = other.keys.slots_mut().get_mut(first..other.len) {
            self.keys.extend_slots(self.len, keys);
            self.keys.mend_heads(self.len..len);
            if let Some(padding) = K::stand_in(true) {
                keys.fill(padding);
            }
        }
        if let Some(filler) = self.keys.slots().first().cloned() {
            self.keys.grow(len, &filler);
        }
        self.len = len;
        (other.marks, other.len) = (other.marks & kept, first);
        other.keys.shrink(first);
    }
}
