//! The trees themselves.

use std::any::Any;
use std::time::Duration;

use zipseg::{Change, Entry, Error, Reader, Tree, Writer};

use super::interface::{Demand, Found, Index, Items, Lazy, Publisher, Subscriber};
use super::types::{AnyHandle, Ends, Load, Scalar, Sum, Weight, ends_of, range_of};
use crate::values::Value;

#[derive(Clone, Copy)]
pub enum WeightType {
    Int,
    Float,
    Row,
}

/// The trees are compiled in the crate that gives this its `K`.
pub fn empty<K: Scalar>(weights: WeightType) -> Box<dyn Index> {
    match weights {
        WeightType::Int => Box::new(Tree::<K, Value, i64>::new()),
        WeightType::Float => Box::new(Tree::<K, Value, f64>::new()),
        WeightType::Row => Box::new(Tree::<K, Value, Weight>::new()),
    }
}

#[inline(always)]
fn found<K: Scalar, W: Load>(entry: Entry<K, Value, W>) -> Found {
    Found {
        handle: K::wrap(entry.handle()),
        weight: entry.weight().pack(),
        value: entry.value().clone(),
    }
}

fn same_type<K: Scalar, W: Load>(tree: &dyn Index) -> &Tree<K, Value, W> {
    let tree = (tree as &dyn Any).downcast_ref();
    tree.expect("both trees have the same layout")
}

fn keys<K: Scalar>(points: &[i64]) -> Vec<K> {
    points.iter().copied().map(K::from_raw).collect()
}

impl<K: Scalar, W: Load> Index for Tree<K, Value, W> {
    fn copy(&self) -> Box<dyn Index> {
        Box::new(self.clone())
    }

    fn built(&self, items: Items) -> Result<Box<dyn Index>, Error> {
        let items =
            items.map(|(ends, weight, value)| (range_of::<K>(ends), W::unpack(weight), value));
        Ok(Box::new(Self::par_from_weighted(items)?))
    }

    fn shared(&self) -> (Box<dyn Publisher>, Box<dyn Subscriber>) {
        let (writer, reader) = zipseg::shared(self.clone());
        (Box::new(writer), Box::new(reader))
    }

    fn insert(&mut self, ends: Ends, weight: Weight, value: Value) -> Result<AnyHandle, Error> {
        self.insert_weighted(range_of::<K>(ends), W::unpack(weight), value)
            .map(K::wrap)
    }

    fn try_extend(&mut self, items: Items) -> Result<(), Error> {
        let items =
            items.map(|(ends, weight, value)| (range_of::<K>(ends), W::unpack(weight), value));
        self.try_extend(items).map(drop)
    }

    fn remove(&mut self, handle: AnyHandle) -> Option<Value> {
        self.remove(K::unwrap(handle)?)
    }

    fn move_to(&mut self, handle: AnyHandle, ends: Ends) -> Option<Result<AnyHandle, Error>> {
        let handle = K::unwrap(handle).filter(|&handle| self.get(handle).is_some())?;
        Some(self.move_to(handle, range_of::<K>(ends)).map(K::wrap))
    }

    fn set_weight(&mut self, handle: AnyHandle, weight: Weight) -> Option<Result<Weight, Error>> {
        let handle = K::unwrap(handle).filter(|&handle| self.get(handle).is_some())?;
        Some(self.set_weight(handle, W::unpack(weight)).map(W::pack))
    }

    fn clear(&mut self) {
        self.clear();
    }

    fn remove_overlapping(&mut self, range: Ends) -> usize {
        self.remove_overlapping(range_of::<K>(range))
    }

    fn remove_before(&mut self, point: i64) -> usize {
        self.remove_before(K::from_raw(point))
    }

    fn len(&self) -> usize {
        self.len()
    }

    fn get(&self, handle: AnyHandle) -> Option<Found> {
        self.get(K::unwrap(handle)?).map(found)
    }

    fn span(&self) -> Option<Ends> {
        self.span().map(ends_of)
    }

    fn page(&self, first: usize, len: usize) -> Vec<Found> {
        self.iter().skip(first).take(len).map(found).collect()
    }

    fn overlapping(&self, range: Ends) -> Vec<Found> {
        // The most for which the allocator takes its quickest way.
        let mut all = Vec::with_capacity(1024 / size_of::<Found>());
        self.overlapping(range_of::<K>(range))
            .for_each(|entry| all.push(found(entry)));
        all
    }

    fn overlapping_ints(&self, range: Ends, values: &mut [[u8; 8]]) -> bool {
        let mut slots = values.iter_mut();
        self.overlapping(range_of::<K>(range)).for_each(|entry| {
            if let Value::Int(int) = entry.value()
                && let Some(slot) = slots.next()
            {
                *slot = int.to_ne_bytes();
            }
        });
        slots.len() == 0
    }

    fn find(&self, range: Ends) -> Vec<Found> {
        self.find(range_of::<K>(range)).map(found).collect()
    }

    fn within(&self, range: Ends) -> Vec<Found> {
        self.within(range_of::<K>(range)).map(found).collect()
    }

    fn containing(&self, range: Ends) -> Vec<Found> {
        self.containing(range_of::<K>(range)).map(found).collect()
    }

    fn changes_since(&self, old: &dyn Index) -> [Vec<Found>; 2] {
        let (mut removed, mut added) = (Vec::new(), Vec::new());
        for change in self.changes_since(same_type(old)) {
            match change {
                Change::Removed(entry) => removed.push(found(entry)),
                Change::Added(entry) => added.push(found(entry)),
            }
        }
        [removed, added]
    }

    fn heaviest_overlapping(&self, range: Ends) -> Option<Found> {
        W::heaviest_overlapping(self, range).map(found)
    }

    fn nearest_to(&self, range: Ends) -> Option<Found> {
        self.nearest_to(range_of::<K>(range)).map(found)
    }

    fn last_before(&self, point: i64) -> Option<Found> {
        self.last_before(K::from_raw(point)).map(found)
    }

    fn next_after(&self, point: i64) -> Option<Found> {
        self.next_after(K::from_raw(point)).map(found)
    }

    fn by_distance(&self, point: i64) -> Lazy<'_, Found> {
        Box::new(self.by_distance(K::from_raw(point)).map(found))
    }

    fn count_at(&self, point: i64) -> usize {
        self.count_at(K::from_raw(point))
    }

    fn sum_at(&self, point: i64) -> Sum {
        W::sum(self.sum_at(K::from_raw(point)))
    }

    fn count_overlapping(&self, range: Ends) -> usize {
        self.count_overlapping(range_of::<K>(range))
    }

    fn sum_overlapping(&self, range: Ends) -> Sum {
        W::sum(self.sum_overlapping(range_of::<K>(range)))
    }

    fn par_count_at(&self, points: &[i64]) -> Vec<usize> {
        self.par_count_at(&keys(points))
    }

    fn par_sum_at(&self, points: &[i64]) -> Vec<Sum> {
        self.par_sum_at(&keys(points))
            .into_iter()
            .map(W::sum)
            .collect()
    }

    fn par_count_overlapping(&self, ranges: &[Ends]) -> Vec<usize> {
        self.par_count_overlapping(
            &ranges
                .iter()
                .copied()
                .map(range_of::<K>)
                .collect::<Vec<_>>(),
        )
    }

    fn extreme_in(&self, range: Ends, is_peak: bool) -> Option<(Ends, Sum)> {
        W::extreme_in(self, range, is_peak).map(|it| (ends_of(it.interval), W::sum(it.sum)))
    }

    fn mean_sum_in(&self, range: Ends) -> Option<f64> {
        W::mean_sum_in(self, range)
    }

    fn profile(&self, range: Ends) -> Vec<(Ends, Sum)> {
        self.profile(range_of::<K>(range))
            .map(|step| (ends_of(step.interval), W::sum(step.sum)))
            .collect()
    }

    fn covered(&self, range: Ends) -> Vec<Ends> {
        self.covered(range_of::<K>(range)).map(ends_of).collect()
    }

    fn covers(&self, range: Ends) -> bool {
        self.covers(range_of::<K>(range))
    }

    fn gaps(&self, range: Ends) -> Vec<Ends> {
        self.gaps(range_of::<K>(range)).map(ends_of).collect()
    }

    fn first_slot(&self, within: Ends, demand: &Demand) -> Option<i64> {
        let (length, weight, capacity) = typed::<K, W>(demand);
        self.first_slot(range_of::<K>(within), length, weight, capacity)
            .map(K::raw)
    }

    fn last_slot(&self, within: Ends, demand: &Demand) -> Option<i64> {
        let (length, weight, capacity) = typed::<K, W>(demand);
        self.last_slot(range_of::<K>(within), length, weight, capacity)
            .map(K::raw)
    }

    fn slots(&self, within: Ends, demand: &Demand) -> Lazy<'_, Ends> {
        let (length, weight, capacity) = typed::<K, W>(demand);
        Box::new(
            self.slots(range_of::<K>(within), length, weight, capacity)
                .map(ends_of),
        )
    }
}

fn typed<K: Scalar, W: Load>(demand: &Demand) -> (K::Length, W, W::Sum) {
    (
        K::length(demand.length),
        W::unpack(demand.weight),
        W::capacity(demand.capacity),
    )
}

impl<K: Scalar, W: Load> Publisher for Writer<K, Value, W> {
    fn latest(&self) -> Box<dyn Index> {
        self.snapshot().tree().copy()
    }

    fn commit(&mut self, tree: &dyn Index) {
        let mut transaction = self.begin();
        *transaction = same_type(tree).clone();
        transaction.commit();
    }
}

impl<K: Scalar, W: Load> Subscriber for Reader<K, Value, W> {
    fn wait_for(&self, version: u64, timeout: Duration) -> Option<(Box<dyn Index>, u64)> {
        self.wait_for(version, timeout)
            .map(|snapshot| (snapshot.tree().copy(), snapshot.version()))
    }
}
