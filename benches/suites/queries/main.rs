//! The queries that no peer has, from a hundred thousand intervals to ten million.

mod changes;
mod floats;
mod loads;
mod neighbours;
mod reference;

use std::ops::Range;
use std::process::ExitCode;

use zipseg_benches::indexes::{self, Tree};
use zipseg_benches::{
    Harness, Runner, Table, Workload, nanoseconds, power_of_ten, rounded, verdict,
};

use crate::reference::Reference;

const SIZES: [usize; 3] = [100_000, 1_000_000, 10_000_000];
/// How many answers of each query are checked. Each costs a scan of all intervals.
const CHECKED: usize = 8;
/// The keys in a window, which holds about 20 borders at every size.
const WINDOW: i64 = 1000;

/// One size: a tree, its reference and the questions to ask.
struct Bench<'a> {
    harness: &'a mut Harness,
    workload: &'a Workload,
    tree: &'a Tree,
    reference: &'a Reference<'a>,
    /// The label and the time of each query so far.
    times: Vec<(&'static str, f64)>,
}

impl Bench<'_> {
    /// Checks `ask` against `expect`, and times it. The row is the first name quoted in `label`.
    fn time<Q: Copy>(
        &mut self,
        label: &'static str,
        questions: &[Q],
        mut ask: impl FnMut(Q) -> i64,
        expect: impl Fn(Q) -> i64,
    ) {
        let row = label.split('`').nth(1).expect("a label quotes its query");
        if !self.harness.wants(row) {
            return;
        }
        for &question in questions.iter().take(CHECKED) {
            assert_eq!(ask(question), expect(question), "{label} is wrong");
        }
        let title = format!("queries/{label}/{}", self.workload.spans.len());
        let runner = Runner::asking("zipseg", questions, 1, ask);
        let time = self.harness.short_race(&title, vec![runner]).of("zipseg");
        self.times.push((label, time));
    }
}

/// A line of the table of ratios, at one size.
struct Ratio {
    labels: [&'static str; 2],
    target: f64,
    ours: f64,
    other: f64,
}

fn window(start: i64) -> Range<i64> {
    start..start + WINDOW
}

/// One number for a list, which depends on every item and on their order.
fn digest(items: impl IntoIterator<Item = i64>) -> i64 {
    let mix = |digest: i64, item| digest.wrapping_mul(1_000_003).wrapping_add(item);
    items.into_iter().fold(1, mix)
}

fn main() -> ExitCode {
    let rows = [loads::ROWS, neighbours::ROWS, changes::ROWS, floats::ROWS].concat();
    Harness::main(&rows, |harness| {
        let sizes = harness.sizes(&SIZES);
        let mut columns = Vec::new();
        let mut ratios = Vec::new();
        for &size in &sizes {
            let workload = &Workload::generate(harness.shape(), size);
            let mut bench = Bench {
                harness,
                workload,
                tree: &indexes::zipseg(&workload.spans),
                reference: &Reference::new(&workload.spans),
                times: Vec::new(),
            };
            loads::run(&mut bench);
            neighbours::run(&mut bench);
            changes::run(&mut bench);
            // The targets are set at the usual size.
            if size == bench.harness.size() {
                ratios.extend(changes::against_iterating(&mut bench));
                ratios.extend(floats::against_integers(&mut bench));
            }
            columns.push(bench.times);
        }

        if !columns[0].is_empty() {
            let mut table = Table::new(&["Query"], sizes.into_iter().map(power_of_ten));
            for (row, (label, _)) in columns[0].iter().enumerate() {
                table.push(
                    &[label],
                    columns.iter().map(|times| nanoseconds(times[row].1)),
                );
            }
            harness.publish("queries", &table.to_string())?;
        }
        if !ratios.is_empty() {
            harness.publish("query-targets", &ratio_table(&ratios).to_string())?;
        }
        Ok(())
    })
}

fn ratio_table(ratios: &[Ratio]) -> Table {
    let mut table = Table::new(&["Ours", "Against"], ["Target", "Ours / theirs", "Ratio"]);
    for line in ratios {
        let ratio = line.other / line.ours;
        let cells = [
            line.target.to_string(),
            format!("{} / {}", nanoseconds(line.ours), nanoseconds(line.other)),
            format!("{} {}", rounded(ratio), verdict(ratio >= line.target)),
        ];
        table.push(&line.labels, cells);
    }
    table
}
