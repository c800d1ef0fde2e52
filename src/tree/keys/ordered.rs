//! Owned keys of a user's type, as a tree stores and compares them.
//!
//! An edit lets go of keys while the tree is half changed. A key's `Drop` may panic, so it is put
//! off until the edit is over.

use std::any::Any;
use std::cell::RefCell;
use std::fmt;
use std::mem::ManuallyDrop;
use std::sync::Arc;

use super::AnyKey;
use super::shared::shared_by_pointer;
use crate::tree::column::{PointOf, Stored};
use crate::vocabulary::Point;

/// `None` in a slot without a key.
#[derive(Clone, Debug)]
pub struct SharedKey<K: 'static>(Option<Arc<K>>);

#[derive(PartialEq, PartialOrd)]
pub struct Whole<'a, K>(Option<&'a K>);

impl<'a, K> Whole<'a, K> {
    pub(super) fn new(key: &'a K) -> Self {
        Self(Some(key))
    }

    pub(super) fn key(self) -> &'a K {
        self.0.expect("the slot has a key")
    }
}

impl<K> Clone for Whole<'_, K> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<K> Copy for Whole<'_, K> {}

impl<K: fmt::Debug> fmt::Debug for Whole<'_, K> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.map_or(Ok(()), |key| key.fmt(f))
    }
}

impl<K: AnyKey + Ord> Point for Whole<'_, K> {
    const HAS_LEADING_BYTES: bool = true;

    fn leading_bytes(&self) -> &[u8] {
        self.0.map_or(&[], K::leading_bytes)
    }
}

impl<K: AnyKey + Ord> PointOf<SharedKey<K>> for Whole<'_, K> {
    fn lend(&self) -> Whole<'_, K> {
        *self
    }
}

impl<K: AnyKey + Ord> Stored for SharedKey<K> {
    type Point<'a> = Whole<'a, K>;

    shared_by_pointer!();

    fn point(&self) -> Whole<'_, K> {
        Whole(self.0.as_deref())
    }

    #[inline]
    fn kept_bytes(&self) -> &[u8] {
        self.0.as_deref().map_or(&[], K::leading_bytes)
    }

    fn keep(point: Whole<'_, K>) -> Self {
        Self(point.0.cloned().map(Arc::new))
    }

    fn defer_drops() -> impl Sized {
        Edit {
            outer: swap_doomed(Some(Vec::new())),
        }
    }
}

/// During an edit, the keys that it has let go of.
type Doomed = Option<Vec<Box<dyn Any>>>;

thread_local! {
    // It is empty between edits. Without a destructor it also serves edits in those of other locals.
    static DOOMED: ManuallyDrop<RefCell<Doomed>> = const { ManuallyDrop::new(RefCell::new(None)) };
}

fn swap_doomed(new: Doomed) -> Doomed {
    DOOMED.with(|doomed| doomed.replace(new))
}

/// A payload's `Clone` may edit another tree, so edits can nest.
struct Edit {
    outer: Doomed,
}

impl Drop for Edit {
    fn drop(&mut self) {
        drop(swap_doomed(self.outer.take()));
    }
}

impl<K> Drop for SharedKey<K> {
    fn drop(&mut self) {
        let mut key = self.0.take().and_then(Arc::into_inner);
        if key.is_some() {
            DOOMED.with(|doomed| {
                if let Some(doomed) = &mut *doomed.borrow_mut() {
                    doomed.push(Box::new(key.take()));
                }
            });
        }
    }
}
