//! A brute-force model of `Tree`: a plain list of intervals, and answers found key by key.
//!
//! It knows a sorted list of keys, and names a key by its index there. For a small type the list
//! holds every key. For a large one it must hold each end in use, the keys next to it, and the
//! lowest and highest key. The keys left out then behave like their neighbours in the list.
//!
//! This file needs only `std`, so that the fuzz targets can include it.

use std::cmp::Ordering;
use std::ops::Bound::{Excluded, Included, Unbounded};
use std::ops::{Bound, Range, RangeBounds};
use std::sync::Arc;

pub type Ends<K> = (Bound<K>, Bound<K>);

/// The indices of consecutive keys.
pub type Span = Range<usize>;

/// A weight or a sum. Components that are not in use stay zero.
pub type Load = [i128; 3];

#[derive(Clone, Debug)]
pub struct Item<K> {
    pub id: u32,
    pub ends: Ends<K>,
    pub load: Load,
    pub span: Span,
}

/// Why a range is no interval.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Refusal {
    Empty,
    Inverted,
}

#[derive(Clone)]
pub struct Oracle<K> {
    keys: Arc<[K]>,
    items: Vec<Item<K>>,
    counts: Vec<usize>,
    sums: Vec<Load>,
}

impl<K: Copy + PartialOrd> Oracle<K> {
    pub fn new(keys: impl IntoIterator<Item = K>) -> Self {
        let keys: Arc<[K]> = keys.into_iter().collect();
        assert!(keys.is_sorted_by(|a, b| a < b), "keys must ascend");
        Self {
            items: Vec::new(),
            counts: vec![0; keys.len()],
            sums: vec![[0; 3]; keys.len()],
            keys,
        }
    }

    pub fn keys(&self) -> &[K] {
        &self.keys
    }

    /// The intervals by lower end, and equal lower ends in order of insertion.
    pub fn items(&self) -> &[Item<K>] {
        &self.items
    }

    /// The keys in `range`.
    pub fn span(&self, range: &impl RangeBounds<K>) -> Span {
        let from_lower = (range.start_bound(), Unbounded);
        let up_to_upper = (Unbounded, range.end_bound());
        let start = self.keys.partition_point(|key| !from_lower.contains(key));
        let end = self.keys.partition_point(|key| up_to_upper.contains(key));
        start..end.max(start)
    }

    pub fn refusal(&self, ends: Ends<K>) -> Option<Refusal> {
        match ends {
            (Included(lower) | Excluded(lower), Included(upper) | Excluded(upper))
                if lower > upper =>
            {
                Some(Refusal::Inverted)
            }
            _ => self.span(&ends).is_empty().then_some(Refusal::Empty),
        }
    }

    pub fn insert(&mut self, ends: Ends<K>, load: Load, id: u32) -> Result<(), Refusal> {
        if let Some(refusal) = self.refusal(ends) {
            return Err(refusal);
        }
        let span = self.span(&ends);
        for key in span.clone() {
            self.counts[key] += 1;
            self.sums[key] = std::array::from_fn(|part| self.sums[key][part] + load[part]);
        }
        let place = self
            .items
            .partition_point(|item| compare_lower(item.ends.0, ends.0).is_le());
        let item = Item {
            id,
            ends,
            load,
            span,
        };
        self.items.insert(place, item);
        Ok(())
    }

    pub fn remove(&mut self, id: u32) -> Option<Item<K>> {
        let place = self.items.iter().position(|item| item.id == id)?;
        let item = self.items.remove(place);
        for key in item.span.clone() {
            self.counts[key] -= 1;
            self.sums[key] = std::array::from_fn(|part| self.sums[key][part] - item.load[part]);
        }
        Some(item)
    }

    /// Returns the old load.
    pub fn set_load(&mut self, id: u32, load: Load) -> Load {
        let item = self.items.iter_mut().find(|item| item.id == id).unwrap();
        let old = std::mem::replace(&mut item.load, load);
        for sum in &mut self.sums[item.span.clone()] {
            *sum = std::array::from_fn(|part| sum[part] - old[part] + load[part]);
        }
        old
    }

    pub fn count_at(&self, key: usize) -> usize {
        self.counts[key]
    }

    pub fn sum_at(&self, key: usize) -> Load {
        self.sums[key]
    }

    pub fn overlapping(&self, span: Span) -> impl Iterator<Item = &Item<K>> {
        self.items
            .iter()
            .filter(move |item| item.span.start.max(span.start) < item.span.end.min(span.end))
    }

    /// The highest or lowest sum by component, as `pick` chooses.
    pub fn extreme(&self, span: Span, pick: fn(i128, i128) -> i128) -> Option<Load> {
        span.map(|key| self.sums[key])
            .reduce(|a, b| std::array::from_fn(|part| pick(a[part], b[part])))
    }

    pub fn profile(&self, span: Span) -> Vec<(Span, Load)> {
        stretches(span, |key| self.sums[key])
    }

    /// The first stretch of the profile with the extreme sum, for scalar weights.
    pub fn first_extreme(&self, span: Span, pick: fn(i128, i128) -> i128) -> Option<(Span, Load)> {
        let extreme = self.extreme(span.clone(), pick)?;
        let mut profile = self.profile(span).into_iter();
        profile.find(|(_, sum)| *sum == extreme)
    }

    pub fn covered(&self, span: Span) -> Vec<Span> {
        stretches_where(span, |key| self.counts[key] > 0)
    }

    pub fn gaps(&self, span: Span) -> Vec<Span> {
        stretches_where(span, |key| self.counts[key] == 0)
    }

    pub fn next_after(&self, key: usize) -> Option<&Item<K>> {
        self.items.iter().find(|item| item.span.start > key)
    }

    /// Every right answer: the intervals wholly below `key` that end last.
    pub fn last_before(&self, key: usize) -> Vec<&Item<K>> {
        let below = || self.items.iter().filter(|item| item.span.end <= key);
        let last = below().map(|item| item.span.end).max();
        below().filter(|item| Some(item.span.end) == last).collect()
    }

    /// Every right answer. Here and below, `places[key]` is the number of keys of the type
    /// that lie below `key`.
    pub fn nearest(&self, key: usize, places: &[u128]) -> Vec<&Item<K>> {
        if self.counts[key] > 0 {
            return self.overlapping(key..key + 1).collect();
        }
        let below = self.last_before(key);
        let down = below
            .first()
            .map(|item| places[key] - places[item.span.end - 1]);
        match self.next_after(key) {
            Some(above)
                if down.is_none_or(|down| places[above.span.start] - places[key] < down) =>
            {
                vec![above]
            }
            _ => below,
        }
    }

    /// The number of covered keys in `range`, unless a covered part is unbounded.
    pub fn covered_len(&self, range: Ends<K>, places: &[u128]) -> Option<u128> {
        let span = self.span(&range);
        let endless = self.overlapping(span.clone()).any(|item| {
            matches!((range.0, item.ends.0), (Unbounded, Unbounded))
                || matches!((range.1, item.ends.1), (Unbounded, Unbounded))
        });
        if endless {
            return None;
        }
        self.covered(span).iter().try_fold(0u128, |total, part| {
            let width = places[part.end - 1] - places[part.start];
            total.checked_add(width)?.checked_add(1)
        })
    }

    /// The first `start` that fits.
    pub fn first_fit(
        &self,
        within: Span,
        length: u128,
        limit: Load,
        places: &[u128],
    ) -> Option<usize> {
        let allowed = |key: usize| (0..3).all(|part| self.sums[key][part] <= limit[part]);
        within.clone().find(|&start| {
            places[start].checked_add(length).is_some_and(|end| {
                end.saturating_sub(1) <= places[within.end - 1]
                    && (start..within.end)
                        .take_while(|&key| places[key] < end)
                        .all(allowed)
            })
        })
    }
}

/// Cuts `span` into the longest stretches of equal `value`.
pub fn stretches<T: PartialEq>(span: Span, value: impl Fn(usize) -> T) -> Vec<(Span, T)> {
    let mut found: Vec<(Span, T)> = Vec::new();
    for key in span {
        let here = value(key);
        match found.last_mut() {
            Some((stretch, last)) if *last == here => stretch.end = key + 1,
            _ => found.push((key..key + 1, here)),
        }
    }
    found
}

fn stretches_where(span: Span, holds: impl Fn(usize) -> bool) -> Vec<Span> {
    let all = stretches(span, holds).into_iter();
    all.filter_map(|(stretch, holds)| holds.then_some(stretch))
        .collect()
}

/// Unbounded comes first, then `[4`, `(4`, `[5`.
fn compare_lower<K: PartialOrd>(a: Bound<K>, b: Bound<K>) -> Ordering {
    let place = |end| match end {
        Unbounded => None,
        Included(key) => Some((key, false)),
        Excluded(key) => Some((key, true)),
    };
    place(a).partial_cmp(&place(b)).expect("no end is NaN")
}
