//! `Reader::wait_for` and `wait_for_async`.

use std::pin::pin;
use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::task::{Context, Poll, Wake, Waker};
use std::thread;
use std::time::{Duration, Instant};

use zipseg::{Reader, Tree};

use crate::contract::commit_one;
use crate::watchdog::must_finish;

fn wait(reader: &Reader<u32>, version: u64, timeout: Duration) -> Option<u64> {
    reader
        .wait_for(version, timeout)
        .map(|snapshot| snapshot.version())
}

#[test]
fn a_version_that_is_there_needs_no_time_and_one_that_is_not_times_out() {
    must_finish(|| {
        let (mut writer, reader) = zipseg::shared(Tree::new());
        (0..2).for_each(|_| _ = commit_one(&mut writer));
        assert_eq!(
            [0, 2, 3].map(|it| wait(&reader, it, Duration::ZERO)),
            [Some(2), Some(2), None]
        );
        let (start, timeout) = (Instant::now(), Duration::from_millis(30));
        assert_eq!(wait(&reader, 3, timeout), None);
        assert!(start.elapsed() >= timeout);
    });
}

#[test]
fn each_waiter_wakes_for_its_own_version_or_when_the_writer_goes() {
    must_finish(|| {
        let (mut writer, reader) = zipseg::shared(Tree::new());
        let waiters = [1, 2, 3, 4].map(|version| {
            let reader = reader.clone();
            (
                version,
                thread::spawn(move || wait(&reader, version, Duration::MAX)),
            )
        });
        let [served @ .., (_, last)] = waiters;
        for (version, waiter) in served {
            commit_one(&mut writer);
            assert_eq!(waiter.join().unwrap(), Some(version));
        }
        drop(writer);
        assert_eq!(last.join().unwrap(), None);
        assert_eq!(
            [3, 4].map(|it| wait(&reader, it, Duration::MAX)),
            [Some(3), None]
        );
    });
}

#[test]
fn two_threads_can_take_turns_by_waiting() {
    must_finish(|| {
        let [(mut ping, hear_ping), (mut pong, hear_pong)] =
            [(); 2].map(|()| zipseg::shared(Tree::new()));
        let echo = thread::spawn(move || {
            while wait(&hear_ping, pong.begin().version(), Duration::MAX).is_some() {
                pong.begin().commit();
            }
        });
        for _ in 0..5_000 {
            let version = ping.begin().commit();
            assert_eq!(wait(&hear_pong, version, Duration::MAX), Some(version));
        }
        drop(ping);
        echo.join().unwrap();
    });
}

#[derive(Default)]
struct Wakes(AtomicUsize);

impl Wake for Wakes {
    fn wake(self: Arc<Self>) {
        self.0.fetch_add(1, Ordering::Relaxed);
    }
}

#[test]
fn a_future_wakes_for_its_version_or_when_the_writer_goes_whoever_else_cancels() {
    let (mut writer, reader) = zipseg::shared(Tree::new());
    let wakes = Arc::new(Wakes::default());
    let waker = Waker::from(Arc::clone(&wakes));
    let (context, was_woken) = (&mut Context::from_waker(&waker), || {
        wakes.0.swap(0, Ordering::Relaxed) > 0
    });
    let wait = |version| -> Box<dyn Future<Output = _> + Send + Unpin> {
        let future = reader.wait_for_async(version);
        Box::new(Box::pin(async { future.await.map(|it| it.version()) }))
    };
    let mut poll =
        |future: &mut (dyn Future<Output = Option<u64>> + Unpin)| pin!(future).poll(context);

    let [mut cancelled, mut second, mut ninth] = [2, 2, 9].map(wait);
    assert_eq!(poll(&mut wait(0)), Poll::Ready(Some(0)));
    assert_eq!(
        [&mut cancelled, &mut second, &mut ninth].map(|it| poll(it)),
        [Poll::Pending; 3]
    );
    commit_one(&mut writer);
    assert!(!was_woken());

    drop(cancelled);
    commit_one(&mut writer);
    assert!(was_woken());
    assert_eq!(
        [poll(&mut second), poll(&mut ninth)],
        [Poll::Ready(Some(2)), Poll::Pending]
    );

    drop(writer);
    assert!(was_woken());
    assert_eq!(
        [poll(&mut ninth), poll(&mut wait(2))],
        [Poll::Ready(None), Poll::Ready(Some(2))]
    );
}
