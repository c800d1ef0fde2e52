//! The classic segment tree of the paper's preliminaries, built once over elementary intervals.

use std::ops::RangeBounds;

use crate::annotation::{Annotations, Sums, Weight};
use crate::border::{Border, Error, Key};
use crate::union_copy::UnionCopy;

/// A segment tree that cannot change.
///
/// Among the sorted ends, leaf `2i + 1` is the elementary interval `[x_i, x_i]` and leaf `2i` is
/// the open one before it. The tree is implicit: the parent of node `v` is `v / 2`, and the leaves
/// are the second half of the nodes.
pub struct StaticTree<K, A: Annotations> {
    ends: Vec<K>,
    annotations: Vec<A::Set>,
    sets: A,
}

impl<K: Key, A: Annotations> StaticTree<K, A> {
    /// Builds the tree in O(n log n). The intervals are numbered from zero as they come.
    pub fn new<R: RangeBounds<K>>(
        intervals: impl IntoIterator<Item = (R, A::Weight)>,
    ) -> Result<Self, Error> {
        let intervals = intervals
            .into_iter()
            .map(|(range, weight)| Ok((Border::pair(range)?, weight)))
            .collect::<Result<Vec<_>, Error>>()?;
        let count = u32::try_from(intervals.len()).map_err(|_| Error::Full)?;
        let mut ends: Vec<K> = intervals
            .iter()
            .flat_map(|(borders, _)| borders.map(|border| border.key))
            .collect();
        ends.sort_unstable_by(|a, b| a.partial_cmp(b).expect("borders are comparable"));
        ends.dedup();
        ends.shrink_to_fit();

        let mut tree = Self {
            annotations: vec![A::Set::default(); 2 * (2 * ends.len() + 1)],
            ends,
            sets: A::default(),
        };
        for (item, (borders, weight)) in (0..count).zip(intervals) {
            let set = tree.sets.create_item(item, weight);
            tree.annotate(borders, set);
            tree.sets.delete_set(set);
        }
        Ok(tree)
    }

    /// The node of the elementary interval that holds `point`.
    fn leaf(&self, point: K) -> usize {
        let before = self.ends.partition_point(|&end| end < point);
        let is_end = self.ends.get(before) == Some(&point);
        self.annotations.len() / 2 + 2 * before + usize::from(is_end)
    }

    /// Annotates each node that lies within the borders while its parent does not.
    fn annotate(&mut self, borders: [Border<K>; 2], set: A::Set) {
        let [mut first, mut past] =
            borders.map(|at| self.leaf(at.key) + usize::from(!at.kind.precedes_its_key()));
        while first < past {
            if first % 2 == 1 {
                self.sets.add(&mut self.annotations[first], set);
            }
            if past % 2 == 1 {
                self.sets.add(&mut self.annotations[past - 1], set);
            }
            (first, past) = (first.div_ceil(2), past / 2);
        }
    }

    fn search_path(&self, point: K) -> impl Iterator<Item = A::Set> {
        let leaf = self.leaf(point);
        (0..=leaf.ilog2()).map(move |height| self.annotations[leaf >> height])
    }
}

impl<K: Key, W: Weight> StaticTree<K, Sums<W>> {
    /// The total weight of the intervals that cover `point`.
    pub fn sum_at(&self, point: K) -> W::Sum {
        self.search_path(point)
            .fold(W::Sum::default(), |sum, set| sum + set)
    }
}

impl<K: Key> StaticTree<K, UnionCopy> {
    /// Reports the number of each interval that covers `point`, in no particular order.
    pub fn stab(&self, point: K, mut report: impl FnMut(u32)) {
        for set in self.search_path(point) {
            self.sets.for_each(set, &mut report);
        }
    }
}
