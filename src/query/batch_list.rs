//! Many stabs at once, in the order of their points.

use super::batch::{CACHED_INTERVALS, GROUP, JOB, Order};
use super::count::Descent;
use super::key_order::in_key_order;
use super::list::Stab;
use super::sweep::Sweep;
use super::walk::{Point, Walk};
use crate::tree::{Block, Lanes, Node, Probe, RunView, Tree, with_lanes};
use crate::vocabulary::{Key, Weight, is_valid};

use rayon::prelude::*;

/// Listing fewer hits than this is not worth handing to another thread.
const JOB_HITS: usize = 1 << 15;

/// A sweep that gave up is tried again after so many points.
const SWEEP_RETRY: usize = 16 * GROUP;

impl<K: Key, V: Send + Sync, W: Weight> Tree<K, V, W> {
    /// Calls `each` with every point and what [`stab`](Self::stab) gives for it, on the current
    /// rayon pool. The calls come in any order, and the results in the order of the points.
    /// [Hold no lock](crate#rayon) across this call.
    ///
    /// ```
    /// let genes = zipseg::Tree::from_intervals([(100..500, "abc"), (400..900, "xyz")])?;
    /// let names = genes.par_stab(&[450, 50], |_, hits| hits.map(|hit| *hit.value()).collect::<Vec<_>>());
    /// assert_eq!(names, [vec!["abc", "xyz"], vec![]]);
    /// # Ok::<(), zipseg::Error>(())
    /// ```
    pub fn par_stab<'a, T: Send>(
        &'a self,
        points: &[K],
        each: impl Fn(K, Stab<'a, K, V, W>) -> T + Sync,
    ) -> Vec<T> {
        let job = self.stabs_in_a_job(points);
        let is_small = points.len() <= job.max(GROUP);
        let stab_all = |points: &[K]| {
            if is_small || rayon::current_num_threads() == 1 {
                return self.stab_in_turn(points, &each);
            }
            let jobs = points
                .par_chunks(job)
                .map(|points| self.stab_in_turn(points, &each));
            let mut answers = Vec::with_capacity(points.len());
            jobs.collect::<Vec<_>>()
                .into_iter()
                .for_each(|part| answers.extend(part));
            answers
        };
        in_key_order(points, is_small, stab_all)
    }

    /// Fewer, if a sample of the points shows that each has many hits.
    fn stabs_in_a_job(&self, points: &[K]) -> usize {
        const SAMPLES: usize = 4;
        if points.len() <= GROUP {
            return GROUP;
        }
        let hits = (0..SAMPLES).map(|i| self.count_at(points[points.len() / SAMPLES * i]));
        (JOB_HITS * SAMPLES / (hits.sum::<usize>() + 1)).clamp(1, JOB)
    }

    fn stab_in_turn<'a, T>(
        &'a self,
        points: &[K],
        each: &impl Fn(K, Stab<'a, K, V, W>) -> T,
    ) -> Vec<T> {
        let mut answers = Vec::with_capacity(points.len());
        let mut sweep = None;
        let mut last = None;
        for (index, group) in points.chunks(GROUP).enumerate() {
            let rises =
                group.is_sorted() && is_valid(group[0]) && last.is_none_or(|last| last <= group[0]);
            last = group.last().copied();
            match self.root() {
                _ if !rises => sweep = None,
                Some(Node::Block(root))
                    if index % (SWEEP_RETRY / GROUP) == 0 && points.len() >= GROUP =>
                {
                    sweep.get_or_insert_with(|| Sweep::new(root));
                }
                _ => {}
            }
            if self.len() >= CACHED_INTERVALS {
                let order = if rises { Order::Rising } else { Order::Any };
                self.descend_together(group.iter().map(|&point| Prefetch(point)), order);
            }
            for &point in group {
                let mut stab = Stab(Walk::new(None, Point(point)));
                let swept = sweep.as_mut().and_then(|sweep| {
                    with_lanes!(lanes => sweep.advance(lanes, point).map(|runs| stab.0.list(runs)))
                });
                if swept.is_none() {
                    (sweep, stab) = (None, self.stab(point));
                }
                answers.push(each(point, stab));
            }
        }
        answers
    }
}

/// Only starts to load the run that a stab will end in.
struct Prefetch<K>(K);

impl<K: Key, W: Weight> Descent<K, W> for Prefetch<K> {
    #[inline(always)]
    fn probe(&self) -> Probe<K> {
        Probe::point(self.0)
    }

    #[inline(always)]
    fn collect<V>(&mut self, _: &Block<K, V, W>, _: usize) {}

    #[inline(always)]
    fn prefetch<V>(&self, run: RunView<'_, K, V, W>) {
        run.prefetch_for_stab();
    }

    #[inline(always)]
    fn finish<V>(&mut self, _: impl Lanes, _: RunView<'_, K, V, W>) {}
}
