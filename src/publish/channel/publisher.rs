//! The writing end.

use super::Version;
use super::published::Published;
use super::retired::Retired;
use super::waiters::Waiters;
use crate::sync::{Arc, ArcSwap, VersionArc};

pub(in crate::publish) struct Publisher<S> {
    published: Arc<Published<S>>,
    /// What the cell holds. Only the writer changes that, so it need not load it.
    current: VersionArc<S>,
    retired: Retired<S>,
}

impl<S: Version> Publisher<S> {
    pub(in crate::publish) fn new(first: S) -> Self {
        let current = VersionArc::new(first);
        Self {
            published: Arc::new(Published {
                cell: ArcSwap::new(current.clone()),
                waiters: Waiters::new(),
            }),
            current,
            retired: Retired::new(),
        }
    }

    pub(in crate::publish) fn published(&self) -> Arc<Published<S>> {
        Arc::clone(&self.published)
    }

    pub(in crate::publish) fn current(&self) -> &S {
        &self.current
    }

    pub(in crate::publish) fn next_number(&self) -> u64 {
        let next = self.current.number().checked_add(1);
        next.expect("no version can follow u64::MAX")
    }

    /// `salvage` gets the versions that were replaced lately and that nothing else holds, with the new one.
    pub(in crate::publish) fn publish(
        &mut self,
        next: VersionArc<S>,
        mut salvage: impl FnMut(VersionArc<S>, &S),
    ) {
        self.current = next;
        let replaced = self.published.cell.swap(self.current.clone());
        self.published.waiters.wake_for(self.current.number());
        // Last, because it runs the user's `Drop`, which may panic.
        (self.retired).retire(replaced, |old| salvage(old, &self.current));
    }

    pub(in crate::publish) fn reclaim(&mut self) {
        self.retired.reclaim();
    }
}

impl<S> Drop for Publisher<S> {
    fn drop(&mut self) {
        self.published.waiters.wake_for_good();
    }
}
