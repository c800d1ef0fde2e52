//! Many counts or sums at once. Rayon shares out the work, and each thread walks a group of queries down
//! in lockstep, so that it waits for their cache misses together.

use std::ops::RangeBounds;

use arrayvec::ArrayVec;
use rayon::prelude::*;

use super::count::{CACHED_INTERVALS, Count, Descent, Passed, Sum};
use super::key_order::share_of_a_thread;
use crate::tree::{Block, Lanes, Node, Probe, Tree, with_lanes};
use crate::vocabulary::{Cut, Interval, Key, Weight, bounds, is_valid, sort_with_places};

/// How many search paths go down together.
pub(super) const GROUP: usize = 16;

/// How many counts make a job that is worth handing to another thread.
pub(super) const JOB: usize = 64 * GROUP;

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
            let pairs: ArrayVec<_, GROUP> = ranges
                .iter()
                .map(|range| Passed::around(Interval::asked(range)))
                .collect();
            let [started, ended] =
                [0, 1].map(|side| self.descend_together(pairs.iter().map(|pair| pair[side])));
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
        let descend =
            |points: &[K]| self.descend_together(points.iter().map(|&point| start(point)));
        // A sort pays only if the tree is out of the cache, and neighbouring points share nodes.
        if self.len() < CACHED_INTERVALS || points.len() < self.len() / 32 || points.is_sorted() {
            return in_groups(points, blank, |points, answers| {
                answers
                    .iter_mut()
                    .zip(&descend(points))
                    .for_each(|(slot, it)| *slot = answer(it));
            });
        }
        let (mut answers, share) = (
            vec![blank; points.len()],
            share_of_a_thread(points.len(), false),
        );
        let shares = points.par_chunks(share).zip(answers.par_chunks_mut(share));
        shares.for_each(|(points, answers)| {
            for group in sort_with_places(points).chunks(GROUP) {
                let points: ArrayVec<K, GROUP> = group.iter().map(|&(point, _)| point).collect();
                for (&(_, place), descent) in group.iter().zip(&descend(&points)) {
                    answers[place as usize] = answer(descent);
                }
            }
        });
        answers
    }

    #[inline(always)]
    pub(super) fn descend_together<D: Descent<K, W>>(
        &self,
        descents: impl Iterator<Item = D>,
    ) -> ArrayVec<D, GROUP> {
        let mut descents: ArrayVec<D, GROUP> = descents.collect();
        match self.root() {
            Some(Node::Block(root)) => with_lanes!(lanes => {
                let fork = match bounds_of_points(&descents) { Some(bounds) => descend_as_one(lanes, root, bounds, &mut descents), None => root, };
                descend_in_lockstep(lanes, fork, self.len() >= CACHED_INTERVALS, &mut descents);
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

/// The lowest and highest probe, if all are points, as those of most ranges are too.
#[inline(always)]
fn bounds_of_points<K: Key, W: Weight>(descents: &[impl Descent<K, W>]) -> Option<[K; 2]> {
    let mut are_points = true;
    let points = descents.iter().filter_map(|descent| match descent.probe() {
        Probe::AtMost(Cut::Before(point)) if is_valid(point) => Some(point),
        _ => {
            are_points = false;
            None
        }
    });
    bounds(points).filter(|_| are_points)
}

/// All probes take the edge that their bounds agree on. Returns where those part.
#[inline(always)]
fn descend_as_one<'a, K: Key, V, W: Weight>(
    lanes: impl Lanes,
    mut block: &'a Block<K, V, W>,
    [low, high]: [K; 2],
    descents: &mut [impl Descent<K, W>],
) -> &'a Block<K, V, W> {
    loop {
        let edge = block.edge_at(lanes, Probe::point(low));
        match block.child(edge) {
            Node::Block(child) if edge == block.edge_at(lanes, Probe::point(high)) => {
                descents
                    .iter_mut()
                    .for_each(|descent| descent.collect(block, edge));
                block = child;
            }
            _ => return block,
        }
    }
}

#[inline(always)]
fn descend_in_lockstep<K: Key, V, W: Weight>(
    lanes: impl Lanes,
    root: &Block<K, V, W>,
    is_large: bool,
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
                Node::Block(block) => *node = descent.step(lanes, block, is_large),
            }
        }
    }
}
