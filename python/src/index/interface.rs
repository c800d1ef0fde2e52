//! What the classes ask of a tree.

use std::any::Any;
use std::time::Duration;

use zipseg::Error;

use super::types::{AnyHandle, Ends, Sum};
use crate::values::Value;

/// What a tree holds of one interval.
pub struct Found {
    pub handle: AnyHandle,
    pub weight: i64,
    pub value: Value,
}

/// Each method is the tree's own of that name.
pub trait Index: Any + Send + Sync {
    fn copy(&self) -> Box<dyn Index>;
    /// Another tree of the same types.
    fn built(
        &self,
        items: &mut dyn ExactSizeIterator<Item = (Ends, i64, Value)>,
    ) -> Result<Box<dyn Index>, Error>;
    fn shared(&self) -> (Box<dyn Publisher>, Box<dyn Subscriber>);

    fn insert(&mut self, ends: Ends, weight: i64, value: Value) -> Result<AnyHandle, Error>;
    fn remove(&mut self, handle: AnyHandle) -> Option<Value>;
    /// `None` if the interval is not there.
    fn move_to(&mut self, handle: AnyHandle, ends: Ends) -> Option<Result<AnyHandle, Error>>;

    fn len(&self) -> usize;
    fn contains(&self, handle: AnyHandle) -> bool;
    fn span(&self) -> Option<Ends>;
    fn page(&self, first: usize, len: usize) -> Vec<Found>;
    fn overlapping(&self, range: Ends) -> Vec<Found>;
    /// Fills `values` with the values that the range meets, and gives whether all were integers.
    fn overlapping_ints(&self, range: Ends, values: &mut [[u8; 8]]) -> bool;
    fn nearest(&self, point: i64) -> Option<Found>;

    fn count_at(&self, point: i64) -> usize;
    fn sum_at(&self, point: i64) -> Sum;
    fn count_overlapping(&self, range: Ends) -> usize;
    fn sum_overlapping(&self, range: Ends) -> Sum;
    fn par_count_at(&self, points: &[i64]) -> Vec<usize>;
    fn par_sum_at(&self, points: &[i64]) -> Vec<Sum>;
    fn par_count_overlapping(&self, ranges: &[Ends]) -> Vec<usize>;

    fn peak_in(&self, range: Ends) -> Option<(Ends, Sum)>;
    fn profile(&self, range: Ends) -> Box<dyn Iterator<Item = (Ends, Sum)> + '_>;
    fn covered(&self, range: Ends) -> Vec<Ends>;
    fn gaps(&self, range: Ends) -> Vec<Ends>;
    fn first_slot(&self, within: Ends, length: u64, weight: i64, capacity: Sum) -> Option<i64>;
}

pub trait Publisher: Send {
    fn latest(&self) -> Box<dyn Index>;
    /// `tree` has the types of the tree that was shared.
    fn commit(&mut self, tree: &dyn Index);
}

pub trait Subscriber: Send + Sync {
    fn wait_for(&self, version: u64, timeout: Duration) -> Option<(Box<dyn Index>, u64)>;
}
