//! Bytes held and bytes copied. The counting allocator would slow every other suite.

use std::alloc::System;
use std::process::ExitCode;

use stats_alloc::{INSTRUMENTED_SYSTEM, Region, StatsAlloc};
use zipseg_benches::churn::Churn;
use zipseg_benches::editable::Editable;
use zipseg_benches::indexes::{self, Tree};
use zipseg_benches::{Harness, Shape, Table, Workload, judged};

#[global_allocator]
static ALLOCATOR: &StatsAlloc<System> = &INSTRUMENTED_SYSTEM;

/// How many times a long churn replaces every interval.
const TURNOVERS: usize = 3;
const ANY: f64 = f64::INFINITY;

struct Row {
    name: &'static str,
    label: &'static str,
    /// For short intervals, and for the paper's.
    most: [f64; 2],
    bytes: fn(&Workload) -> f64,
}

#[rustfmt::skip]
const ROWS: &[Row] = &[
    Row { name: "bulk", label: "An interval, after a bulk build", most: [56.0, 100.0], bytes: |it| each(it, indexes::zipseg(&it.spans)) },
    Row { name: "wide", label: "The same, with `i64` weights", most: [ANY; 2], bytes: |it| each(it, Churn::<Tree<i64>>::in_place(it).index) },
    Row { name: "times", label: "The same, with `jiff::Timestamp` keys", most: [ANY; 2], bytes: with_times },
    Row { name: "inserts", label: "An interval, after inserts", most: [80.0, 100.0], bytes: |it| each(it, indexes::zipseg_by_inserts(&it.spans)) },
    Row { name: "churn", label: "An interval, after long churn", most: [80.0, 100.0], bytes: |it| each(it, churned(it)) },
    Row { name: "summaries", label: "More for each, with the summaries for peaks and `within`", most: [ANY; 2], bytes: summaries },
    Row { name: "summaries", label: "More for each, with those for the heaviest", most: [ANY; 2], bytes: stairs },
    Row { name: "small", label: "A tree of one to four intervals, at most", most: [512.0; 2], bytes: small_tree },
    Row { name: "copied", label: "Copied by an insert into a clone", most: [ANY; 2], bytes: copied },
    Row { name: "peers", label: "An interval in superintervals", most: [ANY; 2], bytes: |it| each(it, indexes::superintervals(&it.spans)) },
    Row { name: "peers", label: "An interval in coitrees", most: [ANY; 2], bytes: |it| each(it, indexes::coitree(&it.spans)) },
    Row { name: "peers", label: "An interval in iset", most: [ANY; 2], bytes: |it| each(it, indexes::iset(&it.spans)) },
    Row { name: "peers", label: "An interval in rust-lapper", most: [ANY; 2], bytes: |it| each(it, indexes::lapper(&it.spans)) },
    Row { name: "peers", label: "An interval in im_interval_tree", most: [ANY; 2], bytes: |it| each(it, indexes::im_tree(&it.spans)) },
];

fn main() -> ExitCode {
    Harness::main(
        &Vec::from_iter(ROWS.iter().map(|row| row.name)),
        |harness| {
            let shapes = harness.shapes(&[Shape::Short, Shape::Window, Shape::Paper]);
            let workloads = Vec::from_iter(
                shapes
                    .iter()
                    .map(|&it| Workload::generate(it, harness.size())),
            );
            let names = workloads.iter().map(|workload| workload.name.as_str());
            let mut table = Table::new(&["Bytes", "Target"], names);
            for row in ROWS.iter().filter(|row| harness.wants(row.name)) {
                let target = match row.most {
                    [ANY, _] => String::new(),
                    [short, paper] if short == paper => short.to_string(),
                    [short, paper] => format!("{short}; Paper {paper}"),
                };
                let cells = shapes.iter().zip(&workloads).map(|(&shape, workload)| {
                    let bytes = (row.bytes)(workload);
                    judged(bytes, bytes <= row.most[usize::from(shape == Shape::Paper)])
                });
                table.push(&[row.label, &target], cells);
            }
            harness.publish("memory", &table.to_string())
        },
    )
}

fn churned(workload: &Workload) -> Tree {
    let mut churn = Churn::<Tree>::in_place(workload);
    (0..TURNOVERS * workload.spans.len()).for_each(|_| churn.replace());
    assert_eq!(churn.index.len(), workload.spans.len());
    churn.index
}

fn summaries(workload: &Workload) -> f64 {
    let [plain, asked] = [(); 2].map(|()| indexes::zipseg(&workload.spans));
    assert!(asked.max_sum() <= asked.sum_overlapping(..));
    each(workload, asked) - each(workload, plain)
}

fn stairs(workload: &Workload) -> f64 {
    let [plain, asked] = [(); 2].map(|()| indexes::zipseg(&workload.spans));
    assert!(asked.heaviest_overlapping(..).is_some());
    each(workload, asked) - each(workload, plain)
}

fn with_times(workload: &Workload) -> f64 {
    let time = |key| jiff::Timestamp::from_second(key).expect("it is in range");
    let items = (workload.spans.iter()).map(|it| (time(it.start)..time(it.end), it.weight, it.id));
    each(
        workload,
        zipseg::Tree::from_weighted_with_seed(indexes::SEED, items),
    )
}

fn small_tree(workload: &Workload) -> f64 {
    let builds = [indexes::zipseg, indexes::zipseg_by_inserts];
    let trees = (1..=4).flat_map(|len| builds.map(|build| build(&workload.spans[..len])));
    trees.map(bytes_held).fold(0.0, f64::max)
}

/// The mean of what one insert allocates, each time in a fresh clone.
fn copied(workload: &Workload) -> f64 {
    let (tree, spares) = (indexes::zipseg(&workload.spans), &workload.spares[..1_000]);
    let region = Region::new(ALLOCATOR);
    spares.iter().for_each(|&span| _ = tree.clone().add(span));
    region.change().bytes_allocated as f64 / spares.len() as f64
}

fn each<T>(workload: &Workload, index: T) -> f64 {
    bytes_held(index) / workload.spans.len() as f64
}

/// What dropping `index` frees, which leaves out all that only its building needed.
fn bytes_held<T>(index: T) -> f64 {
    let region = Region::new(ALLOCATOR);
    drop(index);
    let change = region.change();
    assert!(change.bytes_deallocated > 0, "the index is still shared");
    (change.bytes_deallocated - change.bytes_allocated) as f64
}
