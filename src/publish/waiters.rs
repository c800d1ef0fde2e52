//! Readers that sleep until a version comes.

use std::sync::PoisonError;
use std::time::{Duration, Instant};

use crate::sync::{AtomicU64, Condvar, Mutex, MutexGuard, Ordering, fence, load_after_swap};

pub(super) struct Waiters {
    /// The least of `wanted`. It is all that a commit looks at, unless somebody wants its version.
    earliest: AtomicU64,
    room: Mutex<Room>,
    bell: Condvar,
}

#[derive(Default)]
struct Room {
    /// A version for each waiter.
    wanted: Vec<u64>,
    is_writer_gone: bool,
}

impl Waiters {
    pub(super) fn new() -> Self {
        Self {
            earliest: AtomicU64::new(u64::MAX),
            room: Mutex::new(Room::default()),
            bell: Condvar::new(),
        }
    }

    /// Sleeps until `current` gives this version or a later one, the writer goes, or time is up.
    pub(super) fn wait(&self, version: u64, timeout: Duration, current: impl Fn() -> u64) {
        let start = Instant::now();
        let mut room = self.enter();
        room.wanted.push(version);
        self.announce(&room);
        // Either a commit sees the announcement, or `current` sees that commit.
        fence(Ordering::SeqCst);
        while !room.is_writer_gone && current() < version {
            let Some(left) = timeout.checked_sub(start.elapsed()) else {
                break;
            };
            let woken = self.bell.wait_timeout(room, left);
            room = woken.unwrap_or_else(PoisonError::into_inner).0;
        }
        if let Some(own) = room.wanted.iter().position(|&wanted| wanted == version) {
            room.wanted.swap_remove(own);
        }
        self.announce(&room);
    }

    /// To be called right after this version was swapped in.
    #[inline]
    pub(super) fn wake_for(&self, version: u64) {
        if load_after_swap(&self.earliest) <= version {
            self.ring(self.enter());
        }
    }

    pub(super) fn wake_for_good(&self) {
        let mut room = self.enter();
        room.is_writer_gone = true;
        self.ring(room);
    }

    /// Holding the room shows that no waiter is between its last look and its sleep.
    fn ring(&self, room: MutexGuard<'_, Room>) {
        let is_empty = room.wanted.is_empty();
        drop(room);
        if !is_empty {
            self.bell.notify_all();
        }
    }

    fn announce(&self, room: &Room) {
        let earliest = room.wanted.iter().copied().fold(u64::MAX, u64::min);
        self.earliest.store(earliest, Ordering::Relaxed);
    }

    fn enter(&self) -> MutexGuard<'_, Room> {
        self.room.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

#[cfg(test)]
mod tests {
    use std::sync::{Arc, mpsc};
    use std::thread;

    use super::*;

    #[test]
    fn a_waiter_that_times_out_leaves_another_for_the_same_version_to_be_woken() {
        let (waiters, version) = (Arc::new(Waiters::new()), Arc::new(AtomicU64::new(0)));
        let (looked, has_looked) = mpsc::channel();
        let patient = thread::spawn({
            let (waiters, version) = (Arc::clone(&waiters), Arc::clone(&version));
            move || {
                waiters.wait(1, Duration::MAX, || {
                    looked.send(()).unwrap();
                    version.load(Ordering::SeqCst)
                });
            }
        });
        // It holds the room from its look until it sleeps.
        has_looked.recv().unwrap();
        waiters.wait(1, Duration::ZERO, || 0);
        assert_eq!(waiters.earliest.load(Ordering::SeqCst), 1);

        version.store(1, Ordering::SeqCst);
        waiters.wake_for(1);
        patient.join().unwrap();
        assert_eq!(waiters.earliest.load(Ordering::SeqCst), u64::MAX);
    }
}
