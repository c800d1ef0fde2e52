//! What the classes ask of a tree.

use std::any::Any;
use std::time::Duration;

use zipseg::Error;

use super::types::{AnyHandle, Ends, Sum, Weight};
use crate::values::Value;

/// What a tree holds of one interval.
#[derive(Clone)]
pub struct Found {
    pub handle: AnyHandle,
    pub weight: Weight,
    pub value: Value,
}

pub type Items<'a> = &'a mut dyn ExactSizeIterator<Item = (Ends, Weight, Value)>;
pub type Lazy<'a, T> = Box<dyn Iterator<Item = T> + 'a>;

/// What a slot needs.
pub struct Demand {
    /// Raw.
    pub length: u64,
    pub weight: Weight,
    pub capacity: Weight,
}

/// Each method is the tree's own of that name.
#[allow(clippy::len_without_is_empty)]
pub trait Index: Any + Send + Sync {
    fn copy(&self) -> Box<dyn Index>;
    /// Another tree of the same types.
    fn built(&self, items: Items) -> Result<Box<dyn Index>, Error>;
    fn shared(&self) -> (Box<dyn Publisher>, Box<dyn Subscriber>);

    fn insert(&mut self, ends: Ends, weight: Weight, value: Value) -> Result<AnyHandle, Error>;
    fn try_extend(&mut self, items: Items) -> Result<(), Error>;
    fn remove(&mut self, handle: AnyHandle) -> Option<Value>;
    /// `None` if the interval is not there.
    fn move_to(&mut self, handle: AnyHandle, ends: Ends) -> Option<Result<AnyHandle, Error>>;
    /// `None` if the interval is not there.
    fn set_weight(&mut self, handle: AnyHandle, weight: Weight) -> Option<Result<Weight, Error>>;
    fn clear(&mut self);
    fn remove_overlapping(&mut self, range: Ends) -> usize;
    fn remove_before(&mut self, point: i64) -> usize;

    fn len(&self) -> usize;
    fn get(&self, handle: AnyHandle) -> Option<Found>;
    fn span(&self) -> Option<Ends>;
    fn page(&self, first: usize, len: usize) -> Vec<Found>;
    fn overlapping(&self, range: Ends) -> Vec<Found>;
    /// Fills `values` with the values that the range meets, and gives whether all were integers.
    fn overlapping_ints(&self, range: Ends, values: &mut [[u8; 8]]) -> bool;
    fn find(&self, range: Ends) -> Vec<Found>;
    fn within(&self, range: Ends) -> Vec<Found>;
    fn containing(&self, range: Ends) -> Vec<Found>;
    /// What was removed, and what was added. `old` has the same types.
    fn changes_since(&self, old: &dyn Index) -> [Vec<Found>; 2];

    /// Rows of weights have none.
    fn heaviest_overlapping(&self, range: Ends) -> Option<Found>;
    fn nearest_to(&self, range: Ends) -> Option<Found>;
    fn last_before(&self, point: i64) -> Option<Found>;
    fn next_after(&self, point: i64) -> Option<Found>;
    fn by_distance(&self, point: i64) -> Lazy<'_, Found>;

    fn count_at(&self, point: i64) -> usize;
    fn sum_at(&self, point: i64) -> Sum;
    fn count_overlapping(&self, range: Ends) -> usize;
    fn sum_overlapping(&self, range: Ends) -> Sum;
    fn par_count_at(&self, points: &[i64]) -> Vec<usize>;
    fn par_sum_at(&self, points: &[i64]) -> Vec<Sum>;
    fn par_count_overlapping(&self, ranges: &[Ends]) -> Vec<usize>;

    /// `peak_in` or `trough_in`. Rows of weights have neither.
    fn extreme_in(&self, range: Ends, is_peak: bool) -> Option<(Ends, Sum)>;
    /// Rows of weights have none.
    fn mean_sum_in(&self, range: Ends) -> Option<f64>;
    fn profile(&self, range: Ends) -> Vec<(Ends, Sum)>;
    fn covered(&self, range: Ends) -> Vec<Ends>;
    fn covers(&self, range: Ends) -> bool;
    fn gaps(&self, range: Ends) -> Vec<Ends>;

    fn first_slot(&self, within: Ends, demand: &Demand) -> Option<i64>;
    fn last_slot(&self, within: Ends, demand: &Demand) -> Option<i64>;
    fn slots(&self, within: Ends, demand: &Demand) -> Lazy<'_, Ends>;
}

pub trait Publisher: Send {
    fn latest(&self) -> Box<dyn Index>;
    /// `tree` has the types of the tree that was shared.
    fn commit(&mut self, tree: &dyn Index);
}

pub trait Subscriber: Send + Sync {
    fn wait_for(&self, version: u64, timeout: Duration) -> Option<(Box<dyn Index>, u64)>;
}
