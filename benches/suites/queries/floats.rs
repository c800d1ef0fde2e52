//! What exact float sums cost beside integer sums.

use zipseg_benches::churn::{Churn, SpanWeight};
use zipseg_benches::indexes::{self, SEED, Tree};
use zipseg_benches::{Runner, Span};

use crate::{Bench, Ratio};

pub const ROWS: &[&str] = &["floats"];

/// Floats may take four times as long.
const TARGET: f64 = 0.25;

pub fn against_integers(bench: &mut Bench) -> Vec<Ratio> {
    if !bench.harness.wants("floats") {
        return Vec::new();
    }
    let workload = bench.workload;
    let item = |span: &Span| (span.range(), f64::of(span), span.id);
    let floats = Tree::from_weighted_with_seed(SEED, workload.spans.iter().map(item));
    let floats = floats.expect("the weights are finite");
    let integers = indexes::zipseg(&workload.spans);
    // The float weights are hundredths of the integer ones.
    let float_sum = |tree: &Tree<f64>, at| (tree.sum_at(at) * 100.0 + 0.5) as i64;
    let integer_sum = |tree: &Tree, at| tree.sum_at(at);

    let mut race = |title, labels, runners: Vec<Runner>| {
        let times = bench.harness.race(title, runners);
        Ratio {
            labels,
            target: TARGET,
            ours: times.of("f64"),
            other: times.of("i32"),
        }
    };
    let runners = vec![
        Runner::query("f64", workload, |at| float_sum(&floats, at)),
        Runner::query("i32", workload, |at| integer_sum(&integers, at)),
    ];
    let sums = race(
        "floats/sum_at",
        ["`sum_at`, `f64` weights", "`i32` weights"],
        runners,
    );

    let floats = Churn::in_place(floats, workload);
    let integers = Churn::in_place(integers, workload);
    let runners = vec![
        (floats.runner("f64", workload, Churn::replace, float_sum)).per(2),
        (integers.runner("i32", workload, Churn::replace, integer_sum)).per(2),
    ];
    let labels = ["insert and remove, `f64` weights", "`i32` weights"];
    vec![sums, race("floats/edit", labels, runners)]
}
