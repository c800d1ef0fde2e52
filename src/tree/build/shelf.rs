//! Keeps the shared keys of a bulk build in place, so that it can sort references to them.

use std::cell::OnceCell;

pub(super) struct Shelf<S> {
    slots: Vec<OnceCell<S>>,
    /// A larger one, for when this is full.
    next: OnceCell<Box<Self>>,
}

impl<S> Shelf<S> {
    pub(super) fn new() -> Self {
        Self::with_room(0)
    }

    fn with_room(keys: usize) -> Self {
        Self {
            slots: (0..keys).map(|_| OnceCell::new()).collect(),
            next: OnceCell::new(),
        }
    }

    pub(super) fn first_free(&self) -> FreeSlot<'_, S> {
        FreeSlot {
            shelf: self,
            slot: 0,
        }
    }
}

pub(super) struct FreeSlot<'a, S> {
    shelf: &'a Shelf<S>,
    slot: usize,
}

impl<'a, S> FreeSlot<'a, S> {
    /// Fills it, and moves on to the next.
    pub(super) fn put(&mut self, key: S) -> &'a S {
        if self.slot == self.shelf.slots.len() {
            let larger = || Box::new(Shelf::with_room(2 * self.slot + 64));
            *self = self.shelf.next.get_or_init(larger).first_free();
        }
        self.slot += 1;
        self.shelf.slots[self.slot - 1].get_or_init(|| key)
    }
}
