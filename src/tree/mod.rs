//! The packed zip tree and its edits.
//!
//! Borders lie in sorted *runs*. Between each two runs stands a *separator* with a random rank, and
//! the separators are the nodes of a zip tree. *Blocks* store connected pieces of that tree.
//!
//! # Invariants
//!
//! 1. **Search order.** Borders and separators never fall from left to right. A lower border lies
//!    right of a separator that equals it. An upper one may lie on either side.
//! 2. **Heap order.** No rank inside a child is higher than either separator that bounds the child.
//! 3. **The weak segment tree property.** The annotations on the path to a run add up to the load
//!    of all the borders left of it. So with the run's own borders up to a key, they add up to
//!    exactly the intervals that cover that key.
//! 4. **Summaries.** A block holds the true reach of each child, and whatever it has worked out on
//!    demand and not marked as stale is true.
//! 5. All runs lie at one depth. A root block has two edges or more, and an empty tree has none.
//!
//! `inspect/validate.rs` checks them all.

mod border;
mod build;
mod capacity;
mod collection;
pub(crate) mod column;
mod edit;
mod inspect;
mod into_items;
pub(crate) mod keys;
mod node;
mod rank;
mod summary;
#[cfg(test)]
mod tests;

pub(crate) use border::Side;
pub(crate) use build::{check_each, expected_len};
pub(crate) use capacity::{CACHED_INTERVALS, IS_SCALED_DOWN};
pub use collection::Tree;
pub(crate) use column::lanes::{Detect, Lanes, with_lanes};
pub(crate) use column::{Placed, PointOf, Probe, SetSlots, Stored, first_slots};
pub use into_items::IntoItems;
pub(crate) use node::{Block, Edges, Hits, Node, RunView, Spares, Stretch, reserve_serials};
pub use node::{Entry, Handle};
pub(crate) use summary::{Extremes, Load, Shortage};
