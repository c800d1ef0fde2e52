//! The packed zip tree and its edits.
//!
//! Borders lie in sorted *runs*. Between each two runs stands a *separator* with a random rank, and
//! the separators are the nodes of a zip tree. *Blocks* store connected pieces of that tree.
//!
//! # Invariants
//!
//! 1. **Search order.** Borders and separators rise from left to right. A border equal to a
//!    separator lies right of it.
//! 2. **Heap order.** No rank inside a child is higher than either separator that bounds the child.
//! 3. **The weak segment tree property.** The annotations on the path to a run add up to the load
//!    of all the borders left of it. So with the run's own borders up to a key, they add up to
//!    exactly the intervals that cover that key.
//! 4. **Summaries.** A block holds the true reach and extremes of each child.
//! 5. All runs lie at one depth. An empty tree has no root.
//!
//! `validate.rs` checks them all.

mod annotate;
mod block;
mod borders;
mod build;
mod copy;
mod cuts;
mod deal;
mod dot;
mod edit;
mod entry;
pub(crate) mod lanes;
mod load;
mod pack;
mod path;
mod piece;
mod prefetch;
mod rank;
mod run;
mod sort;
mod spares;
#[cfg(test)]
mod tests;
mod unzip;
mod validate;
mod zip;

use triomphe::Arc;

pub(crate) use block::{Block, Children, Node};
pub(crate) use borders::Side;
pub(crate) use cuts::{Cuts, Probe, first_slots};
pub use entry::{Entry, Handle};
pub(crate) use lanes::{Detect, Lanes, with_lanes};
pub(crate) use load::{Extremes, Load};
pub(crate) use run::Run;
pub(crate) use spares::Spares;

use self::lanes::WIDTH;
use self::rank::Ranks;
use crate::vocabulary::{Key, Weight};

/// With tiny nodes, a few dozen intervals reach every unzip, zip, split and merge.
const TINY_NODES: bool = cfg!(any(test, zipseg_tiny_nodes));

/// The most borders on each side of a run.
const RUN_CAPACITY: usize = if TINY_NODES { 3 } else { WIDTH };

/// The most edges of a block.
const BLOCK_CAPACITY: usize = if TINY_NODES { 4 } else { WIDTH };

/// A set of intervals over keys `K`, each with a payload `V` and a weight `W`.
///
/// `clone` is O(1) and shares all memory. The first edit after it copies a path of O(log n) nodes,
/// and leaves the other version as it was. The [crate docs](crate#costs) list the other costs.
///
/// ```
/// let mut rooms = zipseg::Tree::new();
/// let review = rooms.insert(9..11, "review")?;
/// rooms.insert(10..=12, "lunch")?;
///
/// let before = rooms.clone();
/// rooms.remove(review);
/// assert_eq!((before.count_at(10), rooms.count_at(10)), (2, 1));
/// # Ok::<(), zipseg::Error>(())
/// ```
///
/// Payloads lie inline, 32 to a node, and copying a node clones them all. So put a payload that is
/// large or costly to clone in an `Arc`. If a payload's `Clone` panics, every version stays valid.
///
/// This is the dynamic segment tree of Barth and Wagner, "Zipping Segment Trees" (SEA 2020), made
/// persistent and packed into wide nodes.
pub struct Tree<K, V = (), W: Weight = ()> {
    root: Option<Arc<Block<K, V, W>>>,
    len: usize,
    ranks: Ranks,
    pub(crate) spares: Spares<K, V, W>,
}

impl<K: Key, V, W: Weight> Tree<K, V, W> {
    /// An empty tree. Its ranks are seeded by the system, so no order of input can unbalance it.
    pub fn new() -> Self {
        Self::with_ranks(Ranks::unpredictable())
    }

    /// An empty tree that takes the same shape whenever it gets the same edits.
    ///
    /// Answers never depend on the seed. Whoever knows it can choose edits that make the tree slow.
    pub fn with_seed(seed: u64) -> Self {
        Self::with_ranks(Ranks::with_seed(seed))
    }

    fn with_ranks(ranks: Ranks) -> Self {
        Self {
            root: None,
            len: 0,
            ranks,
            spares: Spares::default(),
        }
    }

    /// The number of intervals.
    pub fn len(&self) -> usize {
        self.len
    }

    /// Whether there is no interval.
    pub fn is_empty(&self) -> bool {
        self.len == 0
    }

    /// Removes every interval.
    pub fn clear(&mut self) {
        self.len = 0;
        self.root = None;
    }

    /// The interval that a handle names, if this tree holds it, in O(log n).
    pub fn get(&self, handle: Handle<K>) -> Option<Entry<'_, K, V, W>> {
        let [lower, _] = handle.borders();
        Entry::find(path::run_of(self.root()?, lower), handle)
    }

    #[inline(always)]
    pub(crate) fn root(&self) -> Option<&Block<K, V, W>> {
        self.root.as_deref()
    }
}

impl<K, V, W: Weight> Clone for Tree<K, V, W> {
    fn clone(&self) -> Self {
        Self {
            root: self.root.clone(),
            len: self.len,
            ranks: self.ranks.clone(),
            spares: Spares::default(),
        }
    }
}

impl<K: Key, V, W: Weight> Default for Tree<K, V, W> {
    fn default() -> Self {
        Self::new()
    }
}
