//! The promises of `Writer`, `Transaction`, `Reader` and `Snapshot`, one at a time.

use std::cell::RefCell;
use std::rc::Rc;
use std::sync::Arc;
use std::sync::mpsc::{self, Sender};
use std::thread;

use zipseg::{Reader, Snapshot, Tree, Writer};

use crate::stalled::StalledRead;
use crate::watchdog::must_finish;

/// After this, version `n` holds `n` intervals, and all cover key 0.
pub fn commit_one(writer: &mut Writer<u32>) -> u64 {
    let mut tx = writer.begin();
    let end = tx.len() as u32;
    tx.insert(0..=end, ()).unwrap();
    tx.commit()
}

#[test]
fn versions_count_commits_and_not_rollbacks() {
    let (mut writer, reader) = zipseg::shared(Tree::new());
    assert_eq!(reader.snapshot().version(), 0);
    assert_eq!(commit_one(&mut writer), 1);

    let mut tx = writer.begin();
    let abandoned = tx.insert(5..9, ()).unwrap();
    tx.rollback();
    assert_eq!(writer.begin().commit(), 2);

    for snapshot in [
        writer.snapshot(),
        reader.snapshot(),
        writer.reader().snapshot(),
    ] {
        assert_eq!((snapshot.version(), snapshot.tree().len()), (2, 1));
    }
    let mut tx = writer.begin();
    tx.insert(5..9, ()).unwrap();
    assert!(tx.get(abandoned).is_none());
}

#[test]
fn a_forgotten_transaction_leaves_the_writer_usable() {
    let (mut writer, reader) = zipseg::shared(Tree::new());
    let mut tx = writer.begin();
    tx.insert(0..9, ()).unwrap();
    std::mem::forget(tx);
    assert_eq!(commit_one(&mut writer), 1);
    assert_eq!(reader.read(|tree| tree.count_at(0)), 1);
}

#[test]
fn readers_do_not_wait_for_an_open_transaction() {
    must_finish(|| {
        let (mut writer, reader) = zipseg::shared(Tree::<u32>::new());
        let mut tx = writer.begin();
        tx.insert(0..9, ()).unwrap();
        let reading = thread::spawn(move || reader.read(|tree| tree.count_at(0)));
        assert_eq!(reading.join().unwrap(), 0);
        tx.commit();
    });
}

#[test]
fn the_writer_does_not_wait_for_a_stalled_read() {
    must_finish(|| {
        let (mut writer, reader) = zipseg::shared(Tree::new());
        commit_one(&mut writer);
        let stalled = StalledRead::enter(&reader);
        for _ in 0..100 {
            commit_one(&mut writer);
            writer.reclaim();
        }
        drop(writer);
        assert_eq!(stalled.leave(), 1);
        assert_eq!(reader.read(|tree| (tree.version(), tree.len())), (101, 101));
    });
}

/// Deeper than the eight loads for which arc-swap has a fast path.
#[test]
fn reads_nest_and_may_commit() {
    fn descend(writer: &mut Writer<u32>, reader: &Reader<u32>, depth: u64) {
        reader.read(|snapshot| {
            if depth < 50 {
                commit_one(writer);
                descend(writer, reader, depth + 1);
            }
            assert_eq!(snapshot.version(), depth);
            assert_eq!(snapshot.stab(0).count() as u64, depth);
        });
    }
    let (mut writer, reader) = zipseg::shared(Tree::new());
    descend(&mut writer, &reader, 0);
}

#[test]
fn a_writer_moves_between_threads() {
    must_finish(|| {
        let (mut writer, reader) = zipseg::shared(Tree::new());
        for turn in 0..100 {
            // The read outlasts the thread, which so leaves a version waiting for the next one.
            let stalled = StalledRead::enter(&reader);
            let writing = thread::spawn(move || {
                for _ in 0..3 {
                    commit_one(&mut writer);
                }
                writer
            });
            writer = writing.join().unwrap();
            assert_eq!(stalled.leave(), 3 * turn);
        }
        assert_eq!(reader.read(|tree| tree.count_at(0)), 300);
    });
}

#[test]
fn the_destructor_of_a_thread_local_may_read() {
    struct ReadsLast(Reader<u32>, Sender<u64>);
    impl Drop for ReadsLast {
        fn drop(&mut self) {
            self.1.send(self.0.read(Snapshot::version)).unwrap();
        }
    }
    thread_local! {
        static EARLY: RefCell<Option<ReadsLast>> = const { RefCell::new(None) };
        static LATE: RefCell<Option<ReadsLast>> = const { RefCell::new(None) };
    }

    let (mut writer, reader) = zipseg::shared(Tree::new());
    commit_one(&mut writer);
    let (report, reports) = mpsc::channel();
    thread::spawn(move || {
        // One of the two is destroyed after the state that the read between them sets up.
        EARLY.set(Some(ReadsLast(reader.clone(), report.clone())));
        reader.read(|_| ());
        LATE.set(Some(ReadsLast(reader, report)));
    });
    assert_eq!(Vec::from_iter(reports), [1, 1]);
}

#[test]
fn numbering_goes_on_from_a_given_version() {
    let (mut writer, reader) = zipseg::shared_at(Tree::<u32>::new(), u64::MAX - 1);
    assert_eq!(writer.begin().version(), u64::MAX);
    assert_eq!(commit_one(&mut writer), u64::MAX);
    let beyond = std::panic::AssertUnwindSafe(|| commit_one(&mut writer));
    assert!(std::panic::catch_unwind(beyond).is_err());
    assert_eq!(
        reader.read(|tree| (tree.version(), tree.len())),
        (u64::MAX, 1)
    );
}

#[test]
fn payloads_may_borrow_and_need_not_be_send() {
    let name = String::from("render");
    let (mut writer, reader) = zipseg::shared(Tree::<u32, Rc<&str>>::new());
    let mut tx = writer.begin();
    let handle = tx.insert(9..17, Rc::new(&name)).unwrap();
    tx.commit();
    assert_eq!(**reader.snapshot().get(handle).unwrap().value(), "render");
}

#[test]
fn handles_cross_threads_and_show_their_version() {
    fn shareable<T: Clone + Send + Sync>(value: T) -> T {
        value
    }
    let (mut writer, reader) = zipseg::shared(Tree::<u32, Arc<str>, i64>::new());
    writer.begin().commit();
    let snapshot = shareable(reader.snapshot());
    assert_eq!(format!("{writer:?}"), "Writer { version: 1, .. }");
    assert_eq!(
        format!("{:?}", shareable(reader)),
        "Reader { version: 1, .. }"
    );
    assert!(format!("{snapshot:?}").starts_with("Snapshot { version: 1, tree: "));
}
