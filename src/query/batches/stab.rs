//! Many stabs at once, in the order of their points.

use arrayvec::ArrayVec;

use super::count::{GROUP, JOB};
use super::key_order::{in_key_order, share_of_a_job};
use super::share::in_jobs;
use super::sweep::Sweep;
use crate::query::counting::Descent;
use crate::query::listing::Stab;
use crate::tree::keys::{AnyKey, At, Form, Lent, Ref};
use crate::tree::{Block, CACHED_INTERVALS, Lanes, Node, Probe, RunView, Tree, with_lanes};
use crate::vocabulary::{Weight, is_valid};

/// Listing fewer hits than this is not worth handing to another thread.
const JOB_HITS: usize = 1 << 15;

/// So many points are a small batch, however many hits they have.
const FEW: usize = 8;

/// The most points that are stabbed singly before a sweep is tried again.
const LONGEST_PAUSE: usize = 16 * GROUP;

impl<K: AnyKey, V: Send + Sync, W: Weight> Tree<K, V, W> {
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
    pub fn par_stab<'a, 'q, T: Send>(
        &'a self,
        points: &[Ref<'q, K>],
        each: impl Fn(Ref<'q, K>, Stab<'a, K, V, W, Lent<'q, K>>) -> T + Sync,
    ) -> Vec<T> {
        let each = |point, hits| each(K::Form::shown(point), hits);
        let job = self.stabs_in_a_job(points);
        let is_small = points.len() <= job.max(FEW);
        let share = share_of_a_job(points.len(), self.len(), is_small);
        // Few shares would leave threads idle where the hits are uneven, so those are split once they are sorted.
        let threads = || rayon::current_num_threads();
        let is_split = !is_small && threads() > 1 && points.len() < 4 * threads() * share;
        let job = if is_split { job } else { usize::MAX };
        in_jobs(points, share, |points| {
            in_key_order(&K::Form::points(points), |points| {
                in_jobs(points, job, |points| self.stab_in_turn(points, &each))
            })
        })
    }

    /// Fewer, if a sample of the points shows that each has many hits.
    fn stabs_in_a_job(&self, points: &[Ref<'_, K>]) -> usize {
        const SAMPLES: usize = 4;
        if points.len() <= FEW {
            return FEW;
        }
        let hits = (0..SAMPLES).map(|i| self.count_at(points[points.len() / SAMPLES * i]));
        (JOB_HITS * SAMPLES / (hits.sum::<usize>() + 1)).clamp(1, JOB)
    }

    fn stab_in_turn<'a, Q: At<K>, T>(
        &'a self,
        points: &[Q],
        each: &impl Fn(Q, Stab<'a, K, V, W, Q>) -> T,
    ) -> Vec<T> {
        let mut answers = Vec::with_capacity(points.len());
        let rises =
            points.len() > FEW && points.is_sorted() && points.iter().all(|&point| is_valid(point));
        let mut sweep = match self.root() {
            Some(Node::Block(root)) if rises => Some(Sweep::new(root)),
            _ => None,
        };
        // How many points go without the sweep when it next fails. The first may just end its block.
        let mut pause = if sweep.is_some() { 1 } else { LONGEST_PAUSE };
        while let rest @ [_, ..] = &points[answers.len()..] {
            let (mut found, mut listed) = (ArrayVec::new(), 0);
            if let Some(sweep) = &mut sweep {
                with_lanes!(lanes => sweep.search(lanes, rest, &mut found));
                for (near, &point) in found.iter().zip(rest) {
                    let Some(hits) = sweep.hits(point, near) else {
                        break;
                    };
                    answers.push(each(point, Stab::swept(point, hits)));
                    listed += 1;
                }
            }
            if listed > 0 && listed == found.len() {
                pause = 1;
                continue;
            }
            // A sweep that gave up is not tried again on the points that it had searched for.
            let rest = &rest[listed..rest.len().min(found.len() + pause)];
            for group in rest.chunks(GROUP) {
                if self.len() >= CACHED_INTERVALS {
                    self.descend_together(group.iter().map(|&point| Prefetch(point)));
                }
                answers.extend(
                    group
                        .iter()
                        .map(|&point| each(point, self.stab_point(point))),
                );
            }
            pause = LONGEST_PAUSE.min(4 * pause);
        }
        answers
    }
}

/// Only starts to load the run that a stab will end in.
struct Prefetch<Q>(Q);

impl<K: AnyKey, W: Weight, Q: At<K>> Descent<K, W> for Prefetch<Q> {
    type Point = Q;

    #[inline]
    fn probe(&self) -> Probe<Q> {
        Probe::point(self.0)
    }

    #[inline]
    fn collect<V>(&mut self, _: &Block<K, V, W>, _: usize) {}

    #[inline]
    fn prefetch<V>(&self, run: RunView<'_, K, V, W>) {
        run.prefetch_for_stab();
    }

    #[inline(always)]
    fn finish<V>(&mut self, _: impl Lanes, _: RunView<'_, K, V, W>) {}
}
