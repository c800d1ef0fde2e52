//! Room for a column: inline at its full width, or on the heap and only as long as it needs.

use std::ops::DerefMut;

use arrayvec::ArrayVec;

use crate::tree::capacity::WIDTH;

/// `None` until the first key comes, if the key type offers nothing else to fill slots with.
pub(crate) type InlineKeys<K> = Option<[K; WIDTH]>;

/// A column on the heap gives its room back when it shrinks to so many slots.
const FEW: usize = 4;

/// Slots for plain items. Their owner knows how many are in use.
pub(crate) trait Slots {
    type Item: Copy;

    fn new(filler: Option<Self::Item>) -> Self;
    fn slots(&self) -> &[Self::Item];
    fn slots_mut(&mut self) -> &mut [Self::Item];
    fn copy_slots(&mut self, other: &Self);

    /// Has there be at least `len` slots.
    #[inline(always)]
    fn grow(&mut self, _len: usize, _filler: Self::Item) {}

    /// Says that only `len` slots are in use.
    #[inline(always)]
    fn shrink(&mut self, _len: usize) {}

    /// Moves the slots `at..len` up by one, and puts `item` in the gap.
    #[inline(always)]
    fn insert_slot(&mut self, len: usize, at: usize, item: Self::Item) {
        self.grow(len + 1, item);
        let slots = self.slots_mut();
        slots.copy_within(at..len, at + 1);
        slots[at] = item;
    }

    /// Moves the slots `at + 1..len` down by one.
    #[inline(always)]
    fn remove_slot(&mut self, len: usize, at: usize) {
        self.slots_mut().copy_within(at + 1..len, at);
        self.shrink(len - 1);
    }

    /// Writes `items` into the slots from `len` on.
    #[inline]
    fn extend_slots(&mut self, len: usize, items: &[Self::Item]) {
        if let Some(&filler) = items.first() {
            self.grow(len + items.len(), filler);
            self.slots_mut()[len..][..items.len()].copy_from_slice(items);
        }
    }
}

impl<T: Copy> Slots for [T; WIDTH] {
    type Item = T;

    #[inline(always)]
    fn copy_slots(&mut self, other: &Self) {
        *self = *other;
    }

    #[inline(always)]
    fn new(filler: Option<T>) -> Self {
        [filler.expect("only keys can lack a filler"); WIDTH]
    }

    #[inline(always)]
    fn slots(&self) -> &[T] {
        self
    }

    #[inline(always)]
    fn slots_mut(&mut self) -> &mut [T] {
        self
    }
}

impl<K: Copy> Slots for InlineKeys<K> {
    type Item = K;

    #[inline(always)]
    fn copy_slots(&mut self, other: &Self) {
        *self = *other;
    }

    #[inline(always)]
    fn new(filler: Option<K>) -> Self {
        filler.map(|key| [key; WIDTH])
    }

    #[inline(always)]
    fn slots(&self) -> &[K] {
        self.as_ref().map_or(&[], |keys| keys)
    }

    #[inline(always)]
    fn slots_mut(&mut self) -> &mut [K] {
        self.as_mut().map_or(&mut [], |keys| keys)
    }

    #[inline(always)]
    fn grow(&mut self, _: usize, filler: K) {
        #[cold]
        fn fill<K: Copy>(keys: &mut InlineKeys<K>, filler: K) {
            *keys = Some([filler; WIDTH]);
        }
        if self.is_none() {
            fill(self, filler);
        }
    }
}

impl<T: Copy> Slots for Vec<T> {
    type Item = T;

    #[inline(always)]
    fn copy_slots(&mut self, other: &Self) {
        *self = other.clone();
    }

    fn new(_: Option<T>) -> Self {
        Self::new()
    }

    #[inline(always)]
    fn slots(&self) -> &[T] {
        self
    }

    #[inline(always)]
    fn slots_mut(&mut self) -> &mut [T] {
        self
    }

    fn grow(&mut self, len: usize, filler: T) {
        if self.len() < len {
            make_room(self, len);
            self.resize(len, filler);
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
fn make_room<T>(column: &mut Vec<T>, len: usize) {
    if column.capacity() < len {
        column.reserve_exact(len.next_power_of_two() - column.len());
    }
}

/// Slots for payloads, which must be dropped.
pub(crate) trait Payloads:
    Default + DerefMut<Target = [Self::Item]> + Extend<Self::Item>
{
    type Item;

    fn put(&mut self, at: usize, payload: Self::Item);
    fn take(&mut self, at: usize) -> Self::Item;
    fn take_from(&mut self, at: usize) -> impl Iterator<Item = Self::Item>;
}

impl<V> Payloads for ArrayVec<V, WIDTH> {
    type Item = V;

    #[inline(always)]
    fn put(&mut self, at: usize, payload: V) {
        self.insert(at, payload);
    }

    #[inline(always)]
    fn take(&mut self, at: usize) -> V {
        self.remove(at)
    }

    #[inline(always)]
    fn take_from(&mut self, at: usize) -> impl Iterator<Item = V> {
        self.drain(at..)
    }
}

impl<V> Payloads for Vec<V> {
    type Item = V;

    fn put(&mut self, at: usize, payload: V) {
        make_room(self, self.len() + 1);
        self.insert(at, payload);
    }

    fn take(&mut self, at: usize) -> V {
        let payload = self.remove(at);
        if self.len() <= FEW {
            self.shrink_to(FEW);
        }
        payload
    }

    fn take_from(&mut self, at: usize) -> impl Iterator<Item = V> {
        self.drain(at..)
    }
}
