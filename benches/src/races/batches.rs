//! Races of batches. The peer gets its points sorted by radix, as ours are.

use std::rc::Rc;

use super::reading::Entrant;
use crate::indexes::{self, SuperIntervals, Tree, pool};
use crate::{Harness, Runner, Times, Workload};

/// Sorts the points, asks about each, and puts the answers back in order.
struct Sorted<'a>(Rc<SuperIntervals>, &'a Workload);

impl<'a> Entrant<'a> for Sorted<'a> {
    fn runner(
        &self,
        name: &'static str,
        mut ask: impl FnMut(&SuperIntervals, i32) -> i64 + 'a,
    ) -> Runner<'a> {
        let map = Rc::clone(&self.0);
        Runner::batch(name, self.1, move |points| {
            let mut placed: Vec<_> = points.iter().map(|&at| at as i32).zip(0_u32..).collect();
            radsort::sort_by_key(&mut placed, |&(at, _)| at);
            let mut answers = vec![0; points.len()];
            for (at, place) in placed {
                answers[place as usize] = ask(&map, at) as usize;
            }
            answers
        })
    }
}

/// Handing a job to the pool is no part of a batch, so the clock runs inside the pool.
fn ours<'a>(
    (name, threads): (&'static str, usize),
    workload: &'a Workload,
    ask: fn(&Tree, &[i64]) -> Vec<usize>,
) -> Runner<'a> {
    let (tree, pool) = (indexes::zipseg(&workload.spans), pool(threads));
    Runner::timing_batch(name, workload, move |points| {
        pool.install(|| {
            let start = std::time::Instant::now();
            (ask(&tree, points), start.elapsed())
        })
    })
}

fn peer(workload: &Workload) -> Sorted<'_> {
    Sorted(indexes::superintervals(&workload.spans).into(), workload)
}

pub(super) fn par_count_at(harness: &mut Harness, title: &str, workload: &Workload) -> Times {
    let mut runners = peer(workload).counts();
    runners.push(ours(("1 thread", 1), workload, Tree::par_count_at));
    harness.race(title, runners)
}

pub(super) fn par_stab(harness: &mut Harness, title: &str, workload: &Workload) -> Times {
    let ask = |tree: &Tree, points: &[i64]| {
        tree.par_stab(points, |_, hits| {
            hits.map(|hit| *hit.value() as usize).sum()
        })
    };
    let mut runners = peer(workload).searches();
    runners.extend([("1 thread", 1), ("2 threads", 2)].map(|threads| ours(threads, workload, ask)));
    harness.race(title, runners)
}
