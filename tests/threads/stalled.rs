//! A thread that stays inside `read` until it is told to leave.

use std::sync::mpsc::{self, Sender};
use std::thread::{self, JoinHandle};

use zipseg::Reader;

pub struct StalledRead {
    stay: Sender<()>,
    thread: JoinHandle<u64>,
}

impl StalledRead {
    /// Returns once the thread is inside the current version.
    pub fn enter<V: Clone + Send + Sync + 'static>(reader: &Reader<u32, V>) -> Self {
        let reader = reader.clone();
        let (entered, await_entry) = mpsc::channel();
        let (stay, await_release) = mpsc::channel();
        let thread = thread::spawn(move || {
            reader.read(|snapshot| {
                let len = snapshot.len();
                entered.send(()).unwrap();
                await_release.recv().unwrap_err();
                assert_eq!(snapshot.iter().count(), len);
                snapshot.version()
            })
        });
        await_entry.recv().unwrap();
        Self { stay, thread }
    }

    /// Ends the read, and returns the version that it was in.
    pub fn leave(self) -> u64 {
        drop(self.stay);
        self.thread.join().unwrap()
    }
}
