//! Calls beside what a program could do in their place.

use std::ops::Range;
use std::time::{Duration, Instant};

use zipseg::{Entry, Handle};
use zipseg_benches::churn::handles;
use zipseg_benches::indexes::{self, SEED, Tree, zipseg_item};
use zipseg_benches::{Harness, Runner, Shape, Table, Workload, judged, nanoseconds, timed};

struct Comparer<'a> {
    harness: &'a mut Harness,
    table: Table,
}

impl Comparer<'_> {
    fn compare(&mut self, labels: [&str; 2], target: Option<f64>, runners: [Runner; 2]) {
        let times = self.harness.race(labels[0], runners.into());
        let (ours, ratio) = (times.of("ours"), times.of("other") / times.of("ours"));
        let target_text = target.map(|target| target.to_string()).unwrap_or_default();
        let cells = [
            nanoseconds(ours),
            target_text,
            judged(ratio, target.is_none_or(|it| ratio >= it)),
        ];
        self.table.push(&labels, cells);
    }
}

pub fn run(harness: &mut Harness) -> Table {
    let workload = &Workload::generate(Shape::Short, harness.size());
    let table = Table::new(&["Ours", "Against"], ["Our time", "Target", "Ratio"]);
    let mut comparer = Comparer { harness, table };
    fits(&mut comparer, workload.spans.len() as i64);
    bulk_edits(&mut comparer, workload);
    in_place(&mut comparer, workload);
    first_questions(&mut comparer, workload);
    comparer.table
}

fn always<'a>(name: &'static str, mut ask: impl FnMut() -> i64 + 'a) -> Runner<'a> {
    Runner::asking(name, &[()], 1, move |()| ask())
}

/// Every search fails, as the walk of the profile shows.
fn fits(comparer: &mut Comparer, size: i64) {
    let teeth = || (0..size).map(|i| (2 * i..2 * i + 1, 1_i32, 0));
    let fresh = || Tree::from_weighted(teeth()).expect("they hold keys");
    let saw = fresh();
    let all = || 0..2 * size - 1;
    let walk = || {
        let rooms = saw.profile(all()).filter(|step| step.sum == 0);
        rooms
            .filter(|room| room.interval.length() > Some(1))
            .count() as i64
    };
    let first_time = |search: fn(&Tree, Range<i64>) -> Option<i64>| {
        let run = move |count| {
            let trees = (0..count).map(|_| fresh());
            trees.map(|tree| timed(|| search(&tree, all()))).sum()
        };
        Runner::new("ours", vec![search(&fresh(), all()).map_or(0, |_| 1)], run)
    };
    let first = first_time(|saw, all| saw.first_fit(all, 2, 0));
    let last = first_time(|saw, all| saw.last_slot(all, 2, 1, 1));
    let again = always("ours", || saw.first_fit(all(), 2, 0).map_or(0, |_| 1));
    let wide = |key: i64| (key as u128) << 100;
    let wide_teeth = teeth().map(|(it, weight, id)| (wide(it.start)..wide(it.end), weight, id));
    let wide_saw = zipseg::Tree::from_weighted(wide_teeth).expect("they hold keys");
    let wide_again = always("ours", || {
        let found = wide_saw.first_fit(0..wide(all().end), wide(2), 0);
        found.map_or(0, |_| 1)
    });
    for (label, ours) in [
        ("The first `first_fit` that fails", first),
        ("The first `last_slot` that fails", last),
        ("That `first_fit` again", again),
        ("That `first_fit` again, with `u128` keys", wide_again),
    ] {
        comparer.compare(
            [label, "a walk of `profile`"],
            Some(0.67),
            [ours, always("other", walk)],
        );
    }

    let turn = |i: i64| (i..i + 1, [[1_i32, 0], [0, 1]][i as usize % 2], 0);
    let turns = Tree::from_weighted((0..size).map(turn)).expect("they hold keys");
    let keys = || size / 2..size / 2 + 40;
    let ours = always("ours", || {
        turns.first_fit(keys(), 2, [0, 0]).map_or(0, |_| 1)
    });
    let walk = always("other", || {
        turns.profile(keys()).filter(|it| it.sum == [0, 0]).count() as i64
    });
    let labels = [
        "A short `first_fit` on two resources",
        "a walk of `profile`",
    ];
    comparer.compare(labels, Some(0.67), [ours, walk]);
}

/// Times `edit` on a tree of its own each time. The sum of the payloads is the answer.
fn on_fresh<'a>(
    name: &'static str,
    fresh: impl Fn() -> Tree + 'a,
    edit: impl Fn(&mut Tree) + 'a,
) -> Runner<'a> {
    let once = move || {
        let mut tree = fresh();
        let time = timed(|| edit(&mut tree));
        (
            tree.iter().map(|entry| i64::from(*entry.value())).sum(),
            time,
        )
    };
    Runner::new(name, vec![once().0], move |count| {
        (0..count).map(|_| once().1).sum()
    })
}

fn bulk_edits(comparer: &mut Comparer, workload: &Workload) {
    type Keep<'a> = &'a dyn Fn(&Entry<'_, i64, u32, i32>) -> bool;
    let (tree, edge) = (
        indexes::zipseg(&workload.spans),
        90 * workload.spans.len() as i64,
    );
    // Both sides work on a clone, so neither frees the old nodes.
    let fresh = || tree.clone();
    let rebuild = |tree: &mut Tree, keep: Keep| {
        let rest = tree
            .iter()
            .filter(keep)
            .map(|it| (it.interval(), it.weight(), *it.value()));
        *tree = Tree::from_weighted_with_seed(SEED, rest).expect("they hold keys");
    };
    let against = "iterating, and building the rest";
    let ours = on_fresh("ours", fresh, |tree| tree.retain(|it| it.value() % 10 == 0));
    let other = on_fresh("other", fresh, |tree| {
        rebuild(tree, &|it| it.value() % 10 == 0)
    });
    comparer.compare(["`retain` a tenth", against], Some(1.0), [ours, other]);
    let ours = on_fresh("ours", fresh, |tree| _ = tree.remove_overlapping(..edge));
    let other = on_fresh("other", fresh, |tree| {
        rebuild(tree, &|it| !it.interval().overlaps(..edge))
    });
    comparer.compare(
        ["`remove_overlapping` nine tenths", against],
        Some(1.0),
        [ours, other],
    );

    let batch = || {
        workload
            .spares
            .iter()
            .take(workload.spans.len())
            .map(zipseg_item)
    };
    let start = || indexes::zipseg(&workload.spans[..100]);
    let ours = on_fresh("ours", start, |tree| drop(tree.try_extend(batch())));
    let other = on_fresh("other", start, |tree| {
        let all = workload.spans[..100].iter().map(zipseg_item).chain(batch());
        *tree = Tree::from_weighted_with_seed(SEED, all).expect("they hold keys");
    });
    comparer.compare(
        ["`try_extend` a small tree by a million", "a bulk build"],
        None,
        [ours, other],
    );
}

/// Each side gives interval after interval a new weight or payload.
fn in_place(comparer: &mut Comparer, workload: &Workload) {
    let runner = |name, change: fn(&mut Tree, &mut Handle<i64>, u32)| {
        let mut tree = indexes::zipseg(&workload.spans);
        let (mut handles, mut turns) = (handles(&tree), (0..workload.spans.len()).cycle());
        change(&mut tree, &mut handles[0], 7);
        let changed = tree.get(handles[0]).expect("the handle is good");
        let answers = vec![changed.weight().into(), (*changed.value()).into()];
        Runner::new(name, answers, move |count| {
            let turns = turns.by_ref().take(count as usize);
            timed(|| {
                turns.for_each(|turn| change(&mut tree, &mut handles[turn], turn as u32 % 100))
            })
        })
    };
    let ours = runner("ours", |tree, handle, new| {
        *tree.get_mut(*handle).expect("it is held") = new
    });
    let other = runner("other", |tree, handle, new| {
        let weight = zipseg_benches::weight_of(tree.remove(*handle).expect("it is held"));
        *handle = tree
            .insert_weighted(handle.interval(), weight, new)
            .expect("it holds keys");
    });
    comparer.compare(
        ["`get_mut`", "`remove` and `insert`"],
        Some(1.0),
        [ours, other],
    );
    let ours = runner("ours", |tree, handle, new| {
        _ = tree.set_weight(*handle, new as i32)
    });
    let other = runner("other", |tree, handle, new| {
        let value = tree.remove(*handle).expect("it is held");
        *handle = tree
            .insert_weighted(handle.interval(), new as i32, value)
            .expect("it holds keys");
    });
    comparer.compare(
        ["`set_weight`", "`remove` and `insert`"],
        Some(1.0),
        [ours, other],
    );
}

/// The longest stalls that summaries on demand can cause.
fn first_questions(comparer: &mut Comparer, workload: &Workload) {
    /// Gives the time to make a tree, and then that of the first question.
    type Trial<'a> = &'a dyn Fn() -> [Duration; 2];
    let after_build = |ask: fn(&Tree) -> i64| {
        let start = Instant::now();
        let tree = indexes::zipseg(&workload.spans);
        [start.elapsed(), timed(|| ask(&tree))]
    };
    let tree = indexes::zipseg(&workload.spans);
    let after_commit = || {
        let (mut writer, reader) = zipseg::shared(tree.clone());
        let commit = timed(|| {
            let mut tx = writer.begin();
            for span in &workload.spares[..4_096] {
                tx.insert_weighted(span.range(), 1, 0)
                    .expect("spans hold keys");
            }
            tx.commit()
        });
        [commit, timed(|| reader.read(|tree| tree.max_sum()))]
    };
    let trials: [([&str; 2], Trial); 3] = [
        (
            ["The first `max_sum` after a bulk build", "that build"],
            &|| after_build(Tree::max_sum),
        ),
        (
            ["The first `sum_overlapping(..)` after one", "that build"],
            &|| after_build(|it| it.sum_overlapping(..)),
        ),
        (
            [
                "The first `max_sum` after a commit of 4,096 inserts",
                "that transaction",
            ],
            &after_commit,
        ),
    ];
    for (labels, trial) in trials {
        // The clock leaves out most of a trial, so criterion would repeat it far too often.
        let [other, ours] = [0, 1].map(|part| {
            let times = (0..comparer.harness.rounds()).map(|_| trial()[part].as_nanos() as f64);
            zipseg_benches::median(times.collect())
        });
        comparer.table.push(
            &labels,
            [nanoseconds(ours), String::new(), judged(other / ours, true)],
        );
    }
}
