//! Stores and edits a column of cuts.

use super::cuts::{Cuts, first_slots, stored_key};
use super::lanes::Lanes;
use super::slots::{Storage, padding};
use crate::tree::capacity::WIDTH;
use crate::vocabulary::{Cut, Key};

/// The fields are those of [`Cuts`].
#[repr(C)]
pub(crate) struct CutColumn<Keys> {
    marks: u64,
    len: usize,
    keys: Keys,
}

/// The same slots in both halves of the marks.
#[inline]
fn in_both_halves(slots: u32) -> u64 {
    u64::from(slots) << WIDTH | u64::from(slots)
}

#[inline]
fn marks_of<K: Key>(cut: Cut<K>) -> u64 {
    u64::from(cut.key().is_none()) << WIDTH | u64::from(cut.leans_up())
}

impl<K: Key, Keys: Storage<Item = K>> CutColumn<Keys> {
    #[inline]
    pub(crate) fn new() -> Self {
        Self {
            marks: 0,
            len: 0,
            keys: Keys::new(padding()),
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
        stored_key(cut).or_else(|| self.keys.slots().first().copied())
    }

    #[inline]
    pub(crate) fn set(&mut self, slot: usize, cut: Cut<K>) {
        self.marks = self.marks & !(in_both_halves(1) << slot) | marks_of(cut) << slot;
        if let Some(key) = self.key_for(cut) {
            self.keys.grow(self.len, key);
            self.keys.slots_mut()[slot] = key;
        }
    }

    #[inline]
    pub(crate) fn push(&mut self, cut: Cut<K>) {
        self.len += 1;
        self.set(self.len - 1, cut);
    }

    #[inline]
    pub(crate) fn extend(&mut self, cuts: impl ExactSizeIterator<Item = Cut<K>>) {
        let Some(padding) = padding() else {
            return cuts.for_each(|cut| self.push(cut));
        };
        let (first, mut marks) = (self.len, 0);
        self.len += cuts.len();
        self.keys.grow(self.len, padding);
        for (cut, key) in cuts.zip(&mut self.keys.slots_mut()[first..]) {
            // They enter at the top, since a shift by a constant is cheaper.
            marks = marks >> 1 | marks_of(cut) << (WIDTH - 1);
            *key = stored_key(cut).unwrap_or(padding);
        }
        self.marks |= marks >> (WIDTH - self.len);
    }

    #[inline(always)]
    pub(crate) fn insert(&mut self, lanes: impl Lanes, slot: usize, cut: Cut<K>) {
        if self.marks != 0 || !matches!(cut, Cut::Before(_)) {
            let kept = in_both_halves(first_slots(slot));
            self.marks = self.marks & kept | (self.marks & !kept) << 1 | marks_of(cut) << slot;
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
            padding().inspect(|&padding| keys.fill(padding));
        }
        if let Some(&filler) = self.keys.slots().first() {
            self.keys.grow(len, filler);
        }
        self.len = len;
        (other.marks, other.len) = (other.marks & kept, first);
        other.keys.shrink(first);
    }
}
