//! Turns a hang into a failed test.

use std::sync::mpsc::{self, RecvTimeoutError};
use std::time::Duration;
use std::{panic, thread};

/// Far more than any test needs, even on a busy machine.
const PATIENCE: Duration = Duration::from_secs(180);

pub fn must_finish(test: impl FnOnce() + Send + 'static) {
    let (running, ended) = mpsc::channel::<()>();
    let worker = thread::spawn(move || {
        let _running = running;
        test();
    });
    let hung = ended.recv_timeout(PATIENCE) == Err(RecvTimeoutError::Timeout);
    assert!(!hung, "the test still runs after {PATIENCE:?}");
    if let Err(failure) = worker.join() {
        panic::resume_unwind(failure);
    }
}
