//! What must be no slower than in the first release, which kept every extreme up to date.

use std::hint::black_box;
use std::process::ExitCode;

use zipseg_benches::churn::Churn;
use zipseg_benches::editable::Editable;
use zipseg_benches::grid::Target::Always;
use zipseg_benches::grid::{self, Race, Row};
use zipseg_benches::indexes::{self, SEED, Tree, zipseg_item};
use zipseg_benches::{Harness, Runner, Shape, Span, Times, Workload};

struct Released(released::Tree<i64, u32, i32>);

impl Released {
    fn new(workload: &Workload) -> Self {
        let built =
            released::Tree::from_weighted_with_seed(SEED, workload.spans.iter().map(zipseg_item));
        Self(built.expect("spans hold keys"))
    }

    fn churn(workload: &Workload) -> Churn<Self> {
        let tree = Self::new(workload);
        let mut entries = Vec::from_iter(tree.0.iter().map(|it| (*it.value(), it.handle())));
        entries.sort_unstable_by_key(|&(id, _)| id);
        Churn::new(
            tree,
            entries.into_iter().map(|(_, handle)| handle),
            workload,
        )
    }
}

impl Editable for Released {
    type Ticket = released::Handle<i64>;

    fn add(&mut self, span: Span) -> Self::Ticket {
        self.0
            .insert_weighted(span.range(), span.weight, span.id)
            .expect("spans hold keys")
    }

    fn take(&mut self, _: Span, handle: Self::Ticket) {
        black_box(self.0.remove(handle).expect("the handle is live"));
    }
}

/// A race of one question, which is compiled for both trees.
macro_rules! query {
    (|$tree:ident, $at:ident| $answer:expr) => {
        |harness, title, workload| {
            let (ours, Released(theirs)) =
                (indexes::zipseg(&workload.spans), Released::new(workload));
            let runners = vec![
                Runner::query("ours", workload, |$at| {
                    let $tree = &ours;
                    $answer
                }),
                Runner::query("released", workload, |$at| {
                    let $tree = &theirs;
                    $answer
                }),
            ];
            harness.race(title, runners)
        }
    };
}

/// After each step it asks about the new interval, and `back` keys before it.
fn churn_and_ask(harness: &mut Harness, title: &str, workload: &Workload, back: i64) -> Times {
    let range = move |new: Span| new.start - back..new.end;
    let ours = Churn::<Tree>::in_place(workload).runner(
        "ours",
        workload,
        move |churn| {
            churn.replace();
            black_box(churn.index.max_sum_in(range(churn.newest())));
        },
        |tree, at| tree.max_sum_in(at / 2..=at).unwrap_or(0),
    );
    let theirs = Released::churn(workload).runner(
        "released",
        workload,
        move |churn| {
            churn.replace();
            black_box(churn.index.0.max_sum_in(range(churn.newest())));
        },
        |tree, at| tree.0.max_sum_in(at / 2..=at).unwrap_or(0),
    );
    harness.race(title, vec![ours, theirs])
}

const fn row(label: &'static str, target: f64) -> Row {
    Row::new(
        [label, "ours"],
        ["the first release", "released"],
        Always(target),
    )
}

#[rustfmt::skip]
static RACES: &[Race] = &[
    Race { name: "count_at", rows: &[row("`count_at`", 0.95)],
        run: query!(|tree, at| tree.count_at(at) as i64) },
    Race { name: "sum_at", rows: &[row("`sum_at`", 0.95)],
        run: query!(|tree, at| tree.sum_at(at)) },
    Race { name: "stab", rows: &[row("`stab`", 0.95)],
        run: query!(|tree, at| tree.stab(at).map(|hit| i64::from(*hit.value())).sum()) },
    Race { name: "max_sum_in", rows: &[row("`max_sum_in`", 0.95)],
        run: query!(|tree, at| tree.max_sum_in(at / 2..=at).unwrap_or(0)) },
    Race { name: "near", rows: &[row("Remove, insert, and `max_sum_in` the new interval", 1.0)],
        run: |harness, title, workload| churn_and_ask(harness, title, workload, 0) },
    Race { name: "wide", rows: &[row("The same, and over a third of the keys before it", 1.0)],
        run: |harness, title, workload| churn_and_ask(harness, title, workload, 33 * workload.spans.len() as i64) },
];

fn main() -> ExitCode {
    Harness::main(&grid::names(RACES), |harness| {
        harness.take_more_care();
        let shapes = [Shape::Short, Shape::Window, Shape::Paper];
        let columns = grid::columns(harness, &shapes, &[1_000, 30_000, 1_000_000]);
        let table = grid::run(harness, RACES, &columns);
        harness.publish("released", &table)
    })
}
