//! Memory stays bounded whatever readers do. The allocator counts for the whole process, so the
//! tests take turns.

mod churn;
mod keys;
mod searches;
#[path = "../threads/stalled.rs"]
mod stalled;

use std::alloc::System;
use std::collections::VecDeque;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::thread;

use churn::Churn;
use rayon::prelude::*;
use stalled::StalledRead;
use stats_alloc::{INSTRUMENTED_SYSTEM, StatsAlloc};

#[global_allocator]
static ALLOCATOR: &StatsAlloc<System> = &INSTRUMENTED_SYSTEM;

const KIB: isize = 1 << 10;
const MIB: isize = 1 << 20;
/// Room for the epoch's own records, and for the test harness.
const SLACK: isize = MIB;

fn take_turn() -> MutexGuard<'static, ()> {
    static TURN: Mutex<()> = Mutex::new(());
    TURN.lock().unwrap_or_else(PoisonError::into_inner)
}

fn live_bytes() -> isize {
    let stats = ALLOCATOR.stats();
    stats.bytes_allocated as isize - stats.bytes_deallocated as isize
}

/// The most bytes that were live after any step.
fn peak_bytes(steps: usize, mut step: impl FnMut()) -> isize {
    let live_after_step = |_| {
        step();
        live_bytes()
    };
    (0..steps).map(live_after_step).max().unwrap()
}

/// A churn, and the bytes that it takes.
fn weighed_churn(intervals: usize) -> (Churn, isize) {
    let before = live_bytes();
    let churn = Churn::new(intervals);
    (churn, live_bytes() - before)
}

/// Keeps a version of 100,000 intervals by `hold`, while as many commits copy all of its nodes.
fn assert_holding_costs_one_version<H>(hold: fn(&Churn) -> H, release: fn(H) -> u64) {
    let _turn = take_turn();
    let (mut churn, tree_bytes) = weighed_churn(100_000);
    let held = hold(&churn);
    let peak = peak_bytes(100_000, || churn.commit_moves(1));
    assert_eq!(release(held), 0);
    churn.writer.reclaim();

    let extra = peak - live_bytes();
    assert!(extra < 64 * MIB, "{extra} bytes beyond the tree");
    assert!(
        (tree_bytes / 2..tree_bytes + SLACK).contains(&extra),
        "{extra} bytes were kept for a version of {tree_bytes}"
    );
}

#[test]
fn a_stalled_read_keeps_only_its_own_version() {
    assert_holding_costs_one_version(
        |churn| StalledRead::enter(&churn.reader),
        StalledRead::leave,
    );
}

#[test]
fn a_held_snapshot_keeps_only_its_own_version() {
    assert_holding_costs_one_version(|churn| churn.reader.snapshot(), |held| held.version());
}

/// Each step queues a version, and the epoch, which all trees share, never releases one.
#[test]
fn a_stalled_read_of_another_tree_costs_nothing() {
    let _turn = take_turn();
    let stalled = StalledRead::enter(&Churn::new(10).reader);
    let mut churn = Churn::new(1_000);
    let before = live_bytes();
    let peak = peak_bytes(20_000, || churn.commit_inside_a_read(2));
    stalled.leave();
    assert!(peak - before < SLACK, "grew by {} bytes", peak - before);
}

#[test]
fn large_commits_keep_only_the_versions_being_read() {
    const SLOW_READS: usize = 3;
    let _turn = take_turn();
    let (mut churn, tree_bytes) = weighed_churn(20_000);
    let stalled = StalledRead::enter(&churn.reader);
    let mut slow = VecDeque::new();
    let peak = peak_bytes(40, || {
        if slow.len() == SLOW_READS {
            slow.pop_front().map(StalledRead::leave);
        }
        slow.push_back(StalledRead::enter(&churn.reader));
        churn.commit_moves(2_000);
    });
    for read in slow.into_iter().chain([stalled]) {
        read.leave();
    }
    churn.writer.reclaim();

    let old_versions = (peak - live_bytes()) as f64 / tree_bytes as f64;
    assert!(
        old_versions < (SLOW_READS + 2) as f64,
        "{old_versions} old versions"
    );
}

#[test]
fn after_reclaim_only_the_current_version_remains() {
    let _turn = take_turn();
    let mut churn = Churn::new(10_000);
    let enter_and_commit = |_| {
        let read = StalledRead::enter(&churn.reader);
        churn.commit_moves(1_000);
        read
    };
    let reads: Vec<_> = (0..5).map(enter_and_commit).collect();
    let versions: Vec<_> = reads.into_iter().map(StalledRead::leave).collect();
    assert_eq!(versions, [0, 1, 2, 3, 4]);
    assert!(churn.payloads() > 5 * 10_000);

    churn.writer.reclaim();
    assert_eq!(churn.payloads(), 10_000);
    let (_current, reclaimed) = (churn.writer.snapshot(), live_bytes());
    drop((churn.writer, churn.reader));
    let held = reclaimed - live_bytes();
    assert!(held < 16 * KIB, "the writer held {held} bytes more");
}

/// The nodes that a writer keeps to copy into must not keep a payload.
#[test]
fn commits_leave_no_payload_of_an_old_version() {
    let _turn = take_turn();
    let mut churn = Churn::new(5_000);
    for commit in 0..5_000 {
        churn.commit_moves(1 + commit % 3);
        assert_eq!(churn.payloads(), 5_000, "after commit {commit}");
    }
}

/// In a level of many blocks, a spare one is no block's twin, and may wait for long.
#[test]
fn a_spare_block_keeps_no_payload_in_a_wide_level() {
    let _turn = take_turn();
    let (token, rng) = (Arc::new(()), &mut fastrand::Rng::with_seed(1));
    let items = (0..400_000).map(|start| (start..start + 2, (), Arc::clone(&token)));
    let (mut writer, _) =
        zipseg::shared(zipseg::Tree::<u32, _>::from_weighted_with_seed(1, items).unwrap());
    for round in 0..300 {
        let mut tx = writer.begin();
        for _ in 0..[6, 1, 1, 1][round % 4] {
            let near = 50_000 * rng.u32(1..7) + rng.u32(0..300);
            let handle = tx.next_after(near).unwrap().handle();
            tx.remove(handle).unwrap();
        }
        let len = tx.len();
        tx.commit();
        assert_eq!(Arc::strong_count(&token) - 1, len, "round {round}");
    }
}

#[test]
fn a_tree_that_is_taken_from_a_transaction_keeps_no_removed_payload() {
    let _turn = take_turn();
    let mut churn = Churn::new(10_000);
    (0..50).for_each(|_| churn.commit_moves(1));
    let mut tx = churn.writer.begin();
    let mut tree = std::mem::take(&mut *tx);
    tx.commit();
    let mut handles = Vec::from_iter(tree.iter().map(|entry| entry.handle()));
    fastrand::Rng::with_seed(1).shuffle(&mut handles);
    for handle in &handles[1..] {
        tree.remove(*handle).unwrap();
        assert_eq!(churn.payloads(), tree.len());
    }
}

/// Fails if the later steps need more memory than the first tenth did.
fn assert_no_growth(steps: usize, mut step: impl FnMut(&mut Churn)) {
    let _turn = take_turn();
    let mut churn = Churn::new(1_000);
    let early = peak_bytes(steps / 10, || step(&mut churn));
    let late = peak_bytes(steps - steps / 10, || step(&mut churn));
    assert!(late - early < SLACK, "grew by {} bytes", late - early);
}

/// The writer is idle, so the readers have to clean up after one another.
#[test]
fn ten_thousand_short_lived_readers_leave_nothing_behind() {
    assert_no_growth(2_500, |churn| {
        let readings = [(); 4].map(|()| {
            let reader = churn.reader.clone();
            thread::spawn(move || reader.read(|tree| tree.count_overlapping(..)))
        });
        assert_eq!(readings.map(|reading| reading.join().unwrap()), [1_000; 4]);
    });
}

#[test]
fn a_writer_that_keeps_changing_threads_leaves_nothing_behind() {
    assert_no_growth(2_000, |churn| {
        thread::scope(|scope| scope.spawn(|| churn.commit_inside_a_read(3)).join()).unwrap();
    });
}

#[test]
fn reads_and_batches_on_rayon_leave_nothing_behind() {
    let points: Vec<u32> = (0..2_000).collect();
    assert_no_growth(500, |churn| {
        let reader = churn.reader.clone();
        let batch = |_| drop(reader.read(|tree| tree.par_count_at(&points)));
        rayon::join(
            || (0..4).into_par_iter().for_each(batch),
            || (0..8).for_each(|_| churn.commit_moves(1)),
        );
    });
}

#[test]
fn dropping_everything_leaks_nothing() {
    let _turn = take_turn();
    let life = || {
        let mut churn = Churn::new(100);
        let snapshot = churn.reader.snapshot();
        // Ends with a version in the queue and a grace period under way.
        churn.commit_inside_a_read(2);
        let token = Arc::clone(&churn.token);
        drop((churn, snapshot));
        assert_eq!(Arc::strong_count(&token), 1);
    };
    // The least, since the epoch frees its own records in bursts.
    let least_live_bytes = |lives| (0..lives).map(|_| (life(), live_bytes()).1).min().unwrap();
    let early = least_live_bytes(500);
    (0..10_000).for_each(|_| life());
    let leaked = least_live_bytes(500) - early;
    assert!(leaked < 10_000, "10,000 trees leaked {leaked} bytes");
}
