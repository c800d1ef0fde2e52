//! Lets threads take turns with a writer.

use std::process;
use std::sync::{Arc, Condvar, Mutex, PoisonError};
use std::thread::{self, ThreadId};
use std::time::Duration;

use pyo3::exceptions::PyRuntimeError;
use pyo3::prelude::*;

use crate::values::lock;

/// How long a wait goes on before it looks for Ctrl-C.
pub const NAP: Duration = Duration::from_millis(50);

#[derive(Default)]
pub struct Turns {
    /// The process and the thread that began the open transaction.
    holder: Mutex<Option<(u32, ThreadId)>>,
    freed: Condvar,
}

/// The next thread may go once this is dropped.
pub struct Turn(Arc<Turns>);

impl Turns {
    /// Waits without the GIL, unless the wait could never end.
    pub fn take(self: &Arc<Self>, py: Python) -> PyResult<Turn> {
        let own = (process::id(), thread::current().id());
        let mut taken = self.take_within(own, Duration::ZERO);
        loop {
            match taken {
                Ok(turn) => return Ok(turn),
                // A forked child has none of its parent's other threads.
                Err((process, thread)) if thread == own.1 || process != own.0 => {
                    return Err(PyRuntimeError::new_err(
                        "this writer has a transaction open already",
                    ));
                }
                Err(_) => py.check_signals()?,
            }
            taken = py.detach(|| self.take_within(own, NAP));
        }
    }

    fn take_within(
        self: &Arc<Self>,
        own: (u32, ThreadId),
        time: Duration,
    ) -> Result<Turn, (u32, ThreadId)> {
        let waited =
            (self.freed).wait_timeout_while(lock(&self.holder), time, |holder| holder.is_some());
        let mut holder = waited.unwrap_or_else(PoisonError::into_inner).0;
        if let Some(other) = *holder {
            return Err(other);
        }
        *holder = Some(own);
        Ok(Turn(Arc::clone(self)))
    }
}

impl Drop for Turn {
    fn drop(&mut self) {
        *lock(&self.0.holder) = None;
        self.0.freed.notify_one();
    }
}
