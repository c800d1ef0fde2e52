//! Publication: one writer hands whole versions to many readers.
//!
//! The [`channel`] does that for any kind of version. [`one_tree`] adds what a tree gains from its
//! writer, and [`state`] publishes any value.

mod channel;
mod one_tree;
pub mod state;

pub use one_tree::{Reader, Snapshot, Transaction, Writer, shared, shared_at};
