//! When versions are freed, and by whom.

use loom::sync::mpsc;
use loom::thread::JoinHandle;
use zipseg::{Reader, Snapshot, Writer};

use crate::explore::{Preemptions, outcomes, spawn};
use crate::jobs::{Job, Ledger, look_at_all};

/// A read that survives two commits puts its version in the queue, and two more can end the grace
/// period.
const COMMITS_TO_OUTLAST_A_READ: usize = 4;

fn look(snapshot: &Snapshot<u8, Job>) -> u64 {
    look_at_all(snapshot);
    snapshot.version()
}

fn read_once(reader: Reader<u8, Job>) -> JoinHandle<u64> {
    spawn(move || reader.read(look))
}

/// Starts a read on another thread, and waits until it is inside the current version.
fn enter(reader: Reader<u8, Job>, inside: impl FnOnce() + Send + 'static) -> JoinHandle<u64> {
    let (has_entered, await_entry) = mpsc::channel();
    let reading = spawn(move || {
        reader.read(|snapshot| {
            has_entered.send(()).unwrap();
            inside();
            look(snapshot)
        })
    });
    await_entry.recv().unwrap();
    reading
}

/// Replaces the one job, so that each version owns exactly one, and shares it with no other.
fn replace_job(ledger: &Ledger, writer: &mut Writer<u8, Job>, commits: usize) {
    for _ in 0..commits {
        let mut tx = writer.begin();
        tx.clear();
        ledger.add_job(&mut tx);
        tx.commit();
    }
}

fn assert_writer_freed_all(ledger: &Ledger, mut writer: Writer<u8, Job>) {
    writer.reclaim();
    assert!(ledger.only_this_thread_freed(), "a reader freed a version");
    assert_eq!(ledger.alive(), 1, "reclaim left an old version");
}

/// Races `write` with one read, which must free nothing. Returns the versions alive after `write`.
fn versions_kept_beside_a_read(write: fn(&Ledger, &mut Writer<u8, Job>)) -> usize {
    let ledger = Ledger::default();
    let (mut writer, reader) = ledger.share(1);
    let reading = read_once(reader);
    write(&ledger, &mut writer);

    let versions_kept = ledger.alive();
    reading.join().unwrap();
    assert_writer_freed_all(&ledger, writer);
    versions_kept
}

#[test]
fn a_reader_never_frees_while_the_writer_lives() {
    let seen = outcomes(Preemptions::UpTo(3), || {
        versions_kept_beside_a_read(|ledger, writer| {
            replace_job(ledger, writer, COMMITS_TO_OUTLAST_A_READ)
        })
    });
    assert_eq!(seen, [1, 2]);
}

/// One reader stalls until it is told to go on, which costs no preemption. The other runs freely.
#[test]
fn neither_of_two_readers_frees() {
    let seen = outcomes(Preemptions::UpTo(1), || {
        let ledger = Ledger::default();
        let (mut writer, reader) = ledger.share(1);
        let (may_leave, await_leave) = mpsc::channel();
        let stalled = enter(reader.clone(), move || await_leave.recv().unwrap());
        replace_job(&ledger, &mut writer, 1);
        let free = enter(reader, || ());
        replace_job(&ledger, &mut writer, 2);

        let versions_kept = ledger.alive();
        may_leave.send(()).unwrap();
        replace_job(&ledger, &mut writer, 2);
        assert_eq!([stalled, free].map(|it| it.join().unwrap()), [0, 1]);
        assert_writer_freed_all(&ledger, writer);
        versions_kept
    });
    assert_eq!(seen, [2, 3]);
}

/// The end of the inner read must not unpin the outer one.
#[test]
fn a_nested_read_never_frees() {
    let seen = outcomes(Preemptions::UpTo(3), || {
        let ledger = Ledger::default();
        let (mut writer, reader) = ledger.share(1);
        let reading = spawn(move || reader.read(|outer| (reader.read(look), look(outer))));
        replace_job(&ledger, &mut writer, COMMITS_TO_OUTLAST_A_READ);

        let (inner, outer) = reading.join().unwrap();
        assert_writer_freed_all(&ledger, writer);
        inner > outer
    });
    assert_eq!(seen, [false, true]);
}

#[test]
fn reclaim_spares_a_version_that_is_being_read() {
    let seen = outcomes(Preemptions::UpTo(3), || {
        versions_kept_beside_a_read(|ledger, writer| {
            replace_job(ledger, writer, 2);
            writer.reclaim();
        })
    });
    assert_eq!(seen, [1, 2]);
}

#[test]
fn commits_alone_free_a_version_once_its_reader_has_left() {
    let seen = outcomes(Preemptions::UpTo(2), || {
        let ledger = Ledger::default();
        let (mut writer, reader) = ledger.share(1);
        let (has_read, await_read) = mpsc::channel();
        let (may_exit, await_exit) = mpsc::channel();
        let reading = spawn(move || {
            reader.read(look);
            has_read.send(()).unwrap();
            // A thread pins once more as it exits, and could stall there.
            await_exit.recv().unwrap();
        });
        replace_job(&ledger, &mut writer, 2);
        await_read.recv().unwrap();

        let versions_kept = ledger.alive();
        replace_job(&ledger, &mut writer, COMMITS_TO_OUTLAST_A_READ);
        assert_eq!(ledger.alive(), 1, "a version outlived its grace period");
        may_exit.send(()).unwrap();
        reading.join().unwrap();
        versions_kept
    });
    assert_eq!(seen, [1, 2]);
}

#[test]
fn a_version_is_freed_once_when_the_writer_goes_during_a_read() {
    let seen = outcomes(Preemptions::UpTo(3), || {
        let ledger = Ledger::default();
        let (mut writer, reader) = ledger.share(1);
        let reading = read_once(reader.clone());
        replace_job(&ledger, &mut writer, 2);
        drop(writer);

        reading.join().unwrap();
        assert_eq!(reader.read(look), 2);
        drop(reader);
        assert_eq!(ledger.alive(), 0, "a version leaked");
        ledger.only_this_thread_freed()
    });
    assert_eq!(seen, [false, true]);
}
