//! `wait_for` and `wait_for_async`. Nothing times out under loom, so a lost wake-up shows as a deadlock.

use std::task::{Context, Waker};
use std::time::Duration;

use loom::future::block_on;
use loom::thread::JoinHandle;
use zipseg::{Reader, Tree};

use crate::explore::{Preemptions, outcomes, spawn};

fn wait(reader: &Reader<u8>, version: u64) -> JoinHandle<Option<u64>> {
    let reader = reader.clone();
    spawn(move || {
        reader
            .wait_for(version, Duration::MAX)
            .map(|it| it.version())
    })
}

#[test]
fn no_commit_is_missed() {
    let seen = outcomes(Preemptions::UpTo(4), || {
        let (mut writer, reader) = zipseg::shared(Tree::with_seed(1));
        let waiting = wait(&reader, 1);
        writer.begin().commit();
        waiting.join().unwrap()
    });
    assert_eq!(seen, [Some(1)]);
}

#[test]
fn a_waiter_that_leaves_does_not_hide_another() {
    let seen = outcomes(Preemptions::UpTo(1), || {
        let (mut writer, reader) = zipseg::shared(Tree::with_seed(1));
        let waiting = [wait(&reader, 1), wait(&reader, 2)];
        (0..2).for_each(|_| _ = writer.begin().commit());
        waiting.map(|it| it.join().unwrap())
    });
    assert_eq!(seen, [[Some(1), Some(2)], [Some(2), Some(2)]]);
}

#[test]
fn the_going_of_the_writer_is_not_missed_and_hides_no_commit() {
    for (version, expected) in [(1, Some(1)), (2, None)] {
        let seen = outcomes(Preemptions::UpTo(3), move || {
            let (mut writer, reader) = zipseg::shared(Tree::with_seed(1));
            let waiting = wait(&reader, version);
            writer.begin().commit();
            drop(writer);
            waiting.join().unwrap()
        });
        assert_eq!(seen, [expected]);
    }
}

#[test]
fn a_waiter_for_a_later_version_does_not_hide_another() {
    let seen = outcomes(Preemptions::UpTo(2), || {
        let (mut writer, reader) = zipseg::shared(Tree::with_seed(1));
        let [sooner, later] = [wait(&reader, 1), wait(&reader, 2)];
        writer.begin().commit();
        let sooner = sooner.join().unwrap();
        drop(writer);
        [sooner, later.join().unwrap()]
    });
    assert_eq!(seen, [[Some(1), None]]);
}

#[test]
fn a_future_misses_no_commit_though_another_is_cancelled() {
    let seen = outcomes(Preemptions::UpTo(3), || {
        let (mut writer, reader) = zipseg::shared(Tree::<u8>::with_seed(1));
        let waiting = spawn(move || {
            let mut cancelled = Box::pin(reader.wait_for_async(1));
            _ = (cancelled.as_mut()).poll(&mut Context::from_waker(Waker::noop()));
            drop(cancelled);
            block_on(reader.wait_for_async(1)).map(|it| it.version())
        });
        writer.begin().commit();
        waiting.join().unwrap()
    });
    assert_eq!(seen, [Some(1)]);
}
