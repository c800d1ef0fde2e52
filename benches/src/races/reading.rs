//! Races of queries.

use std::cell::RefCell;
use std::time::Duration;

use crate::churn::Churn;
use crate::indexes::{self, pool, zipseg_payloads};
use crate::{Harness, Runner, Times, Workload};

pub fn count_at(harness: &mut Harness, title: &str, workload: &Workload) -> Times {
    let (tree, pool) = (indexes::zipseg(&workload.spans), pool(1));
    let map = indexes::superintervals(&workload.spans);
    let mut runners = indexes::counters(workload);
    runners.extend([
        Runner::query("count_linear", workload, move |at| {
            map.count_linear(at as i32, at as i32) as i64
        }),
        Runner::batch("batch", workload, workload.batch_len(), move |points| {
            pool.install(|| tree.par_count_at(points))
        }),
    ]);
    harness.race(title, runners)
}

pub fn stab(harness: &mut Harness, title: &str, workload: &Workload) -> Times {
    let map = indexes::superintervals(&workload.spans);
    let mut runners = indexes::listers(workload);
    runners.extend([
        indexes::buffered("search_stabbed", workload, |map, at, found| {
            map.search_stabbed(at, found);
        }),
        Runner::query("search_values_iter", workload, move |at| {
            let hits = map.search_values_iter(at as i32, at as i32);
            hits.map(|&id| i64::from(id)).sum()
        }),
    ]);
    harness.race(title, runners)
}

pub fn par_stab(harness: &mut Harness, title: &str, workload: &Workload) -> Times {
    let tree = &indexes::zipseg(&workload.spans);
    let on = |name, threads| {
        let pool = pool(threads);
        Runner::batch(name, workload, workload.listing_len(), move |points| {
            pool.install(|| {
                tree.par_stab(points, |_, hits| {
                    hits.map(|hit| *hit.value() as usize).sum()
                })
            })
        })
    };
    let peer = indexes::search_values(workload);
    harness.race(title, vec![on("1 thread", 1), on("2 threads", 2), peer])
}

pub fn beside_a_writer(harness: &mut Harness, title: &str, workload: &Workload) -> Times {
    let writer = Churn::committing(workload);
    let reader = writer.index.reader();
    let writer = RefCell::new(writer);
    let sum_at = |at| reader.read(|snapshot| snapshot.sum_at(at));
    let stab = |at| reader.read(|snapshot| zipseg_payloads(snapshot, at));
    let sums = vec![
        Runner::query("sum_at alone", workload, sum_at),
        disturbed(Runner::query("sum_at beside", workload, sum_at), &writer),
    ];
    let sums = harness.race(&format!("{title}/sum_at"), sums);
    let stabs = vec![
        Runner::query("stab alone", workload, stab),
        disturbed(Runner::query("stab beside", workload, stab), &writer),
    ];
    sums.and(harness.race(&format!("{title}/stab"), stabs))
}

/// The same runner, timed while `writer` commits as fast as it can.
fn disturbed<'a>(
    mut runner: Runner<'a>,
    writer: &'a RefCell<Churn<zipseg::Writer<i64, u32, i32>>>,
) -> Runner<'a> {
    Runner::new(runner.name, runner.answers, move |iterations| {
        let read = || (runner.run)(iterations);
        writer.borrow_mut().beside(Duration::ZERO, read).0
    })
}
