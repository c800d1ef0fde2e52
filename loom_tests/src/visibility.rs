//! What readers see.

use loom::sync::Arc;
use loom::sync::atomic::{AtomicBool, Ordering};
use zipseg::{Snapshot, Tree};

use crate::explore::{Preemptions, outcomes, spawn};
use crate::jobs::{Job, Ledger, NOON, look_at_all};

fn version_and_jobs(snapshot: &Snapshot<u8, Job>) -> (u64, usize) {
    (snapshot.version(), look_at_all(snapshot).len())
}

#[test]
fn a_transaction_is_seen_whole_or_not_at_all() {
    let seen = outcomes(Preemptions::Any, || {
        let ledger = Ledger::default();
        let (mut writer, reader) = ledger.share(1);
        let reading = spawn(move || reader.read(version_and_jobs));

        let mut tx = writer.begin();
        ledger.add_job(&mut tx);
        ledger.add_job(&mut tx);
        tx.commit();

        let (version, jobs) = reading.join().unwrap();
        assert_ne!(jobs, 2, "half a transaction was seen");
        (version, jobs)
    });
    assert_eq!(seen, [(0, 1), (1, 3)]);
}

#[test]
fn writes_before_a_commit_are_visible_with_it() {
    let seen = outcomes(Preemptions::Any, || {
        let (mut writer, reader) = zipseg::shared(Tree::<u8>::with_seed(1));
        let written = Arc::new(AtomicBool::new(false));
        let flag = Arc::clone(&written);
        let reading =
            spawn(move || reader.read(|tree| (tree.version(), flag.load(Ordering::Relaxed))));

        written.store(true, Ordering::Relaxed);
        writer.begin().commit();

        let outcome = reading.join().unwrap();
        assert_ne!(outcome, (1, false), "a commit overtook an earlier write");
        outcome
    });
    assert_eq!(seen, [(0, false), (0, true), (1, true)]);
}

#[test]
fn a_read_that_starts_after_a_commit_sees_it() {
    let seen = outcomes(Preemptions::Any, || {
        let (mut writer, reader) = zipseg::shared(Tree::<u8>::with_seed(1));
        let returned = Arc::new(AtomicBool::new(false));
        let flag = Arc::clone(&returned);
        let reading = spawn(move || (flag.load(Ordering::Acquire), reader.read(Snapshot::version)));

        writer.begin().commit();
        returned.store(true, Ordering::Release);
        reading.join().unwrap()
    });
    assert_eq!(seen, [(false, 0), (false, 1), (true, 1)]);
}

#[test]
fn versions_never_go_backwards() {
    let seen = outcomes(Preemptions::UpTo(4), || {
        let (mut writer, reader) = zipseg::shared(Tree::<u8>::with_seed(1));
        let reading = spawn(move || {
            let first = reader.read(Snapshot::version);
            let kept = reader.snapshot();
            let last = reader.read(Snapshot::version);
            assert_eq!(kept.count_at(NOON) as u64, kept.version());
            [first, kept.version(), last]
        });

        for _ in 0..2 {
            let mut tx = writer.begin();
            tx.insert(NOON..=NOON, ()).unwrap();
            tx.commit();
        }

        let versions = reading.join().unwrap();
        assert!(versions.is_sorted(), "versions went back: {versions:?}");
        versions
    });
    assert_eq!(seen.len(), 10, "all ascending triples of three versions");
}

#[test]
fn a_rolled_back_transaction_is_never_seen() {
    let seen = outcomes(Preemptions::Any, || {
        let ledger = Ledger::default();
        let (mut writer, reader) = ledger.share(1);
        let reading = spawn(move || reader.read(version_and_jobs));

        let mut tx = writer.begin();
        ledger.add_job(&mut tx);
        tx.clear();
        drop(tx);
        let mut tx = writer.begin();
        ledger.add_job(&mut tx);
        ledger.add_job(&mut tx);
        tx.commit();

        let (version, jobs) = reading.join().unwrap();
        assert!(matches!(jobs, 1 | 3), "a rolled-back edit was seen");
        (version, jobs)
    });
    assert_eq!(seen, [(0, 1), (1, 3)]);
}

/// Nodes are tiny here, so these edits split and merge runs and share the rest between versions.
#[test]
fn nodes_that_a_reader_can_reach_are_never_edited() {
    let seen = outcomes(Preemptions::UpTo(2), || {
        let ledger = Ledger::default();
        let (mut writer, reader) = ledger.share(8);
        let reading = spawn(move || {
            reader.read(|tree| {
                let before = look_at_all(tree);
                let meanwhile = reader.read(Snapshot::version);
                assert_eq!(before, look_at_all(tree), "a version changed under a read");
                tree.validate().unwrap();
                (tree.version(), meanwhile)
            })
        });

        let mut tx = writer.begin();
        ledger.add_job(&mut tx);
        ledger.add_job(&mut tx);
        tx.commit();
        let mut tx = writer.begin();
        let handles: Vec<_> = tx.iter().map(|job| job.handle()).collect();
        for handle in &handles[3..] {
            tx.remove(*handle).unwrap();
        }
        tx.commit();

        reading.join().unwrap()
    });
    assert!(seen.contains(&(0, 2)) && seen.contains(&(1, 2)));
}

#[test]
fn a_nested_read_sees_the_same_or_a_newer_version() {
    let seen = outcomes(Preemptions::Any, || {
        let ledger = Ledger::default();
        let (mut writer, reader) = ledger.share(1);
        let reading = spawn(move || {
            reader.read(|outer| {
                let inner = reader.read(version_and_jobs);
                [version_and_jobs(outer), inner]
            })
        });
        ledger.commit_job(&mut writer);
        reading.join().unwrap()
    });
    let (old, new) = ((0, 1), (1, 2));
    assert_eq!(seen, [[old, old], [old, new], [new, new]]);
}

/// The second reader must not see an older version than the first has told it about.
#[test]
fn two_readers_agree_on_the_order_of_versions() {
    let seen = outcomes(Preemptions::UpTo(2), || {
        let ledger = Ledger::default();
        let (mut writer, reader) = ledger.share(1);
        let other = reader.clone();
        let tell = Arc::new(AtomicBool::new(false));
        let hear = Arc::clone(&tell);
        let first = spawn(move || {
            let (version, _) = reader.read(version_and_jobs);
            tell.store(version == 1, Ordering::Release);
        });
        let second = spawn(move || (hear.load(Ordering::Acquire), other.read(version_and_jobs)));

        ledger.commit_job(&mut writer);
        first.join().unwrap();
        second.join().unwrap()
    });
    assert_eq!(seen, [(false, (0, 1)), (false, (1, 2)), (true, (1, 2))]);
}
