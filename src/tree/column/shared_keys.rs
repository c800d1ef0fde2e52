//! A column of keys that the copies of a node share until it changes.

use std::hint::black_box;
use std::mem::needs_drop;

use triomphe::Arc;

use super::slots::Storage;
use super::stored::{KeyStorage, Stored};
use crate::tree::capacity::WIDTH;

/// `None` until the first key comes.
#[derive(Debug)]
pub struct SharedKeys<S>(Option<Arc<[S; WIDTH]>>);

impl<S: Stored> KeyStorage for SharedKeys<S> {}

impl<S: Stored> Storage for SharedKeys<S> {
    type Item = S;

    fn new(_: Option<S>) -> Self {
        Self(None)
    }

    #[inline]
    fn slots(&self) -> &[S] {
        self.0.as_ref().map_or(&[], |keys| &keys[..])
    }

    #[inline]
    fn slots_mut(&mut self) -> &mut [S] {
        let Some(keys) = &mut self.0 else {
            return &mut [];
        };
        if needs_drop::<S>() && !keys.is_unique() {
            // Atomic increments would wait for memory one at a time.
            let lens = keys.iter().map(|key| key.kept_bytes().len());
            black_box(lens.sum::<usize>());
        }
        &mut Arc::make_mut(keys)[..]
    }

    #[inline]
    fn grow(&mut self, _: usize, filler: &S) {
        #[cold]
        fn filled<S: Stored>(filler: &S) -> Arc<[S; WIDTH]> {
            let filler = S::stand_in(true).unwrap_or_else(|| filler.clone());
            Arc::new(std::array::from_fn(|_| filler.clone()))
        }
        self.0.get_or_insert_with(|| filled(filler));
    }

    #[inline]
    fn copy_slots(&mut self, other: &Self) {
        if !std::ptr::eq(self.slots(), other.slots()) {
            self.0.clone_from(&other.0);
        }
    }
}
