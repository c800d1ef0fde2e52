//! The section "Dynamic Segment Trees": one node per border, over any balancing scheme.

mod annotate;
mod inspect;
mod nodes;
mod red_black;
mod weight_balanced;
mod zip_tree;

use std::mem;
use std::ops::RangeBounds;

pub use inspect::Visit;
use nodes::{Edge, Id, NIL, Node, Nodes};
pub use red_black::{RedBlack, SwappingRedBlack};
pub use weight_balanced::WeightBalanced;
pub use zip_tree::Zipping;

use crate::annotation::{Annotations, Sums, Weight};
use crate::border::{Border, Error, Key, Side};
use crate::{SegmentTree, UnionCopy};

/// A subtree's size must fit in the 30 bits of a node's balance.
const MAX_INTERVALS: usize = (1 << 29) - 1;

/// A way to keep the tree of borders balanced.
pub trait Balance {
    /// Whether the tree's shape follows from the addresses of its nodes.
    const BY_ADDRESS: bool = false;

    /// The scheme's state for a new tree.
    fn with_seed(seed: u64) -> Self;

    /// Links in a new node, whose search ends at `leaf`.
    fn link<K: Key, A: Annotations>(&mut self, nodes: &mut Nodes<K, A>, new: Id, leaf: Edge);

    /// The nodes whose intervals must be in no annotation while this one is taken out, or `NIL`.
    #[inline(always)]
    fn lifted_by_unlink<K: Key, A: Annotations>(_: &Nodes<K, A>, _: Id) -> [Id; 2] {
        [NIL; 2]
    }

    /// Takes out a node whose interval is in no annotation any more.
    fn unlink<K: Key, A: Annotations>(&mut self, nodes: &mut Nodes<K, A>, id: Id);

    /// Checks the scheme's invariant at one node.
    fn check<K: Key, A: Annotations>(&self, nodes: &Nodes<K, A>, id: Id) -> Result<(), &str>;
}

/// Names an interval of the [`DynamicTree`] that issued it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Handle {
    item: u32,
    generation: u32,
}

impl Handle {
    /// The number by which a stab lists the interval. A move keeps it, and a removal frees it.
    pub fn item(self) -> u32 {
        self.item
    }
}

struct Slot<W> {
    weight: W,
    /// Even while the slot holds an interval.
    generation: u32,
}

/// The dynamic segment tree with annotations `A`, balanced by `B`.
pub struct DynamicTree<K, A: Annotations, B> {
    nodes: Nodes<K, A>,
    slots: Vec<Slot<A::Weight>>,
    vacant: Vec<u32>,
    balance: B,
}

/// The lower and the upper border's node. Which comes first varies, since one of the two is always
/// the better aligned. If that were always the lower, hashed ranks would favour lower borders and
/// make the tree deeper, which they do not in the paper.
fn nodes_of(item: u32) -> [Id; 2] {
    let lower = 2 * item + item.count_ones() % 2;
    [lower, lower ^ 1]
}

impl<K: Key, A: Annotations, B: Balance> DynamicTree<K, A, B> {
    /// An empty tree with room for `intervals`, past which it grows. The seed is for its ranks.
    pub fn with_capacity(intervals: usize, seed: u64) -> Self {
        Self {
            nodes: Nodes::new(Vec::with_capacity(2 * intervals)),
            slots: Vec::with_capacity(intervals),
            vacant: Vec::new(),
            balance: B::with_seed(seed),
        }
    }

    /// Adds an interval. Each end is open or closed.
    pub fn insert(
        &mut self,
        range: impl RangeBounds<K>,
        weight: A::Weight,
    ) -> Result<Handle, Error> {
        let borders = Border::pair(range)?;
        let item = match self.vacant.pop() {
            Some(item) => item,
            None => self.grow(borders, weight)?,
        };
        Ok(self.fill(item, borders, weight))
    }

    /// Removes an interval, and tells whether it was there.
    pub fn remove(&mut self, handle: Handle) -> bool {
        let found = self.vacate(handle).is_some();
        if found {
            self.vacant.push(handle.item);
        }
        found
    }

    /// Removes an interval and inserts it with new borders. A failed move changes nothing.
    pub fn move_to(&mut self, handle: Handle, range: impl RangeBounds<K>) -> Result<Handle, Error> {
        let borders = Border::pair(range)?;
        let weight = self.vacate(handle).ok_or(Error::NotFound)?;
        Ok(self.fill(handle.item, borders, weight))
    }

    /// Appends a vacant slot and its nodes.
    fn grow(&mut self, borders: [Border<K>; 2], weight: A::Weight) -> Result<u32, Error> {
        let item = self.slots.len();
        if item == MAX_INTERVALS {
            return Err(Error::Full);
        }
        let old_address = self.nodes.all.as_ptr();
        self.nodes.all.extend(borders.map(Node::new));
        if B::BY_ADDRESS && self.nodes.all.as_ptr() != old_address {
            self.relink();
        }
        let generation = u32::MAX;
        self.slots.push(Slot { weight, generation });
        Ok(item as u32)
    }

    /// Builds the tree anew after its nodes have moved. Only a tree with no vacant slot grows.
    #[cold]
    fn relink(&mut self) {
        self.nodes = Nodes::new(mem::take(&mut self.nodes.all));
        for item in 0..self.slots.len() as u32 {
            let borders = nodes_of(item).map(|id| self.nodes[id].border());
            self.link(item, borders);
        }
    }

    fn fill(&mut self, item: u32, borders: [Border<K>; 2], weight: A::Weight) -> Handle {
        let slot = &mut self.slots[item as usize];
        let generation = slot.generation.wrapping_add(1);
        *slot = Slot { weight, generation };
        self.link(item, borders);
        Handle { item, generation }
    }

    fn link(&mut self, item: u32, borders: [Border<K>; 2]) {
        let nodes = &mut self.nodes;
        let [lower, upper] = nodes_of(item);
        [nodes[lower], nodes[upper]] = borders.map(Node::new);
        let [low, mut high] = nodes.descend_both(nodes.place(lower), nodes.place(upper));
        self.balance.link(nodes, lower, low);
        // The upper border's neighbour is still its neighbour, unless the lower one came between.
        if high == low {
            high = Edge::new(lower, Side::Right);
        }
        let high = nodes.descend(high, nodes.place(upper));
        self.balance.link(nodes, upper, high);
        self.annotate(item);
    }

    fn vacate(&mut self, Handle { item, generation }: Handle) -> Option<A::Weight> {
        let slot = self.slots.get_mut(item as usize)?;
        if slot.generation != generation {
            return None;
        }
        slot.generation += 1;
        let weight = slot.weight;
        self.cancel(item);
        for id in nodes_of(item) {
            let [first, second] = B::lifted_by_unlink(&self.nodes, id);
            let lifted = [first, if second / 2 == first / 2 { NIL } else { second }].into_iter();
            let others = lifted
                .filter(|&id| id != NIL && id / 2 != item)
                .map(|id| id / 2);
            others.clone().for_each(|other| self.cancel(other));
            self.balance.unlink(&mut self.nodes, id);
            others.for_each(|other| self.annotate(other));
        }
        Some(weight)
    }

    #[inline(always)]
    fn annotate(&mut self, item: u32) {
        let ([lower, upper], weight) = (nodes_of(item), self.slots[item as usize].weight);
        let set = self.nodes.sets.create_item(item, weight);
        self.nodes.annotate(lower, upper, set);
    }

    /// Takes an interval out of all annotations.
    #[inline(always)]
    fn cancel(&mut self, item: u32) {
        let ([lower, upper], weight) = (nodes_of(item), self.slots[item as usize].weight);
        if let Some(cancellation) = self.nodes.sets.delete_item(item, weight) {
            self.nodes.annotate(lower, upper, cancellation);
        }
    }

    /// The structure that holds the annotations.
    pub fn sets(&self) -> &A {
        &self.nodes.sets
    }
}

impl<K: Key, B> DynamicTree<K, UnionCopy, B> {
    /// Reports the [`Handle::item`] of each interval that covers `point`, in no particular order.
    pub fn stab(&self, point: K, mut report: impl FnMut(u32)) {
        let sets = &self.nodes.sets;
        self.nodes
            .stab(point, (), |(), set| sets.for_each(set, &mut report));
    }

    /// The bytes that the tree and its sets have written to. Spare capacity does not count.
    pub fn bytes(&self) -> usize {
        size_of_val(&*self.nodes.all) + size_of_val(&*self.slots) + self.nodes.sets.bytes()
    }
}

impl<K: Key, W: Weight, B: Balance> SegmentTree<K, W> for DynamicTree<K, Sums<W>, B> {
    type Handle = Handle;

    fn with_capacity(intervals: usize, seed: u64) -> Self {
        Self::with_capacity(intervals, seed)
    }

    fn insert(&mut self, range: impl RangeBounds<K>, weight: W) -> Result<Handle, Error> {
        self.insert(range, weight)
    }

    fn remove(&mut self, handle: Handle) -> bool {
        self.remove(handle)
    }

    fn move_to(&mut self, handle: Handle, range: impl RangeBounds<K>) -> Result<Handle, Error> {
        self.move_to(handle, range)
    }

    fn sum_at(&self, point: K) -> W::Sum {
        self.nodes
            .stab(point, W::Sum::default(), |sum, set| sum + set)
    }

    fn validate(&self) -> Result<(), String> {
        self.validate()
    }
}
