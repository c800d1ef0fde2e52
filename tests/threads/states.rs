//! Several trees in one version.

use std::collections::BTreeMap;
use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};
use std::sync::{Arc, Barrier, Mutex};
use std::thread::{self, ThreadId};
use std::time::Duration;

use zipseg::{Handle, Tree, state};

use crate::watchdog::must_finish;

#[derive(Clone, Debug, Default)]
struct Levels {
    files: [Tree<u32, u32>; 2],
    places: BTreeMap<u32, (usize, Handle<u32>)>,
}

impl Levels {
    fn move_file(&mut self, file: u32) {
        let (level, handle) = self.places[&file];
        self.files[level].remove(handle).unwrap();
        let handle = self.files[1 - level].insert(file..file + 9, file).unwrap();
        self.places.insert(file, (1 - level, handle));
    }
}

#[test]
fn readers_see_each_file_in_just_one_level() {
    must_finish(|| {
        let mut first = Levels::default();
        for file in 0..100 {
            let handle = first.files[0].insert(file..file + 9, file).unwrap();
            first.places.insert(file, (0, handle));
        }
        let (mut writer, reader) = state::shared_at(first, 10);
        let before = reader.snapshot();
        thread::scope(|scope| {
            for _ in 0..2 {
                scope.spawn(|| {
                    let mut next = 0;
                    while let Some(levels) = reader.wait_for(next, Duration::MAX) {
                        assert_eq!(
                            levels.files[0].count_at(50) + levels.files[1].count_at(50),
                            9
                        );
                        assert_eq!(levels.files[1].len() as u64, levels.version() - 10);
                        next = levels.version() + 1;
                    }
                });
            }
            for file in 0..100 {
                let mut abandoned = writer.begin();
                abandoned.files[0].clear();
                abandoned.rollback();
                let mut tx = writer.begin();
                tx.move_file(file);
                assert_eq!([tx.version(), tx.commit()], [u64::from(file) + 11; 2]);
            }
            drop(writer);
        });
        assert_eq!(before.state().files[0].len(), 100);
        assert_eq!(reader.read(|levels| levels.files[0].len()), 0);
    });
}

/// Notes who drops it, and panics then if it is armed.
#[derive(Clone, Default)]
struct Witness {
    drops: Arc<Mutex<Vec<ThreadId>>>,
    is_armed: bool,
}

impl Drop for Witness {
    fn drop(&mut self) {
        self.drops.lock().unwrap().push(thread::current().id());
        if self.is_armed {
            resume_unwind(Box::new("planned"));
        }
    }
}

#[test]
fn the_writer_drops_a_state_that_was_being_read_and_snapshots_clone_none() {
    must_finish(|| {
        let (mut writer, reader) = state::shared(Witness::default());
        let drops = reader.read(|it| Arc::clone(&it.drops));
        drop([reader.snapshot().clone(), writer.snapshot()]);
        let turns = Barrier::new(2);
        thread::scope(|scope| {
            scope.spawn(|| reader.read(|_| [turns.wait(), turns.wait()]));
            turns.wait();
            writer.begin().commit();
            assert_eq!(drops.lock().unwrap().len(), 0);
            turns.wait();
        });
        writer.reclaim();
        assert_eq!(*drops.lock().unwrap(), [thread::current().id()]);
    });
}

#[test]
fn a_commit_stands_if_the_state_that_it_replaces_panics() {
    let mut first = Witness::default();
    first.is_armed = true;
    let (mut writer, reader) = state::shared(first);
    let mut tx = writer.begin();
    tx.is_armed = false;
    assert!(catch_unwind(AssertUnwindSafe(|| tx.commit())).is_err());
    assert_eq!(
        (reader.snapshot().version(), writer.begin().commit()),
        (1, 2)
    );
}
