//! Many counts or sums at once. Rayon shares out the work, and each thread walks a group of queries down
//! in lockstep, so that it waits for their cache misses together.

use std::ops::RangeBounds;

use arrayvec::ArrayVec;
use rayon::prelude::*;

use super::count::{Count, Descent, Passed, Sum};
use crate::tree::{Block, Lanes, Node, Tree, with_lanes};
use crate::vocabulary::{Interval, Key, Weight};

/// How many search paths go down together.
pub(super) const GROUP: usize = 16;

/// How many counts make a job that is worth handing to another thread.
const JOB: usize = 64 * GROUP;

impl<K: Key, V: Send + Sync, W: Weight> Tree<K, V, W> {
    /// [`count_at`](Self::count_at) for each point, on the current rayon pool.
    pub fn par_count_at(&self, points: &[K]) -> Vec<usize> {
        in_groups(points, 0, |points, counts| {
            let descents = self.descend_together(points.iter().map(|&point| Count::new(point)));
            counts
                .iter_mut()
                .zip(&descents)
                .for_each(|(count, found)| *count = found.answer());
        })
    }

    /// [`sum_at`](Self::sum_at) for each point, on the current rayon pool.
    pub fn par_sum_at(&self, points: &[K]) -> Vec<W::Sum> {
        in_groups(points, W::zero_sum(), |points, sums| {
            let descents = self.descend_together(points.iter().map(|&point| Sum::new(point)));
            sums.iter_mut()
                .zip(&descents)
                .for_each(|(sum, found)| *sum = found.answer());
        })
    }

    /// [`count_overlapping`](Self::count_overlapping) for each range, on the current rayon pool.
    pub fn par_count_overlapping<R: RangeBounds<K> + Sync>(&self, ranges: &[R]) -> Vec<usize> {
        in_groups(ranges, 0, |ranges, counts| {
            let pairs = ranges
                .iter()
                .map(|range| Passed::around(Interval::asked(range)));
            let started = self.descend_together(pairs.clone().map(|[started, _]| started));
            let ended = self.descend_together(pairs.map(|[_, ended]| ended));
            for (i, count) in counts.iter_mut().enumerate() {
                *count = started[i].borders - ended[i].borders;
            }
        })
    }

    #[inline(always)]
    fn descend_together<D: Descent<K, W>>(
        &self,
        descents: impl Iterator<Item = D>,
    ) -> ArrayVec<D, GROUP> {
        let mut descents: ArrayVec<D, GROUP> = descents.collect();
        if let Some(root) = self.root() {
            with_lanes!(lanes => descend_in_lockstep(lanes, root, &mut descents));
        }
        descents
    }
}

/// Has `answer` fill in the answers to a group of queries at a time.
fn in_groups<Q: Sync, T: Copy + Send>(
    queries: &[Q],
    blank: T,
    answer: impl Fn(&[Q], &mut [T]) + Sync,
) -> Vec<T> {
    let mut answers = vec![blank; queries.len()];
    let job = |(queries, answers): (&[Q], &mut [T])| {
        queries
            .chunks(GROUP)
            .zip(answers.chunks_mut(GROUP))
            .for_each(|(queries, answers)| answer(queries, answers));
    };
    if queries.len() <= JOB {
        job((queries, &mut answers));
    } else {
        queries
            .par_chunks(JOB)
            .zip(answers.par_chunks_mut(JOB))
            .for_each(job);
    }
    answers
}

#[inline(always)]
fn descend_in_lockstep<K: Key, V, W: Weight>(
    lanes: impl Lanes,
    root: &Block<K, V, W>,
    descents: &mut [impl Descent<K, W>],
) {
    let mut nodes = [Node::Block(root); GROUP];
    let mut is_above_runs = !descents.is_empty();
    while is_above_runs {
        // All runs lie at one depth, so the last round finishes every descent.
        is_above_runs = matches!(nodes[0], Node::Block(_));
        for (descent, node) in descents.iter_mut().zip(&mut nodes) {
            match *node {
                Node::Run(run) => descent.finish(lanes, run),
                Node::Block(block) => {
                    *node = descent.step(lanes, block);
                    match *node {
                        Node::Run(run) => descent.prefetch(run),
                        Node::Block(child) => child.prefetch_for_search(),
                    }
                }
            }
        }
    }
}
