//! How runs and blocks are stored. Nothing outside this folder knows a column of theirs.
//!
//! Queries see a [`Node`], which is a [`Block`] or a [`RunView`]. Edits get a [`NodeMut`] from
//! [`Spares`], which copies whatever another version shares.

mod block;
mod branch;
mod copy;
mod edges;
mod entry;
mod handle;
mod lone;
mod peaks;
mod rooms;
mod run;
mod run_box;
mod run_view;
mod spares;
mod stairs;
mod starts;
mod stretch;
mod sweep;

pub(crate) use block::{Block, Child, Node, NodeMut};
pub(crate) use branch::{Branch, Branches, Separator};
pub(crate) use edges::Edges;
pub use entry::Entry;
pub(crate) use entry::Hits;
pub use handle::Handle;
pub(crate) use handle::reserve_serials;
pub(crate) use lone::Lone;
pub(crate) use run_box::{RunBox, RunMut};
pub(crate) use run_view::RunView;
pub(crate) use spares::Spares;
pub(crate) use stretch::Stretch;
