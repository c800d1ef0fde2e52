//! Summaries that readers work out on demand, in nodes that other threads share.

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
