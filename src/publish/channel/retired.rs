//! Replaced versions, kept so that the writer frees them and no reader has to.
//!
//! Whoever drops a version last frees its nodes, so the writer holds on to each until no read is
//! inside it. Safety never depends on this: a read owns a count of its version's `Arc`.
//!
//! Most reads are shorter than a commit. So a version is looked at when it is replaced and again
//! one commit later, and is usually freed while its nodes are still in the cache. One that is still
//! being read then joins the queue, and waits for a grace period of the epoch.
//!
//! One stalled reader, of any tree, stops the epoch. So whenever the queue grows, it is also rid of
//! the versions that nobody reads. That caps it at the number of reads that were in progress at
//! once, whatever the number and the size of the commits.

use std::collections::VecDeque;

use super::Version;
use super::pin::GracePeriod;
use crate::sync::VersionArc;

/// Dropping a version runs the user's `Drop`, which may panic. Each is therefore dropped by
/// itself, while the others are in their places.
pub(super) struct Retired<S> {
    /// The version that the last commit replaced, if it was being read.
    latest: Option<VersionArc<S>>,
    /// Older versions that had a long read, oldest first.
    queue: VecDeque<VersionArc<S>>,
    /// One at a time, or they would pile up in the collector while the epoch stands still.
    wait: Option<Wait>,
}

struct Wait {
    grace: GracePeriod,
    /// The newest version in the queue when the grace period started.
    up_to_version: u64,
}

impl<S: Version> Retired<S> {
    pub(super) fn new() -> Self {
        Self {
            latest: None,
            queue: VecDeque::new(),
            wait: None,
        }
    }

    /// Takes the version that a commit has just replaced, and frees what is due or has it salvaged.
    pub(super) fn retire(
        &mut self,
        replaced: VersionArc<S>,
        mut salvage: impl FnMut(VersionArc<S>),
    ) {
        if let Some(mut previous) = self.latest.replace(replaced) {
            if is_being_read(&mut previous) {
                self.queue.push_back(previous);
                self.queue.retain_mut(is_being_read);
            } else {
                salvage(previous);
            }
        }
        if let Some(latest) = self.latest.take_if(|latest| !is_being_read(latest)) {
            salvage(latest);
        }
        self.release_after_grace();
    }

    /// Frees every version that no read is inside.
    pub(super) fn reclaim(&mut self) {
        self.queue.retain_mut(is_being_read);
        self.latest.take_if(|latest| !is_being_read(latest));
    }

    /// A read pins before it loads a version and unpins after it lets go. So once a grace period
    /// that started after a version was replaced is over, no read is inside that version.
    fn release_after_grace(&mut self) {
        let Some(newest) = self.queue.back() else {
            return;
        };
        let Some(wait) = &self.wait else {
            self.wait = Some(Wait {
                grace: GracePeriod::start(),
                up_to_version: newest.number(),
            });
            return;
        };
        if wait.grace.is_over() {
            while self
                .queue
                .front()
                .is_some_and(|old| old.number() <= wait.up_to_version)
            {
                self.queue.pop_front();
            }
            self.wait = None;
        }
    }
}

/// Exact for a replaced version: the swap gave a count to each read that was inside it, and no
/// later read can find it. An owned snapshot shares what is in the version, not this `Arc`.
fn is_being_read<T>(version: &mut VersionArc<T>) -> bool {
    VersionArc::get_mut(version).is_none()
}
