//! Races of edits. Each is timed for the mean of a removal and an insert, or for one move.

use std::cell::RefCell;
use std::time::Duration;

use zipseg::{Snapshot, Writer};
use zipseg_study::SegmentTree;

use crate::churn::Churn;
use crate::editable::{Editable, SpanWeight};
use crate::indexes::{self, ImTree, Iset, RedBlack, Tree, zipseg_payloads};
use crate::{Harness, Runner, Times, Workload, weight_of};

pub fn ours<W: SpanWeight>(name: &'static str, workload: &Workload) -> Runner<'static> {
    let churn = Churn::<Tree<W>>::in_place(workload);
    churn
        .runner(name, workload, Churn::replace, W::probe)
        .per(2)
}

pub fn iset(workload: &Workload) -> Runner<'static> {
    let probe = |map: &Iset, at| {
        map.values_overlap(at)
            .map(|&id| i64::from(weight_of(id)))
            .sum()
    };
    let churn = Churn::by_value(indexes::iset(&workload.spans), workload);
    churn.runner("iset", workload, Churn::replace, probe).per(2)
}

pub fn red_black(workload: &Workload) -> Runner<'static> {
    let churn = Churn::red_black(workload);
    churn
        .runner("red-black", workload, Churn::replace, RedBlack::sum_at)
        .per(2)
}

pub fn our_commits(workload: &Workload) -> Runner<'static> {
    let workload = &workload.without_duplicates();
    let count = |writer: &Writer<_, _, _>, at| writer.snapshot().count_at(at) as i64;
    Churn::committing(workload)
        .runner("zipseg", workload, Churn::replace, count)
        .per(2)
}

pub fn im_interval_tree(workload: &Workload) -> Runner<'static> {
    let workload = &workload.without_duplicates();
    let count = |tree: &ImTree, at| tree.query_point(&at).count() as i64;
    let churn = Churn::by_value(indexes::im_tree(&workload.spans), workload);
    churn
        .runner("im_interval_tree", workload, Churn::replace, count)
        .per(2)
}

pub(super) fn churn(harness: &mut Harness, title: &str, workload: &Workload) -> Times {
    let runners = vec![
        iset(workload),
        red_black(workload),
        ours::<i32>("zipseg", workload),
        ours::<i64>("i64", workload),
        ours::<f64>("f64", workload),
    ];
    harness.race(title, runners)
}

pub(super) fn move_to(harness: &mut Harness, title: &str, workload: &Workload) -> Times {
    let runners = vec![
        Churn::<Tree>::in_place(workload).runner("zipseg", workload, Churn::relocate, Tree::sum_at),
        Churn::red_black(workload).runner("red-black", workload, Churn::relocate, RedBlack::sum_at),
    ];
    harness.race(title, runners)
}

pub(super) fn commit(harness: &mut Harness, title: &str, workload: &Workload) -> Times {
    harness.race(
        title,
        vec![our_commits(workload), im_interval_tree(workload)],
    )
}

pub(super) fn beside_a_writer(harness: &mut Harness, title: &str, workload: &Workload) -> Times {
    type Version = Snapshot<i64, u32, i32>;
    // Where the intervals drift, the questions follow them.
    let moved = |tree: &Version, at: i64| at + tree.version() as i64 / 2 * workload.drift;
    let stab = |tree: &Version, at| zipseg_payloads(tree, moved(tree, at));
    let peak = |tree: &Version, at| {
        tree.max_sum_in(moved(tree, at / 2)..=moved(tree, at))
            .unwrap_or(0)
    };

    let writer = RefCell::new(Churn::committing(workload));
    let reader = writer.borrow().index.reader();
    let stab = |name| Runner::query(name, workload, |at| reader.read(|tree| stab(tree, at)));
    let peak = |name| Runner::query(name, workload, |at| reader.read(|tree| peak(tree, at)));
    // A busy thread that shares nothing shows what the machine alone takes from the reader.
    let stranger = RefCell::new(Churn::<Tree>::in_place(workload));
    let stabs = vec![
        stab("stab alone"),
        disturbed(stab("stab beside"), &writer),
        disturbed(stab("stab apart"), &stranger),
    ];
    let stabs = harness.race(&format!("{title}/stab"), stabs);
    let peaks = vec![peak("peak alone"), disturbed(peak("peak beside"), &writer)];
    stabs.and(harness.race(&format!("{title}/peak"), peaks))
}

/// The same runner, timed while `writer` edits as fast as it can.
fn disturbed<'a, T: Editable<Ticket: Send> + Send>(
    mut runner: Runner<'a>,
    writer: &'a RefCell<Churn<T>>,
) -> Runner<'a> {
    Runner::new(runner.name, runner.answers, move |iterations| {
        let read = || (runner.run)(iterations);
        writer.borrow_mut().beside(Duration::ZERO, read).0
    })
}
