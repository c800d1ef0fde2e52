//! The writer frees the garbage, not the readers. This allocator counts for each thread, and so
//! needs a test binary of its own.

use std::sync::atomic::{AtomicU64, Ordering};
use std::thread;

use zipseg::{Snapshot, Tree};

const COMMITS: u64 = 10_000;

fn bytes_freed_by(work: impl FnOnce()) -> f64 {
    let counts = allocation_counter::measure(work);
    counts.bytes_total as f64 - counts.bytes_current as f64
}

/// Three readers repeat `ask` inside `read`, beside a writer that commits every edit.
fn assert_readers_free_under_two_percent(ask: fn(&Snapshot<u64>)) {
    let intervals = (0..50_000).map(|start| (start..start + 10, ()));
    let (mut writer, reader) = zipseg::shared(Tree::from_intervals(intervals).unwrap());
    let newest_read = AtomicU64::new(0);

    let read_to_the_end = || {
        while newest_read.load(Ordering::Relaxed) < COMMITS {
            reader.read(|snapshot| {
                newest_read.fetch_max(snapshot.version(), Ordering::Relaxed);
                ask(snapshot);
            });
        }
    };
    let write = || {
        let mut rng = fastrand::Rng::with_seed(1);
        for _ in 0..COMMITS {
            let mut tx = writer.begin();
            tx.insert(rng.u64(..50_000).., ()).unwrap();
            let version = tx.commit();
            // Keeps the readers close behind, however the threads are scheduled.
            while newest_read.load(Ordering::Relaxed) + 100 < version {
                thread::yield_now();
            }
        }
    };

    let (by_writer, by_readers) = thread::scope(|scope| {
        let readers = [(); 3].map(|()| scope.spawn(|| bytes_freed_by(read_to_the_end)));
        let by_writer = bytes_freed_by(write);
        let by_readers = readers.map(|reader| reader.join().unwrap());
        (by_writer, by_readers.iter().sum::<f64>())
    });
    let percent = 100.0 * by_readers / (by_readers + by_writer);
    println!("readers freed {percent:.3}% of the bytes");
    assert!(percent < 2.0);
}

#[test]
fn short_reads_leave_the_freeing_to_the_writer() {
    assert_readers_free_under_two_percent(|tree| {
        std::hint::black_box(tree.count_at(tree.version()));
    });
}

#[test]
fn reads_that_span_commits_leave_the_freeing_to_the_writer() {
    assert_readers_free_under_two_percent(|tree| {
        thread::yield_now();
        std::hint::black_box(tree.iter().take(2_000).count());
    });
}

#[test]
fn commits_copy_into_the_nodes_that_they_free() {
    let intervals = (0..50_000).map(|start| (10 * start..10 * start + 80, ()));
    let (mut writer, _reader) = zipseg::shared(Tree::<u64>::from_intervals(intervals).unwrap());
    let mut rng = fastrand::Rng::with_seed(1);
    let mut commit = |_| {
        let mut tx = writer.begin();
        let handle = tx.next_after(rng.u64(..490_000)).unwrap().handle();
        tx.move_to(handle, handle.interval()).unwrap();
        tx.commit();
    };
    (0..2_000).for_each(&mut commit);
    let allocations = allocation_counter::measure(|| (0..1_000).for_each(commit)).count_total;
    assert!(
        allocations < 500,
        "{allocations} allocations in 1,000 commits"
    );
}

#[test]
fn small_trees_are_small() {
    let mut tree = Tree::<i64, u32, i32>::new();
    let bytes = |tree| bytes_freed_by(|| drop(tree));
    assert_eq!(bytes(tree.clone()), 0.0);
    let handles = Vec::from_iter((0..500).map(|i| tree.insert_weighted(i..i + 9, 1, 0).unwrap()));
    handles[4..]
        .iter()
        .for_each(|&handle| _ = tree.remove(handle));
    assert!((1.0..=512.0).contains(&bytes(tree)));
}
