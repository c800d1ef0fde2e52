//! The current version sits in one atomic cell, and a commit swaps the next one in. What remains is to
//! free the replaced version on the writer's thread rather than a reader's, which is the job of
//! [`retired`], and to wake the [`waiters`].

mod pin;
mod published;
mod publisher;
mod retired;
mod waiters;

pub(super) use published::Published;
pub(super) use publisher::Publisher;

/// What is published. A clone takes O(1), and keeps the version alive.
pub(super) trait Version: Clone {
    fn number(&self) -> u64;
}
