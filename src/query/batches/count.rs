//! Many counts or sums at once. Rayon shares out the work. A thread takes a dense share in order, and
//! a sparse one in groups that go down in lockstep, so that it waits for their cache misses together.

use std::ops::RangeBounds;

use arrayvec::ArrayVec;

use super::count_sorted::{count_in_order, descend_in_order};
use super::key_order::{FEWEST_SORTED, share_of_a_job};
use super::share::in_jobs;
use crate::query::counting::{AtPoint, Count, Descent, Passed, Sum};
use crate::tree::keys::{AnyKey, At, Convert, Form, Lent, Ref};
use crate::tree::{Block, CACHED_INTERVALS, Lanes, Node, Probe, Tree, with_lanes};
use crate::vocabulary::{Cut, Point, Weight, bounds, is_valid};

/// How many search paths go down together.
pub(super) const GROUP: usize = 16;

/// How many counts make a job that is worth handing to another thread.
pub(super) const JOB: usize = 64 * GROUP;

impl<K: AnyKey, V: Send + Sync, W: Weight> Tree<K, V, W> {
    /// [`count_at`](Self::count_at) for each point, on the current rayon pool.
    /// [Hold no lock](crate#rayon) across this call.
    pub fn par_count_at(&self, points: &[Ref<'_, K>]) -> Vec<usize> {
        self.at_points(points, 0, Count::new)
    }

    /// [`sum_at`](Self::sum_at) for each point, on the current rayon pool.
    /// [Hold no lock](crate#rayon) across this call.
    pub fn par_sum_at(&self, points: &[Ref<'_, K>]) -> Vec<W::Sum> {
        self.at_points(points, W::zero_sum(), Sum::new)
    }

    /// [`count_overlapping`](Self::count_overlapping) for each range, on the current rayon pool.
    /// [Hold no lock](crate#rayon) across this call.
    pub fn par_count_overlapping<'q, R: RangeBounds<Ref<'q, K>> + Sync>(
        &self,
        ranges: &[R],
    ) -> Vec<usize> {
        let (job, dense_root) = self.plan_batch(ranges, |range| {
            Cut::lower(range.start_bound().map(|&key| K::point(key)))
        });
        in_jobs(ranges, job, |ranges| {
            let mut counts = vec![0; ranges.len()];
            let around = |range| Passed::around(K::asked(range));
            let places = match dense_root {
                Some(root) => count_in_order(root, ranges.iter().map(around), &mut counts),
                None => (0..ranges.len()).collect(),
            };
            for places in places.chunks(GROUP) {
                let pairs: ArrayVec<_, GROUP> =
                    places.iter().map(|&place| around(&ranges[place])).collect();
                let [started, ended] =
                    [0, 1].map(|side| self.descend_together(pairs.iter().map(|pair| pair[side])));
                for (i, &place) in places.iter().enumerate() {
                    counts[place] = started[i].borders - ended[i].borders;
                }
            }
            counts
        })
    }

    fn at_points<'q, D: AtPoint<K, W, Point = Lent<'q, K>>>(
        &self,
        points: &[Ref<'q, K>],
        blank: D::Answer,
        start: impl Fn(D::Point) -> D + Sync,
    ) -> Vec<D::Answer> {
        let (job, dense_root) = self.plan_batch(points, |&point| Cut::Before(K::point(point)));
        in_jobs(points, job, |points| {
            let (points, mut answers) = (K::Form::points(points), vec![blank; points.len()]);
            if let Some(root) = dense_root {
                descend_in_order(root, &points, &start, &mut answers);
                return answers;
            }
            for (points, answers) in points.chunks(GROUP).zip(answers.chunks_mut(GROUP)) {
                let descents = self.descend_together(points.iter().map(|&point| start(point)));
                (answers.iter_mut().zip(&descents)).for_each(|(slot, it)| *slot = it.answer());
            }
            answers
        })
    }

    /// How many queries make a job, and the root if those are so many that order pays: that is, if
    /// neighbours in order share their lowest block.
    fn plan_batch<Q, P: Point>(
        &self,
        queries: &[Q],
        start: impl Fn(&Q) -> Cut<P>,
    ) -> (usize, Option<&Block<K, V, W>>) {
        let share = share_of_a_job(queries.len(), self.len(), queries.len() <= JOB);
        match self.root() {
            Some(Node::Block(root)) if share >= FEWEST_SORTED.max(self.len() / 128) => {
                // Queries that rise already are as dense in small jobs, which stay in the cache.
                let rise = queries.iter().step_by(JOB / 4).is_sorted_by_key(start);
                (if rise { share.min(4 * JOB) } else { share }, Some(root))
            }
            _ => (JOB, None),
        }
    }

    #[inline]
    pub(super) fn descend_together<D: Descent<K, W>>(
        &self,
        descents: impl Iterator<Item = D>,
    ) -> ArrayVec<D, GROUP> {
        let mut descents: ArrayVec<D, GROUP> = descents.collect();
        match self.root() {
            Some(Node::Block(root)) => with_lanes!(lanes => {
                let fork = match bounds_of_points(&descents) {
                    Some(bounds) => descend_as_one(lanes, root, bounds, &mut descents),
                    None => root,
                };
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

/// The lowest and highest probe, if all are points, as those of most ranges are too.
#[inline]
fn bounds_of_points<K: AnyKey, W: Weight, D: Descent<K, W>>(
    descents: &[D],
) -> Option<[D::Point; 2]> {
    let mut are_points = true;
    let points = descents.iter().filter_map(|descent| {
        let point = descent.probe().as_point().filter(|&point| is_valid(point));
        are_points &= point.is_some();
        point
    });
    bounds(points).filter(|_| are_points)
}

/// All probes take the edge that their bounds agree on. Returns where those part.
#[inline(always)]
fn descend_as_one<'a, K: AnyKey, V, W: Weight>(
    lanes: impl Lanes,
    mut block: &'a Block<K, V, W>,
    [low, high]: [impl At<K>; 2],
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
fn descend_in_lockstep<K: AnyKey, V, W: Weight>(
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
