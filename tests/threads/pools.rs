//! Reads and rayon, each inside the other, beside a writer that keeps committing.

use std::sync::Mutex;
use std::thread;

use rayon::ThreadPoolBuilder;
use rayon::prelude::*;
use zipseg::{Reader, Snapshot, Tree};

use crate::contract::commit_one;
use crate::watchdog::must_finish;

const COMMITS: u64 = 2_000;

fn expected_count(version: u64, point: u32) -> usize {
    version.saturating_sub(point.into()) as usize
}

fn check_batch(snapshot: &Snapshot<u32>) {
    let points: Vec<u32> = (0..5_000).rev().collect();
    let expected = points
        .iter()
        .map(|&point| expected_count(snapshot.version(), point));
    assert_eq!(snapshot.par_count_at(&points), Vec::from_iter(expected));
}

/// Runs `round` on a pool over and over. The writer commits a hundred times during each.
fn beside_a_writer(round: fn(&Reader<u32>)) {
    must_finish(move || {
        let pool = ThreadPoolBuilder::new().num_threads(4).build().unwrap();
        let (mut writer, reader) = zipseg::shared(Tree::with_seed(1));
        while writer.snapshot().version() < COMMITS {
            thread::scope(|scope| {
                scope.spawn(|| pool.install(|| round(&reader)));
                for _ in 0..100 {
                    commit_one(&mut writer);
                    thread::yield_now();
                }
            });
        }
    });
}

#[test]
fn batches_run_inside_a_read() {
    beside_a_writer(|reader| (0..8).for_each(|_| reader.read(check_batch)));
}

#[test]
fn reads_run_inside_rayon_jobs() {
    beside_a_writer(|reader| {
        (0..5_000).into_par_iter().for_each(|point| {
            let (version, count) = reader.read(|tree| (tree.version(), tree.count_at(point)));
            assert_eq!(count, expected_count(version, point));
        });
    });
}

/// A worker that waits for its batch steals other jobs, so reads nest without the caller's doing.
#[test]
fn batches_run_inside_reads_inside_rayon_jobs() {
    beside_a_writer(|reader| {
        (0..8)
            .into_par_iter()
            .for_each(|_| reader.read(check_batch))
    });
}

/// A job that waited for the pool could take up another that wants the same lock.
#[test]
fn a_job_may_build_in_bulk_while_it_holds_a_lock() {
    must_finish(|| {
        let pool = ThreadPoolBuilder::new().num_threads(4).build().unwrap();
        let writer = Mutex::new(zipseg::shared(Tree::<u32>::new()).0);
        let replace = |round: u32| {
            let mut writer = writer.lock().unwrap();
            let mut tx = writer.begin();
            let starts = (0..20_000_u32).map(|i| i.wrapping_mul(2_654_435_761) >> 8);
            *tx = Tree::from_intervals(starts.map(|start| (start..=start + round, ()))).unwrap();
            tx.commit()
        };
        assert_eq!(
            pool.install(|| (0..64).into_par_iter().map(replace).max()),
            Some(64)
        );
    });
}

#[test]
fn a_build_on_the_pool_gives_the_same_tree() {
    let items = || (0..30_000_u32).map(|i| (i.wrapping_mul(2_654_435_761) >> 20.., ()));
    for threads in [1, 3, 8] {
        let pool = ThreadPoolBuilder::new()
            .num_threads(threads)
            .build()
            .unwrap();
        let tree = pool.install(|| Tree::par_from_intervals(items())).unwrap();
        assert_eq!(tree.validate(), Ok(()));
        assert!(tree == Tree::from_intervals(items()).unwrap());
    }
}

#[test]
fn a_large_unsorted_batch_on_one_thread_gives_each_point_its_own_answer() {
    // Key `k` is covered `k + 1` times.
    let tree = Tree::from_intervals((0..3_000_u32).map(|start| (start..3_000, ()))).unwrap();
    let pool = ThreadPoolBuilder::new().num_threads(1).build().unwrap();
    let rng = &mut fastrand::Rng::with_seed(1);
    for len in [70_000, 300_000] {
        let points = Vec::from_iter((0..len).map(|_| rng.u32(..3_000)));
        let ranges = Vec::from_iter(points.iter().map(|&point| point / 2..=point));
        let answers = pool.install(|| {
            let listed = tree.par_stab(&points, |point, mut hits| {
                point as usize + hits.next().iter().count()
            });
            let overlapping = tree.par_count_overlapping(&ranges);
            [
                tree.par_count_at(&points),
                tree.par_sum_at(&points),
                overlapping,
                listed,
            ]
        });
        let expected = Vec::from_iter(points.iter().map(|&point| point as usize + 1));
        assert_eq!(answers.map(|it| it == expected), [true; 4]);
    }
}
