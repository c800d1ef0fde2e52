//! The tree as a value: its root, its length, and its source of ranks.

use super::capacity::check_sizes;
use super::column::lanes::Detect;
use super::node::{Child, Entry, Handle, Node, Spares};
use super::rank::Ranks;
use crate::tree::keys::{AnyKey, Convert};
use crate::vocabulary::{Interval, Weight};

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
/// A node holds up to 32 payloads, and copying a node clones them all. So put a payload that is
/// large or costly to clone in an `Arc`. If a payload's `Clone` panics, every version stays valid.
///
/// The type of a key may take 1 KiB, a payload 64 KiB, and a weight 512 components. With those, no call
/// overflows a thread's default stack. Larger types do not compile:
///
/// ```compile_fail,E0080
/// let tree = zipseg::Tree::<u32, [u8; 65_537]>::new();
/// ```
///
/// ```compile_fail,E0080
/// let tree = zipseg::Tree::<[u8; 1025]>::new();
/// ```
///
/// ```compile_fail,E0080
/// let tree = zipseg::Tree::<u32, (), [f64; 513]>::new();
/// ```
///
/// This is the dynamic segment tree of Barth and Wagner, "Zipping Segment Trees" (SEA 2020), made
/// persistent and packed into wide nodes.
pub struct Tree<K: AnyKey, V = (), W: Weight = ()> {
    pub(super) root: Option<Child<K, V, W>>,
    pub(super) len: u32,
    /// Edits since the extremes were last settled. It bounds the work of the next query for them.
    pub(super) unsettled: u32,
    pub(super) ranks: Ranks,
    pub(crate) spares: Spares<K, V, W>,
}

impl<K: AnyKey, V, W: Weight> Tree<K, V, W> {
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

    pub(super) fn with_ranks(ranks: Ranks) -> Self {
        const { check_sizes::<K, V, W>() };
        Self {
            root: None,
            len: 0,
            unsettled: 0,
            ranks,
            spares: Spares::default(),
        }
    }

    /// The number of intervals.
    pub fn len(&self) -> usize {
        self.len as usize
    }

    /// Whether there is no interval.
    pub fn is_empty(&self) -> bool {
        self.len == 0
    }

    /// Removes every interval.
    pub fn clear(&mut self) {
        // The old tree is dropped last, since a payload's `Drop` may panic.
        let empty = Self::with_ranks(self.ranks.clone());
        drop(std::mem::replace(self, empty));
    }

    /// The interval that a handle names, if this tree holds it, in O(log n).
    pub fn get(&self, handle: Handle<K>) -> Option<Entry<'_, K, V, W>> {
        let [lower, _] = handle.map(K::point_of).borders(W::FILLER);
        let run = self.root()?.search(&lower, |_, _| ());
        Some(Entry::new(run, run.find_lower(Detect, &lower)?))
    }

    #[inline]
    pub(crate) fn root(&self) -> Option<Node<'_, K, V, W>> {
        self.root.as_ref().map(Child::view)
    }

    /// The root, for a query that may have to work out extremes.
    #[inline]
    pub(crate) fn root_for_extremes(&self) -> Option<Node<'_, K, V, W>> {
        if let (Some(Node::Block(root)), 1..) = (self.root(), self.unsettled) {
            root.note_extremes_wanted();
        }
        self.root()
    }

    /// Whether a query wanted extremes that were not settled.
    pub(crate) fn were_extremes_wanted(&self) -> bool {
        matches!(self.root(), Some(Node::Block(root)) if root.were_extremes_wanted())
    }

    /// Works out all stale extremes, if more than `allowed` edits have left them so.
    #[inline]
    pub(crate) fn settle_beyond(&mut self, allowed: u32) {
        if self.unsettled > allowed {
            if let Some(Node::Block(root)) = self.root() {
                root.extremes(Interval::ALL);
            }
            self.unsettled = 0;
        }
    }

    /// Drops an older version, and keeps some of its nodes in `spares` for edits of this one.
    pub(crate) fn salvage(&self, old: Self, spares: &mut Spares<K, V, W>) {
        if let Some(old) = old.root {
            spares.salvage(old, self.root(), self.len());
        }
    }
}

impl<K: AnyKey, V, W: Weight> Clone for Tree<K, V, W> {
    fn clone(&self) -> Self {
        Self {
            root: self.root.clone(),
            len: self.len,
            unsettled: self.unsettled,
            ranks: self.ranks.clone(),
            spares: Spares::default(),
        }
    }
}

impl<K: AnyKey, V, W: Weight> Default for Tree<K, V, W> {
    fn default() -> Self {
        Self::new()
    }
}
