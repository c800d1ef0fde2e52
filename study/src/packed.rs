//! The library's tree behind the same trait, so that tests and experiments treat it as any other.

use std::ops::RangeBounds;

use zipseg::{ErrorKind, Tree};

use crate::{Error, SegmentTree, Weight};

fn translate(error: zipseg::Error) -> Error {
    match error.kind() {
        ErrorKind::NotFound => Error::NotFound,
        ErrorKind::Full => Error::Full,
        ErrorKind::InvalidWeight => Error::InvalidWeight,
        _ => Error::Empty,
    }
}

impl<K, W> SegmentTree<K, W> for Tree<K, (), W>
where
    K: zipseg::Key,
    W: Weight + zipseg::Weight<Sum = <W as Weight>::Sum>,
{
    type Handle = zipseg::Handle<K>;

    fn with_capacity(_: usize, seed: u64) -> Self {
        Tree::with_seed(seed)
    }

    fn insert(&mut self, range: impl RangeBounds<K>, weight: W) -> Result<Self::Handle, Error> {
        self.insert_weighted(range, weight, ()).map_err(translate)
    }

    fn remove(&mut self, handle: Self::Handle) -> bool {
        Tree::remove(self, handle).is_some()
    }

    fn move_to(
        &mut self,
        handle: Self::Handle,
        range: impl RangeBounds<K>,
    ) -> Result<Self::Handle, Error> {
        Tree::move_to(self, handle, range).map_err(translate)
    }

    fn sum_at(&self, point: K) -> <W as Weight>::Sum {
        Tree::sum_at(self, point)
    }

    fn validate(&self) -> Result<(), String> {
        Tree::validate(self)
    }
}
