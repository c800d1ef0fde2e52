//! Room for a column: inline at its full width, or on the heap and only as long as it needs.

use std::ops::DerefMut;

use arrayvec::ArrayVec;

use super::lanes::Lanes;
use crate::tree::capacity::WIDTH;
use crate::vocabulary::{Cut, Key, Point};

/// `None` until the first key comes, if the key type offers nothing else to fill slots with.
pub(crate) type InlineKeys<K> = Option<[K; WIDTH]>;

/// What fills the unused slots of a column of keys, so that a search has a fixed length. Only a key
/// type with both a first and a last key has one.
#[inline]
pub(super) fn padding<K: Point>() -> Option<K> {
    K::lowest().and(Cut::last_key())
}

/// A column on the heap gives its room back when it shrinks to so many slots.
pub(crate) const FEW: usize = 4;

const SWAPPED_BYTES: usize = 32;

/// Slots for keys, weights and serial numbers. Their owner knows how many are in use.
pub trait Storage {
    type Item: Clone;

    fn new(filler: Option<Self::Item>) -> Self;
    fn slots(&self) -> &[Self::Item];
    fn slots_mut(&mut self) -> &mut [Self::Item];
    fn copy_slots(&mut self, other: &Self);

    /// Has there be at least `len` slots.
    #[inline]
    fn grow(&mut self, _len: usize, _filler: &Self::Item) {}

    /// Says that only `len` slots are in use.
    #[inline]
    fn shrink(&mut self, _len: usize) {}

    /// Moves the slots `at..len` up by one, and puts `item` in the gap.
    #[inline]
    fn insert_slot<L: Lanes>(&mut self, _: L, len: usize, at: usize, item: Self::Item) {
        self.grow(len + 1, &item);
        let slots = &mut self.slots_mut()[at..=len];
        slots.rotate_right(1);
        slots[0] = item;
    }

    /// Moves the slots `at + 1..len` down by one. Unused slots that all held `filler` still do.
    #[inline]
    fn remove_slot<L: Lanes>(&mut self, _: L, len: usize, at: usize, filler: Self::Item) {
        if let Some(slots) = self.slots_mut().get_mut(at..len) {
            slots[0] = filler;
            slots.rotate_left(1);
        }
    }

    #[inline]
    fn fill_slots(
        &mut self,
        len: usize,
        filler: Self::Item,
        items: impl ExactSizeIterator<Item = Self::Item>,
    ) {
        self.grow(len + items.len(), &filler);
        (self.slots_mut()[len..].iter_mut().zip(items)).for_each(|(slot, item)| *slot = item);
    }

    /// Writes `items` into the slots from `len` on.
    #[inline]
    fn extend_slots(&mut self, len: usize, items: &[Self::Item]) {
        if let Some(filler) = items.first() {
            self.grow(len + items.len(), filler);
            self.slots_mut()[len..][..items.len()].clone_from_slice(items);
        }
    }
}

/// The edits of an inline column whose items are `Copy`.
macro_rules! moves_by_copying {
    () => {
        #[inline(always)]
        fn insert_slot<L: Lanes>(&mut self, _: L, len: usize, at: usize, item: Self::Item) {
            self.grow(len + 1, &item);
            let slots = self.slots_mut();
            match slots.first_chunk_mut::<WIDTH>() {
                Some(slots) if shifts_whole::<L, Self::Item>(at) => shift(slots, at, [0, 1]),
                _ => slots.copy_within(at..len, at + 1),
            }
            slots[at] = item;
        }

        #[inline(always)]
        fn remove_slot<L: Lanes>(&mut self, _: L, len: usize, at: usize, filler: Self::Item) {
            let slots = self.slots_mut();
            match slots.first_chunk_mut::<WIDTH>() {
                Some(slots) if shifts_whole::<L, Self::Item>(at) => {
                    shift(slots, at, [1, 0]);
                    slots[WIDTH - 1] = filler;
                }
                _ => {
                    slots.copy_within(at + 1..len, at);
                    slots[len - 1] = filler;
                }
            }
        }
    };
}

/// How many slots [`shift`] moves at once.
const CHUNK: usize = 4;

#[inline(always)]
fn shifts_whole<L: Lanes, T>(at: usize) -> bool {
    L::IS_WIDE && size_of::<T>() <= 8 && at < WIDTH - CHUNK
}

/// Copies the slots from `at + from` on to those from `at + to` on, which is up or down by one.
///
/// Unlike a `memmove`, this has no branch on how many they are. It always moves the same number of
/// chunks, and those that would lie before `at` repeat the one at `at`.
#[inline(always)]
fn shift<T: Copy>(slots: &mut [T; WIDTH], at: usize, [from, to]: [usize; 2]) {
    let first = |chunk: usize| at.max((CHUNK * chunk).saturating_sub(1));
    let mut chunks = [[slots[0]; CHUNK]; WIDTH / CHUNK];
    for (chunk, items) in chunks.iter_mut().enumerate() {
        items.copy_from_slice(&slots[first(chunk) + from..][..CHUNK]);
    }
    for (chunk, items) in chunks.iter().enumerate() {
        slots[first(chunk) + to..][..CHUNK].copy_from_slice(items);
    }
}

impl<T: Copy> Storage for [T; WIDTH] {
    type Item = T;

    moves_by_copying!();

    #[inline]
    fn copy_slots(&mut self, other: &Self) {
        // Halves are small enough to be copied inline.
        self[..WIDTH / 2].copy_from_slice(&other[..WIDTH / 2]);
        self[WIDTH / 2..].copy_from_slice(&other[WIDTH / 2..]);
    }

    #[inline]
    fn new(filler: Option<T>) -> Self {
        [filler.expect("only keys can lack a filler"); WIDTH]
    }

    #[inline]
    fn slots(&self) -> &[T] {
        self
    }

    #[inline]
    fn slots_mut(&mut self) -> &mut [T] {
        self
    }
}

impl<K: Key> Storage for InlineKeys<K> {
    type Item = K;

    moves_by_copying!();

    #[inline]
    fn copy_slots(&mut self, other: &Self) {
        match (self.as_mut(), other) {
            (Some(own), Some(other)) => own.copy_slots(other),
            _ => *self = *other,
        }
    }

    #[inline]
    fn new(filler: Option<K>) -> Self {
        filler.map(|key| [key; WIDTH])
    }

    #[inline]
    fn slots(&self) -> &[K] {
        match self {
            Some(keys) => keys,
            None => unfilled::<K, K>(),
        }
    }

    #[inline]
    fn slots_mut(&mut self) -> &mut [K] {
        match self {
            Some(keys) => keys,
            None => unfilled::<K, K>(),
        }
    }

    #[inline]
    fn grow(&mut self, _: usize, &filler: &K) {
        #[cold]
        fn fill<K: Copy>(keys: &mut InlineKeys<K>, filler: K) {
            *keys = Some([filler; WIDTH]);
        }
        if padding::<K>().is_none() && self.is_none() {
            fill(self, filler);
        }
    }
}

/// Tells the compiler that a padded column always has its full length.
#[inline]
pub(super) fn unfilled<'a, K: Point, Slot>() -> &'a mut [Slot] {
    assert!(
        padding::<K>().is_none(),
        "a key type keeps its outermost keys"
    );
    &mut []
}

impl<T: Clone> Storage for Vec<T> {
    type Item = T;

    #[inline]
    fn copy_slots(&mut self, other: &Self) {
        *self = other.clone();
    }

    fn new(_: Option<T>) -> Self {
        Self::new()
    }

    #[inline]
    fn slots(&self) -> &[T] {
        self
    }

    #[inline]
    fn slots_mut(&mut self) -> &mut [T] {
        self
    }

    #[inline(always)]
    fn insert_slot<L: Lanes>(&mut self, _: L, len: usize, at: usize, item: T) {
        if self.len() < len {
            self.grow(len, &item);
        }
        put(self, at, item);
    }

    #[inline]
    fn remove_slot<L: Lanes>(&mut self, _: L, _: usize, at: usize, _: T) {
        take(self, at);
    }

    fn grow(&mut self, len: usize, filler: &T) {
        if self.len() < len {
            make_room(self, len);
            self.resize(len, filler.clone());
        }
    }

    fn shrink(&mut self, len: usize) {
        self.truncate(len);
        if len <= FEW {
            self.shrink_to(FEW);
        }
    }
}

/// A clone has no spare room, and `Vec` would double that odd size.
#[inline]
fn make_room<T>(column: &mut Vec<T>, len: usize) {
    if column.capacity() < len {
        super::cold_path();
        column.reserve_exact(len.next_power_of_two() - column.len());
    }
}

/// Such a column is short, and a few swaps of small items are quicker than a call that moves memory.
#[inline]
fn put<T>(column: &mut Vec<T>, at: usize, mut item: T) {
    make_room(column, column.len() + 1);
    if const { size_of::<T>() > SWAPPED_BYTES } {
        return column.insert(at, item);
    }
    (column[at..].iter_mut()).for_each(|slot| std::mem::swap(slot, &mut item));
    column.push(item);
}

#[inline]
fn take<T>(column: &mut Vec<T>, at: usize) -> T {
    if const { size_of::<T>() > SWAPPED_BYTES } {
        return column.remove(at);
    }
    let mut item = column.pop().expect("the slot is in use");
    (column[at..].iter_mut().rev()).for_each(|slot| std::mem::swap(slot, &mut item));
    item
}

/// Slots for payloads, which must be dropped.
pub(crate) trait Payloads:
    Default + DerefMut<Target = [Self::Item]> + Extend<Self::Item>
{
    type Item;

    fn put(&mut self, at: usize, payload: Self::Item);
    fn take(&mut self, at: usize) -> Self::Item;

    fn clone_all(&mut self, other: &Self)
    where
        Self::Item: Clone;
    fn take_from(&mut self, at: usize) -> impl Iterator<Item = Self::Item>;
}

impl<V> Payloads for ArrayVec<V, WIDTH> {
    type Item = V;

    #[inline]
    fn clone_all(&mut self, other: &Self)
    where
        V: Clone,
    {
        // Over what is there, plain payloads are copied as one block.
        self.truncate(other.len());
        let (over, rest) = other.split_at(self.len());
        self.clone_from_slice(over);
        self.extend(rest.iter().cloned());
    }

    #[inline]
    fn put(&mut self, at: usize, payload: V) {
        self.insert(at, payload);
    }

    #[inline]
    fn take(&mut self, at: usize) -> V {
        self.remove(at)
    }

    #[inline]
    fn take_from(&mut self, at: usize) -> impl Iterator<Item = V> {
        self.drain(at..)
    }
}

impl<V> Payloads for Vec<V> {
    type Item = V;

    fn clone_all(&mut self, other: &Self)
    where
        V: Clone,
    {
        *self = other.clone();
    }

    #[inline]
    fn put(&mut self, at: usize, payload: V) {
        put(self, at, payload);
    }

    #[inline]
    fn take(&mut self, at: usize) -> V {
        take(self, at)
    }

    fn take_from(&mut self, at: usize) -> impl Iterator<Item = V> {
        self.drain(at..)
    }
}
