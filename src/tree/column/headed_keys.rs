//! A column of shared keys, with their heads inline.

use std::hint::black_box;
use std::ops::Range;

use triomphe::Arc;

use super::heads::Heads;
use super::lanes::Lanes;
use super::slots::Storage;
use super::stored::Stored;
use crate::tree::capacity::WIDTH;
use crate::vocabulary::Point;

#[derive(Debug)]
#[repr(C)]
pub struct HeadedKeys<S> {
    heads: Heads,
    /// Copies of a node share them until they change, since each key has a reference count.
    keys: Arc<[S; WIDTH]>,
}

impl<S: Stored> Storage for HeadedKeys<S> {
    type Item = S;

    fn new(filler: Option<S>) -> Self {
        let filler = filler.expect("a shared key has a stand-in");
        Self {
            heads: Heads::NONE,
            keys: Arc::new(std::array::from_fn(|_| filler.clone())),
        }
    }

    #[inline]
    fn slots(&self) -> &[S] {
        &self.keys[..]
    }

    #[inline]
    fn slots_mut(&mut self) -> &mut [S] {
        if !self.keys.is_unique() {
            // Atomic increments would wait for memory one at a time.
            black_box(
                self.keys
                    .iter()
                    .map(|key| key.point().leading_bytes().len())
                    .sum::<usize>(),
            );
        }
        &mut Arc::make_mut(&mut self.keys)[..]
    }

    fn copy_slots(&mut self, other: &Self) {
        self.heads.take_prefix_from(&other.heads);
        self.heads.values = other.heads.values;
        if !Arc::ptr_eq(&self.keys, &other.keys) {
            self.keys = other.keys.clone();
        }
    }

    #[inline(always)]
    fn insert_slot<L: Lanes>(&mut self, lanes: L, len: usize, at: usize, key: S) {
        let head = self.heads.of(key.point().leading_bytes());
        self.heads.values.insert_slot(lanes, len, at, head);
        let keys = &mut self.slots_mut()[at..=len];
        keys.rotate_right(1);
        keys[0] = key;
    }

    #[inline(always)]
    fn remove_slot<L: Lanes>(&mut self, lanes: L, len: usize, at: usize, filler: S) {
        self.heads.values.remove_slot(lanes, len, at, 0);
        let keys = &mut self.slots_mut()[at..len];
        keys[0] = filler;
        keys.rotate_left(1);
    }

    #[inline]
    fn heads(&self) -> Option<&Heads> {
        Some(&self.heads)
    }

    #[inline]
    fn heads_mut(&mut self) -> Option<(&mut Heads, &[S])> {
        Some((&mut self.heads, &self.keys[..]))
    }

    fn mend_heads(&mut self, slots: Range<usize>) {
        for slot in slots {
            self.heads.values[slot] = self.heads.of(self.keys[slot].point().leading_bytes());
        }
    }
}
