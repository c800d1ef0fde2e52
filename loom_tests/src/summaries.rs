//! Summaries that readers work out on demand, in nodes that other threads share.

use std::collections::BTreeSet;

use zipseg::{Reader, Snapshot, Tree, Writer};

use crate::explore::{Preemptions, outcomes, spawn};

/// Nodes are tiny here, so this is a block of runs. The commit leaves its summaries stale.
fn stale_tree() -> (Writer<u8>, Reader<u8>) {
    let items = (0..5).map(|i| (10 * i..10 * i + 15, (), ()));
    let (mut writer, reader) = zipseg::shared(Tree::from_weighted_with_seed(1, items).unwrap());
    add_one(&mut writer);
    (writer, reader)
}

fn add_one(writer: &mut Writer<u8>) {
    let mut tx = writer.begin();
    tx.insert(11..13, ()).unwrap();
    tx.commit();
}

fn check(tree: &Snapshot<u8>) -> u64 {
    let version = tree.version();
    assert_eq!(
        tree.max_sum() as u64,
        2 + version,
        "a stale summary was used"
    );
    assert_eq!(
        tree.sum_overlapping(..) as u64,
        5 + version,
        "a stale summary was used"
    );
    let last = tree
        .heaviest_overlapping(..40)
        .map(|it| it.interval().to_string());
    assert_eq!(
        last.as_deref(),
        Some("[30, 45)"),
        "a stale summary was used"
    );
    version
}

#[test]
fn two_readers_work_out_a_summary_and_neither_waits() {
    let seen = outcomes(Preemptions::UpTo(3), || {
        let snapshot = stale_tree().1.snapshot();
        let other = snapshot.clone();
        let reading = spawn(move || check(&other));
        (check(&snapshot), reading.join().unwrap())
    });
    assert_eq!(seen, [(1, 1)]);
}

#[test]
fn the_writer_copies_a_block_while_a_reader_summarises_it() {
    let seen = outcomes(Preemptions::UpTo(2), || {
        let (mut writer, reader) = stale_tree();
        let reading = spawn(move || reader.read(check));
        add_one(&mut writer);
        let read = reading.join().unwrap();
        assert_eq!(check(&writer.snapshot()), 2);
        read
    });
    assert_eq!(seen, [1, 2]);
}

/// Five teeth with a room of two keys after each.
fn saw() -> (Writer<u8, (), u32>, Reader<u8, (), u32>) {
    let teeth = (0..5).map(|i| (10 * i..10 * i + 8, 1, ()));
    zipseg::shared(Tree::from_weighted_with_seed(1, teeth).unwrap())
}

fn slot(tree: &Snapshot<u8, (), u32>) -> Option<u8> {
    tree.first_slot(0.., 3, 1, 1)
}

#[test]
fn two_readers_remember_shortages_and_neither_waits() {
    let seen = outcomes(Preemptions::UpTo(3), || {
        let snapshot = saw().1.snapshot();
        let other = snapshot.clone();
        let reading = spawn(move || slot(&other));
        [slot(&snapshot), reading.join().unwrap(), slot(&snapshot)]
    });
    assert_eq!(seen, [[Some(48); 3]]);
}

#[test]
fn a_shortage_that_a_reader_finds_hides_no_room_of_a_later_version() {
    let mut reads = BTreeSet::new();
    // Loom sees a race with the last access alone, so it would never let the reader finish first.
    for yields in [false, true] {
        let seen = outcomes(Preemptions::UpTo(2), move || {
            let (mut writer, reader) = saw();
            let reading = spawn(move || reader.read(|tree| (tree.version(), slot(tree))));
            if yields {
                loom::thread::yield_now();
            }
            let mut tx = writer.begin();
            // A removal might join two runs, which forgets their shortages anyway.
            let tooth = tx.stab(10).next().unwrap().handle();
            tx.set_weight(tooth, 0).unwrap();
            tx.commit();
            (reading.join().unwrap(), slot(&writer.snapshot()))
        });
        for (read, later) in seen {
            assert_eq!(later, Some(8), "a shortage hid a room");
            reads.insert(read);
        }
    }
    assert_eq!(reads, [(0, Some(48)), (1, Some(8))].into());
}
