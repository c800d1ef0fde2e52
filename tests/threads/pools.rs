//! Reads and rayon, each inside the other, beside a writer that keeps committing.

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
