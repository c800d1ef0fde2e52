//! Panics in a transaction, in a read, and in the payload's `Clone` and `Drop`.

use std::cell::Cell;
use std::rc::Rc;

use zipseg::{Reader, Snapshot, Tree, Writer};

use crate::bomb::{Bomb, Fuses, blow_up};
use crate::panics;

/// Enough for a block above several runs.
const INTERVALS: u32 = 300;

fn payloads(tree: &Tree<u32, Bomb>) -> Vec<u32> {
    tree.validate().unwrap();
    tree.iter().map(|entry| entry.value().0).collect()
}

struct Fixture {
    writer: Writer<u32, Bomb>,
    reader: Reader<u32, Bomb>,
    fuses: Rc<Fuses>,
}

impl Fixture {
    fn new() -> Self {
        let fuses = Rc::new(Fuses::default());
        let mut tree = Tree::with_seed(1);
        for id in 0..INTERVALS {
            tree.insert(id..id + 5, Bomb(id, Rc::clone(&fuses)))
                .unwrap();
        }
        let (writer, reader) = zipseg::shared(tree);
        Self {
            writer,
            reader,
            fuses,
        }
    }

    /// Removes the first hundred intervals, which merges runs, and adds them at the far end, which
    /// splits them.
    fn rotate(tree: &mut Tree<u32, Bomb>) {
        for _ in 0..INTERVALS / 3 {
            let first = tree.iter().next().unwrap().handle();
            let mut bomb = tree.remove(first).unwrap();
            bomb.0 += INTERVALS;
            tree.insert(bomb.0..bomb.0 + 5, bomb).unwrap();
        }
    }

    fn commit_rotation(&mut self) {
        let mut tx = self.writer.begin();
        Self::rotate(&mut tx);
        tx.commit();
    }

    fn assert_whole(snapshot: &Snapshot<u32, Bomb>) {
        let first = snapshot.version() as u32 * (INTERVALS / 3);
        assert_eq!(payloads(snapshot), Vec::from_iter(first..first + INTERVALS));
    }

    /// Checks that `version` is published, that the next commit works, and that nothing leaks.
    fn assert_recovers_at(mut self, version: u64) {
        self.fuses.clone.put_out();
        self.fuses.drop.put_out();
        assert_eq!(self.writer.snapshot().version(), version);
        assert_eq!(self.reader.read(Snapshot::version), version);
        self.reader.read(Self::assert_whole);

        self.commit_rotation();
        assert_eq!(self.reader.read(Snapshot::version), version + 1);
        self.reader.read(Self::assert_whole);
        self.writer.reclaim();
        assert_eq!(Rc::strong_count(&self.fuses), 1 + INTERVALS as usize);
    }
}

/// Gives `attempt` a longer fuse each time, until one is too long to blow up.
fn at_every_call(attempt: impl Fn(Fixture, usize) -> bool) {
    let blasts = (0..).take_while(|&calls| attempt(Fixture::new(), calls));
    assert!(blasts.count() >= 10, "too few calls were tried");
}

#[test]
fn a_panic_in_a_transaction_rolls_it_back() {
    let mut fixture = Fixture::new();
    assert!(panics(|| {
        let mut tx = fixture.writer.begin();
        Fixture::rotate(&mut tx);
        blow_up();
    }));
    fixture.assert_recovers_at(0);
}

#[test]
fn a_panic_in_a_read_lets_go_of_its_version() {
    let mut fixture = Fixture::new();
    let reader = fixture.reader.clone();
    assert!(panics(|| reader.read(|_| {
        fixture.commit_rotation();
        fixture.commit_rotation();
        reader.read(|_| blow_up())
    })));
    fixture.assert_recovers_at(2);
}

#[test]
fn a_panic_in_clone_rolls_the_transaction_back() {
    at_every_call(|mut fixture, calls| {
        fixture.fuses.clone.light(calls);
        let blew_up = panics(|| fixture.commit_rotation());
        fixture.assert_recovers_at(if blew_up { 0 } else { 1 });
        blew_up
    });
}

#[test]
fn a_panic_in_drop_during_a_commit_comes_after_publication() {
    at_every_call(|mut fixture, calls| {
        let mut tx = fixture.writer.begin();
        Fixture::rotate(&mut tx);
        fixture.fuses.drop.light(calls);
        let blew_up = panics(|| _ = tx.commit());
        fixture.assert_recovers_at(1);
        blew_up
    });
}

/// Versions 0 and 2 are being read when the commit that replaces 2 frees 1. If the writer let go
/// of either, its reader would free it.
#[test]
fn a_panic_in_drop_during_a_commit_leaves_the_writer_the_versions_being_read() {
    at_every_call(|mut fixture, calls| {
        let (reader, fuses) = (fixture.reader.clone(), Rc::clone(&fixture.fuses));
        let (blew_up, alive) = reader.read(|_| {
            fixture.commit_rotation();
            reader.read(|_| fixture.commit_rotation());
            reader.read(|_| {
                let mut tx = fixture.writer.begin();
                Fixture::rotate(&mut tx);
                fuses.drop.light(calls);
                let blew_up = panics(|| _ = tx.commit());
                fuses.drop.put_out();
                (blew_up, Rc::strong_count(&fuses))
            })
        });
        assert_eq!(Rc::strong_count(&fuses), alive, "a reader freed a version");
        drop(fuses);
        fixture.assert_recovers_at(3);
        blew_up
    });
}

#[test]
fn a_panic_in_drop_during_a_rollback_publishes_nothing() {
    at_every_call(|mut fixture, calls| {
        fixture.fuses.drop.light(calls);
        let blew_up = panics(|| Fixture::rotate(&mut fixture.writer.begin()));
        fixture.assert_recovers_at(0);
        blew_up
    });
}

/// Version 0 is still being read, while 1 and 2 wait to be freed.
#[test]
fn a_panic_in_drop_during_reclaim_spares_other_versions() {
    at_every_call(|mut fixture, calls| {
        let reader = fixture.reader.clone();
        let blew_up = reader.read(|oldest| {
            fixture.commit_rotation();
            reader.read(|_| {
                fixture.commit_rotation();
                reader.read(|_| fixture.commit_rotation());
            });
            fixture.fuses.drop.light(calls);
            let blew_up = panics(|| fixture.writer.reclaim());
            Fixture::assert_whole(oldest);
            blew_up
        });
        fixture.assert_recovers_at(3);
        blew_up
    });
}

#[test]
fn a_panic_in_drop_of_a_snapshot_spares_other_versions() {
    at_every_call(|mut fixture, calls| {
        let old = fixture.reader.snapshot();
        fixture.commit_rotation();
        fixture.fuses.drop.light(calls);
        let blew_up = panics(|| drop(old));
        fixture.assert_recovers_at(1);
        blew_up
    });
}

#[test]
fn a_panic_in_drop_of_the_writer_leaves_readers_the_last_version() {
    let mut fixture = Fixture::new();
    let reader = fixture.reader.clone();
    reader.read(|_| fixture.commit_rotation());
    fixture.fuses.drop.light(0);
    assert!(panics(|| drop(fixture.writer)));
    assert_eq!(reader.read(Snapshot::version), 1);
    reader.read(Fixture::assert_whole);
}

#[test]
fn the_drop_of_a_payload_may_read_its_own_tree() {
    #[derive(Clone)]
    struct OnDrop(Rc<dyn Fn()>);
    impl Drop for OnDrop {
        fn drop(&mut self) {
            self.0();
        }
    }

    let (mut writer, reader) = zipseg::shared(Tree::<u32, OnDrop>::new());
    let seen = Rc::new(Cell::new(0));
    let report = Rc::clone(&seen);
    let payload = OnDrop(Rc::new(move || report.set(reader.read(Snapshot::version))));
    let mut tx = writer.begin();
    tx.insert(0..9, payload).unwrap();
    tx.commit();

    let mut tx = writer.begin();
    tx.clear();
    tx.commit();
    assert_eq!(seen.get(), 2);
}
