//! Many counts or sums at once. Rayon shares out the work, and each thread walks a group of queries down
//! in lockstep, so that it waits for their cache misses together.

use std::ops::RangeBounds;

use arrayvec::ArrayVec;
use rayon::prelude::*;

use super::count::{Count, Descent, Passed, Sum};
use super::key_order::in_key_order;
use crate::tree::{Block, Lanes, Node, Tree, with_lanes};
use crate::vocabulary::{Interval, Key, Weight};

/// How many search paths go down together.
pub(super) const GROUP: usize = 16;

/// How many counts make a job that is worth handing to another thread.
pub(super) const JOB: usize = 64 * GROUP;

/// About as many as a processor's caches hold.
pub(super) const CACHED_INTERVALS: usize = 1 << 17;

/// What is known of a group's probes.
#[derive(Clone, Copy)]
pub(super) enum Order {
    Rising,
    Any,
}

impl<K: Key, V: Send + Sync, W: Weight> Tree<K, V, W> {
    /// [`count_at`](Self::count_at) for each point, on the current rayon pool.
    /// [Hold no lock](crate#rayon) across this call.
    pub fn par_count_at(&self, points: &[K]) -> Vec<usize> {
        self.at_points(points, 0, Count::new, Count::answer)
    }

    /// [`sum_at`](Self::sum_at) for each point, on the current rayon pool.
    /// [Hold no lock](crate#rayon) across this call.
    pub fn par_sum_at(&self, points: &[K]) -> Vec<W::Sum> {
        self.at_points(points, W::zero_sum(), Sum::new, Sum::answer)
    }

    /// [`count_overlapping`](Self::count_overlapping) for each range, on the current rayon pool.
    /// [Hold no lock](crate#rayon) across this call.
    pub fn par_count_overlapping<R: RangeBounds<K> + Sync>(&self, ranges: &[R]) -> Vec<usize> {
        in_groups(ranges, 0, |ranges, counts| {
            let pairs = ranges
                .iter()
                .map(|range| Passed::around(Interval::asked(range)));
            let started =
                self.descend_together(pairs.clone().map(|[started, _]| started), Order::Any);
            let ended = self.descend_together(pairs.map(|[_, ended]| ended), Order::Any);
            for (i, count) in counts.iter_mut().enumerate() {
                *count = started[i].borders - ended[i].borders;
            }
        })
    }

    fn at_points<D: Descent<K, W>, T: Copy + Send + Sync>(
        &self,
        points: &[K],
        blank: T,
        start: impl Fn(K) -> D + Sync,
        answer: impl Fn(&D) -> T + Sync,
    ) -> Vec<T> {
        let answer_all = |points: &[K]| {
            in_groups(points, blank, |points, answers| {
                let order = if points.is_sorted() {
                    Order::Rising
                } else {
                    Order::Any
                };
                let descents =
                    self.descend_together(points.iter().map(|&point| start(point)), order);
                for (slot, descent) in answers.iter_mut().zip(&descents) {
                    *slot = answer(descent);
                }
            })
        };
        // A sort pays only if the tree is out of the cache, and neighbouring points share nodes.
        if self.len() >= CACHED_INTERVALS && points.len() >= self.len() / 32 {
            in_key_order(points, points.len() <= JOB, answer_all)
        } else {
            answer_all(points)
        }
    }

    #[inline(always)]
    pub(super) fn descend_together<D: Descent<K, W>>(
        &self,
        descents: impl Iterator<Item = D>,
        order: Order,
    ) -> ArrayVec<D, GROUP> {
        let mut descents: ArrayVec<D, GROUP> = descents.collect();
        match self.root() {
            Some(Node::Block(root)) => with_lanes!(lanes => {
                let fork = match order {
                    Order::Rising => descend_as_one(lanes, root, &mut descents),
                    Order::Any => root,
                };
                descend_in_lockstep(lanes, fork, &mut descents);
            }),
            Some(Node::Run(run)) => {
                return descents
                    .into_iter()
                    .map(|it| it.finish_at_root(run))
                    .collect();
            }
            None => {}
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

/// Rising probes all take the edge that the first and the last agree on. Returns where those part.
#[inline(always)]
fn descend_as_one<'a, K: Key, V, W: Weight>(
    lanes: impl Lanes,
    mut block: &'a Block<K, V, W>,
    descents: &mut [impl Descent<K, W>],
) -> &'a Block<K, V, W> {
    while let [first, .., last] = descents {
        let edge = block.edge_at(lanes, first.probe());
        match block.child(edge) {
            Node::Block(child) if edge == block.edge_at(lanes, last.probe()) => {
                descents
                    .iter_mut()
                    .for_each(|descent| descent.collect(block, edge));
                block = child;
            }
            _ => break,
        }
    }
    block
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
                Node::Block(block) => *node = descent.step(lanes, block),
            }
        }
    }
}
