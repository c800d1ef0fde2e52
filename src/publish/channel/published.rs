//! The reading end.

use std::ops::ControlFlow;
use std::time::{Duration, Instant};

use event_listener::EventListener;

use super::Version;
use super::pin::pin;
use super::waiters::{Waiters, sleep};
use crate::sync::ArcSwap;

/// The cell that holds the current version. Every read loads it, so it keeps its cache lines to
/// itself.
#[repr(align(128))]
pub(in crate::publish) struct Published<S> {
    pub(super) cell: ArcSwap<S>,
    pub(super) waiters: Waiters,
}

impl<S: Version> Published<S> {
    #[inline]
    pub(in crate::publish) fn read<R>(&self, ask: impl FnOnce(&S) -> R) -> R {
        // The pin comes first and goes last, also in a panic. Otherwise the writer could see a
        // grace period end and let go of the version, and this thread would free it.
        let _pinned = pin();
        let current = self.cell.load();
        ask(&current)
    }

    fn at_least(&self, version: u64) -> Option<S> {
        self.read(|current| (current.number() >= version).then(|| current.clone()))
    }

    /// The outcome of a wait, or else what to listen to before the next look.
    fn look_or_listen(&self, version: u64) -> ControlFlow<Option<S>, EventListener> {
        if let found @ Some(_) = self.at_least(version) {
            return ControlFlow::Break(found);
        }
        let bell = self.waiters.enlist(version);
        match (self.at_least(version), bell) {
            (None, Some(bell)) => ControlFlow::Continue(bell),
            (outcome, _) => ControlFlow::Break(outcome),
        }
    }

    pub(in crate::publish) fn wait_for(&self, version: u64, timeout: Duration) -> Option<S> {
        // A browser has no clock to read.
        if timeout.is_zero() {
            return self.at_least(version);
        }
        let deadline = Instant::now().checked_add(timeout);
        while deadline.is_none_or(|deadline| Instant::now() < deadline) {
            match self.look_or_listen(version) {
                ControlFlow::Break(outcome) => return outcome,
                ControlFlow::Continue(bell) => sleep(bell, deadline),
            }
        }
        self.at_least(version)
    }

    pub(in crate::publish) async fn wait_for_async(&self, version: u64) -> Option<S> {
        loop {
            let bell = match self.look_or_listen(version) {
                ControlFlow::Break(outcome) => return outcome,
                ControlFlow::Continue(bell) => bell,
            };
            bell.await;
        }
    }
}
