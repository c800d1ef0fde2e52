//! Large batches on small trees, beside a plain loop.

use zipseg_benches::indexes::{self, Tree, pool, zipseg_payloads};
use zipseg_benches::{
    Harness, Runner, Shape, Table, Workload, judged, nanoseconds, rounded, timed,
};

const TARGETS: [f64; 2] = [1.3, 1.7];

type Batch = fn(&Tree, &[i64]) -> Vec<usize>;

const CALLS: [(&str, Batch, Batch); 2] = [
    (
        "`par_count_at`",
        |tree, points| points.iter().map(|&point| tree.count_at(point)).collect(),
        |tree, points| tree.par_count_at(points),
    ),
    (
        "`par_stab`",
        |tree, points| {
            points
                .iter()
                .map(|&point| zipseg_payloads(tree, point) as usize)
                .collect()
        },
        |tree, points| {
            tree.par_stab(points, |_, hits| {
                hits.map(|hit| *hit.value() as usize).sum()
            })
        },
    ),
];

pub fn table(harness: &mut Harness) -> Table {
    let figures = [
        "Time for a point",
        "One thread, against the loop",
        "Two threads, against one",
    ];
    let mut table = Table::new(&["Call", "Intervals", "Points"], figures);
    let (one, two, mut rng) = (pool(1), pool(2), fastrand::Rng::with_seed(1));
    let lens: &[usize] = if harness.is_smoke() {
        &[20_000]
    } else {
        &[400_000, 4_000_000]
    };
    for (call, looping, batch) in CALLS {
        for size in harness.sizes(&[1_200, 25_000]) {
            let tree = &indexes::zipseg(&Workload::generate(Shape::Short, size).spans);
            for &len in lens {
                let points = &Vec::from_iter((0..len).map(|_| rng.i64(0..100 * size as i64)));
                let ways = [
                    ("loop", &one, looping),
                    ("one", &one, batch),
                    ("two", &two, batch),
                ];
                let runners = ways.map(|(name, pool, ask)| {
                    let ask = move || pool.install(|| ask(tree, points));
                    let answers = ask().into_iter().map(|answer| answer as i64).collect();
                    Runner::new(name, answers, move |count| {
                        (0..count).map(|_| timed(ask)).sum()
                    })
                    .per(len)
                });
                let times = harness.race(&format!("{call}, {size}, {len}"), runners.into());
                let ratios = [times.ratio("loop", "one"), times.ratio("one", "two")];
                let ratios = ratios
                    .into_iter()
                    .zip(TARGETS)
                    .map(|(ratio, target)| judged(ratio, ratio >= target));
                let figures = [nanoseconds(times.of("one"))].into_iter().chain(ratios);
                table.push(
                    &[call, &rounded(size as f64), &rounded(len as f64)],
                    figures,
                );
            }
        }
    }
    table
}
