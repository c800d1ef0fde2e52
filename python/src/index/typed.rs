//! The trees themselves.

use std::any::Any;
use std::time::Duration;

use zipseg::{Entry, Error, Reader, Tree, Writer};

use super::interface::{Found, Index, Publisher, Subscriber};
use super::types::{AnyHandle, Ends, Scalar, Sum, ends_of, range_of};
use crate::values::Value;

pub fn empty(has_float_keys: bool, has_float_weights: bool) -> Box<dyn Index> {
    match (has_float_keys, has_float_weights) {
        (false, false) => Box::new(Tree::<i64, Value, i64>::new()),
        (false, true) => Box::new(Tree::<i64, Value, f64>::new()),
        (true, false) => Box::new(Tree::<f64, Value, i64>::new()),
        (true, true) => Box::new(Tree::<f64, Value, f64>::new()),
    }
}

fn found<K: Scalar, W: Scalar>(entry: Entry<K, Value, W>) -> Found {
    Found {
        handle: K::wrap(entry.handle()),
        weight: entry.weight().raw(),
        value: entry.value().clone(),
    }
}

fn keys<K: Scalar>(points: &[i64]) -> Vec<K> {
    points.iter().copied().map(K::from_raw).collect()
}

impl<K: Scalar, W: Scalar> Index for Tree<K, Value, W> {
    fn copy(&self) -> Box<dyn Index> {
        Box::new(self.clone())
    }

    fn built(
        &self,
        items: &mut dyn ExactSizeIterator<Item = (Ends, i64, Value)>,
    ) -> Result<Box<dyn Index>, Error> {
        let items =
            items.map(|(ends, weight, value)| (range_of::<K>(ends), W::from_raw(weight), value));
        Ok(Box::new(Self::par_from_weighted(items)?))
    }

    fn shared(&self) -> (Box<dyn Publisher>, Box<dyn Subscriber>) {
        let (writer, reader) = zipseg::shared(self.clone());
        (Box::new(writer), Box::new(reader))
    }

    fn insert(&mut self, ends: Ends, weight: i64, value: Value) -> Result<AnyHandle, Error> {
        self.insert_weighted(range_of::<K>(ends), W::from_raw(weight), value)
            .map(K::wrap)
    }

    fn remove(&mut self, handle: AnyHandle) -> Option<Value> {
        self.remove(K::unwrap(handle)?)
    }

    fn move_to(&mut self, handle: AnyHandle, ends: Ends) -> Option<Result<AnyHandle, Error>> {
        let handle = K::unwrap(handle).filter(|&handle| self.get(handle).is_some())?;
        Some(self.move_to(handle, range_of::<K>(ends)).map(K::wrap))
    }

    fn len(&self) -> usize {
        self.len()
    }

    fn contains(&self, handle: AnyHandle) -> bool {
        K::unwrap(handle).is_some_and(|handle| self.get(handle).is_some())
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

    fn nearest(&self, point: i64) -> Option<Found> {
        self.nearest(K::from_raw(point)).map(found)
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

    fn peak_in(&self, range: Ends) -> Option<(Ends, Sum)> {
        self.peak_in(range_of::<K>(range))
            .map(|peak| (ends_of(peak.interval), W::sum(peak.sum)))
    }

    fn profile(&self, range: Ends) -> Box<dyn Iterator<Item = (Ends, Sum)> + '_> {
        Box::new(
            self.profile(range_of::<K>(range))
                .map(|step| (ends_of(step.interval), W::sum(step.sum))),
        )
    }

    fn covered(&self, range: Ends) -> Vec<Ends> {
        self.covered(range_of::<K>(range)).map(ends_of).collect()
    }

    fn gaps(&self, range: Ends) -> Vec<Ends> {
        self.gaps(range_of::<K>(range)).map(ends_of).collect()
    }

    fn first_slot(&self, within: Ends, length: u64, weight: i64, capacity: Sum) -> Option<i64> {
        self.first_slot(
            range_of::<K>(within),
            K::length(length),
            W::from_raw(weight),
            W::capacity(capacity)?,
        )
        .map(K::raw)
    }
}

impl<K: Scalar, W: Scalar> Publisher for Writer<K, Value, W> {
    fn latest(&self) -> Box<dyn Index> {
        self.snapshot().tree().copy()
    }

    fn commit(&mut self, tree: &dyn Index) {
        let tree = (tree as &dyn Any).downcast_ref::<Tree<K, Value, W>>();
        let mut transaction = self.begin();
        *transaction = tree.expect("a draft has the types of its writer").clone();
        transaction.commit();
    }
}

impl<K: Scalar, W: Scalar> Subscriber for Reader<K, Value, W> {
    fn wait_for(&self, version: u64, timeout: Duration) -> Option<(Box<dyn Index>, u64)> {
        self.wait_for(version, timeout)
            .map(|snapshot| (snapshot.tree().copy(), snapshot.version()))
    }
}
