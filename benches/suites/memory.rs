//! Bytes held and bytes copied. The counting allocator would slow every other suite.

use std::alloc::System;
use std::process::ExitCode;

use stats_alloc::{INSTRUMENTED_SYSTEM, Region, StatsAlloc};
use zipseg_benches::churn::{Churn, Editable};
use zipseg_benches::indexes::{self, Tree};
use zipseg_benches::{Harness, Shape, Table, Workload, rounded, verdict};

#[global_allocator]
static ALLOCATOR: &StatsAlloc<System> = &INSTRUMENTED_SYSTEM;

/// How many times a long churn replaces every interval.
const TURNOVERS: usize = 3;
const COPIED_TARGET: Option<f64> = Some(16_000.0);

struct Figure {
    label: String,
    bytes: f64,
    target: Option<f64>,
}

fn main() -> ExitCode {
    Harness::main(&["bulk", "inserts", "churn", "peers"], |harness| {
        // The pool's own memory must not count as the first tree's.
        rayon::broadcast(|_| ());
        let shapes = harness.shapes(&[Shape::Short, Shape::Long]);
        let measure = |&shape| figures(harness, &Workload::generate(shape, harness.size()));
        let columns: Vec<_> = shapes.iter().map(measure).collect();

        let names = shapes.iter().map(|shape| format!("{shape:?}"));
        let mut table = Table::new(&["Bytes"], ["At most".to_owned()].into_iter().chain(names));
        for (row, Figure { label, target, .. }) in columns[0].iter().enumerate() {
            let mut cells = vec![target.map(rounded).unwrap_or_default()];
            cells.extend(columns.iter().map(|column| column[row].cell()));
            table.push(&[label], cells);
        }
        harness.publish("memory", &table.to_string())
    })
}

fn figures(harness: &Harness, workload: &Workload) -> Vec<Figure> {
    let spans = &workload.spans;
    let mut figures = Vec::new();
    let mut held = |label: &str, bytes: usize, target| {
        let bytes = bytes as f64 / spans.len() as f64;
        figures.push(Figure::new(format!("per interval, {label}"), bytes, target));
    };
    let mut copies = Vec::new();
    if harness.wants("bulk") {
        let tree = indexes::zipseg(spans);
        copies.extend(copied("after a bulk build", &tree, workload));
        held("after a bulk build", bytes_held(tree), Some(80.0));
    }
    if harness.wants("inserts") {
        let tree = indexes::zipseg_by_inserts(spans);
        held("after random inserts", bytes_held(tree), Some(110.0));
    }
    if harness.wants("churn") {
        let tree = churned(workload);
        copies.extend(copied("after long churn", &tree, workload));
        held("after long churn", bytes_held(tree), Some(110.0));
    }
    if harness.wants("peers") {
        held("rust-lapper", bytes_held(indexes::lapper(spans)), None);
        held(
            "superintervals",
            bytes_held(indexes::superintervals(spans)),
            None,
        );
        held("coitrees", bytes_held(indexes::coitree(spans)), None);
        held("iset", bytes_held(indexes::iset(spans)), None);
        held(
            "im_interval_tree",
            bytes_held(indexes::im_tree(spans)),
            None,
        );
    }
    figures.extend(copies);
    figures
}

fn churned(workload: &Workload) -> Tree {
    let mut churn = Churn::in_place(indexes::zipseg(&workload.spans), workload);
    (0..TURNOVERS * workload.spans.len()).for_each(|_| churn.replace());
    assert_eq!(churn.index.len(), workload.spans.len());
    churn.index
}

/// What dropping `index` frees, which leaves out all that only its building needed.
fn bytes_held<T>(index: T) -> usize {
    let region = Region::new(ALLOCATOR);
    drop(index);
    let change = region.change();
    assert!(change.bytes_deallocated > 0, "the index is still shared");
    change.bytes_deallocated - change.bytes_allocated
}

/// What one insert allocates, each time in a fresh clone of `tree`.
fn copied(when: &str, tree: &Tree, workload: &Workload) -> [Figure; 3] {
    let insert = |&span| {
        let mut clone = tree.clone();
        let region = Region::new(ALLOCATOR);
        clone.add(span);
        region.change().bytes_allocated
    };
    let mut sizes: Vec<_> = workload.spares.iter().take(100_000).map(insert).collect();
    sizes.sort_unstable();
    let mean = sizes.iter().sum::<usize>() as f64 / sizes.len() as f64;
    let percentile = |rank: usize| sizes[(sizes.len() - 1) * rank / 100] as f64;
    [
        ("mean", mean, COPIED_TARGET),
        ("99th percentile", percentile(99), COPIED_TARGET),
        ("most", percentile(100), None),
    ]
    .map(|(statistic, bytes, target)| {
        Figure::new(
            format!("copied by an insert {when}, {statistic}"),
            bytes,
            target,
        )
    })
}

impl Figure {
    fn new(label: String, bytes: f64, target: Option<f64>) -> Self {
        Self {
            label,
            bytes,
            target,
        }
    }

    fn cell(&self) -> String {
        match self.target {
            Some(most) => format!("{} {}", rounded(self.bytes), verdict(self.bytes <= most)),
            None => rounded(self.bytes),
        }
    }
}
