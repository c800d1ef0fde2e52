//! Races of single queries. A runner that lists adds up the payloads of its hits.

use std::rc::Rc;

use coitrees::{GenericInterval, IntervalTree};
use zipseg::Key;

use crate::indexes::{self, SEED, SuperIntervals, iset_payloads, zipseg_payloads};
use crate::{Harness, Runner, Times, Workload};

/// Makes a runner of one way to ask superintervals. Being generic, it inlines the call.
pub(super) trait Entrant<'a> {
    fn runner(
        &self,
        name: &'static str,
        ask: impl FnMut(&SuperIntervals, i32) -> i64 + 'a,
    ) -> Runner<'a>;

    fn counts(&self) -> Vec<Runner<'a>> {
        vec![
            self.runner("superintervals", |map, at| map.count(at, at) as i64),
            self.runner("superintervals linear", |map, at| {
                map.count_linear(at, at) as i64
            }),
            self.runner("superintervals large", |map, at| {
                map.count_large(at, at) as i64
            }),
        ]
    }

    fn searches(&self) -> Vec<Runner<'a>> {
        vec![
            self.buffered("superintervals", |map, at, found| {
                map.search_values(at, at, found)
            }),
            self.buffered("superintervals large", |map, at, found| {
                map.search_values_large(at, at, found)
            }),
            self.buffered("superintervals stabbed", |map, at, found| {
                map.search_stabbed(at, found)
            }),
            self.runner("superintervals iter", |map, at| {
                map.search_values_iter(at, at)
                    .map(|&id| i64::from(id))
                    .sum()
            }),
        ]
    }

    /// For a search that fills a buffer, which is reused.
    fn buffered(
        &self,
        name: &'static str,
        search: impl Fn(&SuperIntervals, i32, &mut Vec<u32>) + 'a,
    ) -> Runner<'a> {
        let mut found = Vec::new();
        self.runner(name, move |map, at| {
            found.clear();
            search(map, at, &mut found);
            found.iter().map(|&id| i64::from(id)).sum()
        })
    }
}

/// Asks about one point at a time.
struct Singly<'a>(Rc<SuperIntervals>, &'a Workload);

impl<'a> Singly<'a> {
    fn new(workload: &'a Workload) -> Self {
        Self(indexes::superintervals(&workload.spans).into(), workload)
    }
}

impl<'a> Entrant<'a> for Singly<'a> {
    fn runner(
        &self,
        name: &'static str,
        mut ask: impl FnMut(&SuperIntervals, i32) -> i64 + 'a,
    ) -> Runner<'a> {
        let map = Rc::clone(&self.0);
        Runner::query(name, self.1, move |at| ask(&map, at as i32))
    }
}

/// The runners of each library that can count, zipseg first.
pub fn counters(workload: &Workload) -> Vec<Runner<'_>> {
    let spans = &workload.spans;
    let (tree, lapper) = (indexes::zipseg(spans), indexes::lapper(spans));
    let coitree = indexes::coitree(spans);
    let mut runners = vec![
        Runner::query("zipseg", workload, move |at| tree.count_at(at) as i64),
        Runner::query("rust-lapper", workload, move |at| {
            lapper.count(at, at + 1) as i64
        }),
        Runner::query("coitrees", workload, move |at| {
            coitree.query_count(at as i32, at as i32) as i64
        }),
    ];
    runners.extend(Singly::new(workload).counts());
    runners
}

/// The runners of each library that has payloads, zipseg first.
pub fn listers(workload: &Workload) -> Vec<Runner<'_>> {
    let spans = &workload.spans;
    let (tree, lapper) = (indexes::zipseg(spans), indexes::lapper(spans));
    let (coitree, iset) = (indexes::coitree(spans), indexes::iset(spans));
    let mut runners = vec![
        Runner::query("zipseg", workload, move |at| zipseg_payloads(&tree, at)),
        Runner::query("rust-lapper", workload, move |at| {
            lapper.find(at, at + 1).map(|hit| i64::from(hit.val)).sum()
        }),
        Runner::query("coitrees", workload, move |at| {
            let mut total = 0;
            coitree.query(at as i32, at as i32, |hit| {
                total += i64::from(*GenericInterval::<u32>::metadata(hit));
            });
            total
        }),
        Runner::query("iset", workload, move |at| iset_payloads(&iset, at)),
    ];
    runners.extend(Singly::new(workload).searches());
    runners
}

pub(super) fn count_at(harness: &mut Harness, title: &str, workload: &Workload) -> Times {
    harness.race(title, counters(workload))
}

pub(super) fn stab(harness: &mut Harness, title: &str, workload: &Workload) -> Times {
    let (tree, mut runners) = (indexes::zipseg(&workload.spans), listers(workload));
    runners.push(Runner::query("for loop", workload, move |at| {
        let mut total = 0;
        for hit in tree.stab(at) {
            total += i64::from(*hit.value());
        }
        total
    }));
    harness.race(title, runners)
}

/// A key is 1.001 seconds, so that both the seconds and the nanoseconds of times vary.
pub(super) fn time_keys(harness: &mut Harness, title: &str, workload: &Workload) -> Times {
    fn counter<'a, K: Key>(
        name: &'static str,
        workload: &Workload,
        key: fn(i64) -> K,
        points: &'a mut Vec<K>,
    ) -> Runner<'a> {
        let items = workload
            .spans
            .iter()
            .map(|it| (key(it.start)..key(it.end), it.weight, it.id));
        let tree = zipseg::Tree::from_weighted_with_seed(SEED, items).expect("spans hold keys");
        points.extend(workload.points.iter().map(|&at| key(at)));
        Runner::asking(name, points, workload.checked_len(), move |at| {
            tree.count_at(at) as i64
        })
    }
    let jiff = |key| jiff::Timestamp::from_millisecond(1_001 * key).expect("it is in range");
    let chrono =
        |key| chrono::DateTime::from_timestamp_millis(1_001 * key).expect("it is in range");
    let mut points = <(Vec<_>, Vec<_>, Vec<_>)>::default();
    let runners = vec![
        counter("i64", workload, |key| key, &mut points.0),
        counter("jiff", workload, jiff, &mut points.1),
        counter("chrono", workload, chrono, &mut points.2),
    ];
    harness.race(title, runners)
}
