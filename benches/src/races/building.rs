//! The race of bulk builds.

use rust_lapper::Lapper;

use crate::indexes::{self, SEED, Tree};
use crate::{Harness, Runner, Span, Times, Workload, timed};

pub(super) fn build(harness: &mut Harness, title: &str, workload: &Workload) -> Times {
    let build = |items| Tree::from_weighted_with_seed(SEED, items).expect("spans hold keys");
    let pool = rayon::ThreadPoolBuilder::new()
        .num_threads(2)
        .build()
        .expect("threads start");
    let par_build = |items| {
        pool.install(|| Tree::par_from_weighted(items))
            .expect("spans hold keys")
    };
    let count = |lapper: &Lapper<i64, u32>, at| lapper.count(at, at + 1);
    let runners = vec![
        builder(
            "zipseg",
            workload,
            indexes::zipseg_item,
            build,
            Tree::count_at,
        ),
        builder(
            "2 threads",
            workload,
            indexes::zipseg_item,
            par_build,
            Tree::count_at,
        ),
        builder(
            "rust-lapper",
            workload,
            indexes::lapper_item,
            Lapper::new,
            count,
        ),
    ];
    harness.short_race(title, runners)
}

/// Times `build` alone: its input is ready beforehand, and its result is dropped afterwards.
fn builder<'a, Item: 'a, Index>(
    name: &'static str,
    workload: &'a Workload,
    item: fn(&Span) -> Item,
    build: impl Fn(Vec<Item>) -> Index + 'a,
    count: impl Fn(&Index, i64) -> usize,
) -> Runner<'a> {
    let items = move || workload.spans.iter().map(item).collect::<Vec<_>>();
    let index = build(items());
    let answers = workload.points[..10_000]
        .iter()
        .map(|&at| count(&index, at) as i64)
        .collect();
    Runner::new(name, answers, move |builds| {
        let inputs = (0..builds).map(|_| items());
        inputs.map(|items| timed(|| build(items))).sum()
    })
}
