//! Many stabs at once, in the order of their points.

use arrayvec::ArrayVec;
use rayon::prelude::*;

use super::batch::{GROUP, JOB};
use super::count::{CACHED_INTERVALS, Descent};
use super::key_order::in_key_order;
use super::list::Stab;
use super::sweep::Sweep;
use super::walk::{Point, Walk};
use crate::tree::{Block, Lanes, Node, Probe, RunView, Tree, with_lanes};
use crate::vocabulary::{Key, Weight, is_valid};

/// Listing fewer hits than this is not worth handing to another thread.
const JOB_HITS: usize = 1 << 15;

/// So many points are a small batch, however many hits they have.
const FEW: usize = 8;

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
        let is_small = points.len() <= job.max(FEW);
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
        if points.len() <= FEW {
            return FEW;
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
        let rises = points.len() > FEW && points.is_sorted() && is_valid(points[0]);
        let mut sweep = match self.root() {
            Some(Node::Block(root)) if rises => Some(Sweep::new(root)),
            _ => None,
        };
        let mut failed = false;
        while let rest @ [_, ..] = &points[answers.len()..] {
            let mut found = ArrayVec::new();
            if let Some(sweep) = &mut sweep {
                with_lanes!(lanes => sweep.search(lanes, rest, &mut found));
                answers.extend(found.iter().zip(rest).map(|(near, &point)| {
                    let mut stab = Stab(Walk::new(None, Point(point)));
                    sweep.list(near, &mut stab.0);
                    each(point, stab)
                }));
            }
            if found.is_empty() {
                // A point at the very end of its block must not spoil the sweep for a whole group.
                let is_sparse = sweep.is_none() || std::mem::replace(&mut failed, true);
                let group = &rest[..rest.len().min(if is_sparse { GROUP } else { 1 })];
                if self.len() >= CACHED_INTERVALS {
                    self.descend_together(group.iter().map(|&point| Prefetch(point)));
                }
                answers.extend(group.iter().map(|&point| each(point, self.stab(point))));
            } else {
                failed = false;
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
