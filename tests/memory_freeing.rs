//! The writer frees the garbage, not the readers. This allocator counts for each thread, and so
//! needs a test binary of its own.

use std::sync::mpsc;
use std::thread;

use zipseg::Tree;

fn bytes_freed_by(work: impl FnOnce()) -> f64 {
    let counts = allocation_counter::measure(work);
    counts.bytes_total as f64 - counts.bytes_current as f64
}

/// The share of the bytes that a reader frees, if each of its reads lasts for so many commits and
/// one more follows. The two threads take turns, so the scheduler has no say.
fn share_of_the_reader(commits_in_a_read: usize) -> f64 {
    const READS: usize = 1_000;
    let intervals = (0..50_000_u64).map(|start| (start..start + 10, (), ()));
    let (mut writer, reader) = zipseg::shared(Tree::from_weighted_with_seed(1, intervals).unwrap());
    let [(hand_over, writers_turn), (hand_back, readers_turn)] =
        [(); 2].map(|()| mpsc::sync_channel(0));

    let read = move || {
        let wait_for = |commits| {
            hand_over.send(commits).unwrap();
            readers_turn.recv().unwrap()
        };
        for _ in 0..READS {
            reader.read(|_| wait_for(commits_in_a_read));
            wait_for(1);
        }
    };
    let reading = thread::spawn(|| bytes_freed_by(read));
    let mut rng = fastrand::Rng::with_seed(1);
    let by_writer = bytes_freed_by(|| {
        for commits in writers_turn {
            for _ in 0..commits {
                let mut tx = writer.begin();
                tx.insert(rng.u64(..50_000).., ()).unwrap();
                tx.commit();
            }
            hand_back.send(commits).unwrap();
        }
    });
    let by_reader = reading.join().unwrap();
    by_reader / (by_reader + by_writer)
}

/// One test, since all reads of a process share an epoch.
#[test]
fn reads_leave_the_freeing_to_the_writer_also_if_they_span_commits() {
    for commits in [0, 1, 2, 9] {
        let share = share_of_the_reader(commits);
        assert!(share < 0.02, "reads of {commits} commits freed {share}");
    }
}

#[test]
fn a_plan_that_is_asked_for_slots_grows_by_half_at_most() {
    fn growth<const N: usize>(jobs: usize) -> f64 {
        let rng = &mut fastrand::Rng::with_seed(1);
        let [mut asked, mut plain] = [(); 2].map(|()| Tree::<i64, (), [i32; N]>::with_seed(1));
        for _ in 0..jobs {
            let (length, needs) = (rng.u64(1..4_000), [(); N].map(|()| rng.i32(1..4_000)));
            let start = asked.first_slot(0.., length, needs, [8_000; N]).unwrap();
            for tree in [&mut asked, &mut plain] {
                (tree.insert_weighted(start..start + length as i64, needs, ())).unwrap();
            }
        }
        bytes_freed_by(|| drop(asked)) / bytes_freed_by(|| drop(plain))
    }
    for jobs in [1_000, 10_000] {
        let growth = growth::<3>(jobs);
        assert!(growth > 1.0 && growth <= 1.5, "{jobs} jobs: {growth}");
    }
}

#[test]
fn commits_copy_into_the_nodes_that_they_free() {
    let intervals = (0..50_000).map(|start| (10 * start..10 * start + 80, (), ()));
    let (mut writer, _reader) =
        zipseg::shared(Tree::<u64>::from_weighted_with_seed(1, intervals).unwrap());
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
