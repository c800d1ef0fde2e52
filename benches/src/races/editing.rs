//! Races of building and editing.

use std::cell::RefCell;

use rust_lapper::Lapper;

use crate::churn::{Churn, Editable};
use crate::indexes::{self, ImTree, SEED, Tree, iset_payloads, pool, zipseg_payloads};
use crate::{Harness, Runner, Span, Times, Workload, timed};

pub fn build(harness: &mut Harness, title: &str, workload: &Workload) -> Times {
    let on = |name, threads| {
        let pool = pool(threads);
        let build = move |items| {
            let built = pool.install(|| Tree::from_weighted_with_seed(SEED, items));
            built.expect("spans hold keys")
        };
        let count = |tree: &Tree, at| tree.count_at(at);
        builder(name, workload, indexes::zipseg_item, build, count)
    };
    let count = |lapper: &Lapper<i64, u32>, at| lapper.count(at, at + 1);
    let lapper = builder(
        "rust-lapper",
        workload,
        indexes::lapper_item,
        Lapper::new,
        count,
    );
    harness.short_race(title, vec![on("2 threads", 2), lapper, on("1 thread", 1)])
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
    let points = &workload.points[..workload.batch_len()];
    let answers = points.iter().map(|&at| count(&index, at) as i64).collect();
    Runner::new(name, answers, move |builds| {
        let inputs = (0..builds).map(|_| items());
        inputs.map(|items| timed(|| build(items))).sum()
    })
}

/// zipseg and iset, each timed for the mean of a removal and an insert.
pub fn in_place(workload: &Workload) -> Vec<Runner<'static>> {
    let ours = Churn::in_place(indexes::zipseg(&workload.spans), workload);
    let iset = Churn::by_value(indexes::iset(&workload.spans), workload);
    vec![
        (ours.runner("zipseg", workload, Churn::replace, zipseg_payloads)).per(2),
        (iset.runner("iset", workload, Churn::replace, iset_payloads)).per(2),
    ]
}

pub fn edit(harness: &mut Harness, title: &str, workload: &Workload) -> Times {
    harness.race(title, in_place(workload))
}

pub fn im_count(tree: &ImTree, at: i64) -> i64 {
    tree.query_point(&at).count() as i64
}

pub fn commit(harness: &mut Harness, title: &str, workload: &Workload) -> Times {
    let workload = &workload.without_duplicates();
    let mut ours = Churn::committing(workload);
    let mut theirs = Churn::by_value(indexes::im_tree(&workload.spans), workload);
    let steps = workload.checked_len();
    let our_answers = ours.answers(steps, Churn::replace, |writer, at| {
        writer.snapshot().count_at(at) as i64
    });
    let their_answers = theirs.answers(steps, Churn::replace, im_count);
    let (ours, theirs) = (RefCell::new(ours), RefCell::new(theirs));
    let [our_insert, our_remove] = apart(["zipseg insert", "zipseg remove"], our_answers, &ours);
    let [their_insert, their_remove] = apart(["im insert", "im remove"], their_answers, &theirs);
    harness.race(
        title,
        vec![our_insert, their_insert, our_remove, their_remove],
    )
}

/// One runner for the inserts of a churn, and one for its removals.
fn apart<'a, T: Editable>(
    [insert, remove]: [&'static str; 2],
    answers: Vec<i64>,
    churn: &'a RefCell<Churn<T>>,
) -> [Runner<'a>; 2] {
    [
        Runner::new(insert, answers.clone(), |count| {
            churn.borrow_mut().time_apart(count).0
        }),
        Runner::new(remove, answers, |count| {
            churn.borrow_mut().time_apart(count).1
        }),
    ]
}
