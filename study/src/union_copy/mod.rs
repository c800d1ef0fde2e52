//! Van Kreveld and Overmars' union-copy structure.
//!
//! Sets and items are the two ends of an acyclic graph, and a set holds the items that it reaches,
//! each by one path. A *normal* node is a union: one way in, several edges out. A *reversed* node
//! is a copy: several edges in, one way out, to an item or a normal node. A set is an edge with no
//! tail. Here each item and each normal node has a reversed node above it, even while only one
//! edge leads there.
//!
//! Two invariants keep the kinds alternating:
//!
//! 1. A normal node has at least two edges out. So listing `k` items passes fewer than `2k` edges.
//! 2. No normal node is the only way to another. So a set's deletion stays near its top.
//!
//! [`merge`] restores them.

mod merge;
mod pool;
mod ring;

use pool::{NONE, Pool};
use ring::{Edge, Incoming, Outgoing};

use crate::annotation::Annotations;

/// A set in a [`UnionCopy`]. It must not be used after it was deleted or absorbed.
#[derive(Clone, Copy, Debug)]
pub struct Set(u32);

/// `createSet`. An empty set takes no memory until something is added.
impl Default for Set {
    fn default() -> Self {
        Self(NONE)
    }
}

#[derive(Clone, Copy)]
enum Below {
    Item(u32),
    Normal(u32),
}

struct Reversed {
    incoming: Incoming,
    below: Below,
}

struct Normal {
    outgoing: Outgoing,
    above: u32,
    /// The union-find parent, or `NONE` while this node stands for itself.
    merged_into: u32,
    /// The edges and merged nodes that name this one.
    references: u32,
    rank: u8,
}

/// Sets of items with constant-time copy and union. The operations are those of [`Annotations`].
///
/// With `m` operations so far:
///
/// | Operation | Time |
/// |---|---|
/// | `createSet`, `createItem`, `copySet`, `unionSets` of disjoint sets | O(1) |
/// | listing a set of `k` items | O(1 + k) |
/// | `deleteSet` of `k` items | O(1 + k) finds, each O(α(m)) amortised |
/// | `deleteItem` from `k` sets | O(1 + k log m) amortised |
///
/// The logarithm is the price of merging reversed nodes by relabelling the smaller. La Poutré's
/// structure, which the original uses there, brings it down to a row inverse of Ackermann's function.
#[derive(Default)]
pub struct UnionCopy {
    edges: Pool<Edge>,
    reversed: Pool<Reversed>,
    normal: Pool<Normal>,
    /// The reversed node above each item.
    items: Vec<u32>,
}

impl UnionCopy {
    /// Reports each item of `set` once.
    pub fn for_each(&self, set: Set, report: &mut impl FnMut(u32)) {
        let Some(mut head) = self.head(set) else {
            return;
        };
        // The graph can be as deep as the set is large, so recursion will not do.
        let mut unfinished = smallvec::SmallVec::<[Outgoing; 16]>::new();
        let mut ring = Outgoing::EMPTY;
        loop {
            match self.reversed[head].below {
                Below::Item(item) => report(item),
                Below::Normal(normal) => {
                    if ring.len > 0 {
                        unfinished.push(ring);
                    }
                    ring = self.normal[normal].outgoing;
                }
            }
            if ring.len == 0 {
                ring = unfinished.pop().unwrap_or(ring);
            }
            match ring.drain(&self.edges) {
                Some(edge) => head = self.edges[edge].head,
                None => return,
            }
        }
    }

    /// The edges and nodes in use.
    pub fn records(&self) -> usize {
        self.edges.in_use() + self.reversed.in_use() + self.normal.in_use()
    }

    /// The bytes written to, freed records included. Spare capacity does not count.
    pub fn bytes(&self) -> usize {
        self.edges.bytes() + self.reversed.bytes() + self.normal.bytes() + size_of_val(&*self.items)
    }

    fn head(&self, Set(edge): Set) -> Option<u32> {
        (edge != NONE)
            .then(|| self.edges[edge].head)
            .filter(|&head| head != NONE)
    }

    fn new_set(&mut self, head: u32) -> Set {
        let edge = self.edges.add(Edge::LOOSE);
        self.edges[edge].head = head;
        self.reversed[head].incoming.push(&mut self.edges, edge);
        Set(edge)
    }

    fn new_reversed(&mut self, below: Below) -> u32 {
        let incoming = Incoming::EMPTY;
        let reversed = self.reversed.add(Reversed { incoming, below });
        self.set_below(reversed, below);
        reversed
    }

    fn set_below(&mut self, reversed: u32, below: Below) {
        self.reversed[reversed].below = below;
        match below {
            Below::Item(item) => self.items[item as usize] = reversed,
            Below::Normal(normal) => self.normal[normal].above = reversed,
        }
    }

    /// The normal node below `reversed`, if only one edge leads to it.
    fn unshared(&self, reversed: u32) -> Option<u32> {
        let Reversed { incoming, below } = self.reversed[reversed];
        match below {
            Below::Normal(normal) if incoming.len == 1 => Some(normal),
            _ => None,
        }
    }

    /// Turns a set into an edge out of `normal`.
    fn adopt(&mut self, normal: u32, Set(edge): Set) {
        self.edges[edge].tail = normal;
        let node = &mut self.normal[normal];
        node.references += 1;
        node.outgoing.push(&mut self.edges, edge);
    }

    /// Frees an edge whose tail no longer lists it, and what only that edge led to.
    fn delete_edge(&mut self, edge: u32) {
        let head = self.edges[edge].head;
        let node = &mut self.reversed[head];
        node.incoming.remove(&mut self.edges, edge);
        let Reversed { incoming, below } = *node;
        self.free_edge(edge);
        match (below, incoming.len) {
            (Below::Normal(normal), 0) => {
                // By invariant 2 the normal nodes below are shared, so this recurses only once.
                let mut outgoing = self.normal[normal].outgoing;
                while let Some(edge) = outgoing.drain(&self.edges) {
                    self.delete_edge(edge);
                }
                self.reversed.free(head);
            }
            (Below::Normal(_), 1) => self.merge_normal(incoming.first),
            _ => {}
        }
    }
}

impl Annotations for UnionCopy {
    type Weight = ();
    type Set = Set;

    fn create_item(&mut self, item: u32, (): ()) -> Set {
        if self.items.len() <= item as usize {
            self.items.resize(item as usize + 1, NONE);
        }
        assert!(self.items[item as usize] == NONE, "item {item} exists");
        let reversed = self.new_reversed(Below::Item(item));
        self.new_set(reversed)
    }

    fn delete_item(&mut self, item: u32, (): ()) -> Option<Set> {
        let reversed = std::mem::replace(&mut self.items[item as usize], NONE);
        let mut incoming = self.reversed[reversed].incoming;
        while let Some(edge) = incoming.drain(&self.edges) {
            match self.find_tail(edge) {
                Some(normal) => {
                    self.normal[normal].outgoing.remove(&mut self.edges, edge);
                    self.free_edge(edge);
                    self.merge_reversed(normal);
                }
                None => self.edges[edge].head = NONE,
            }
        }
        self.reversed.free(reversed);
        None
    }

    fn copy_set(&mut self, set: Set) -> Set {
        self.head(set)
            .map_or(Set::default(), |head| self.new_set(head))
    }

    fn delete_set(&mut self, set: Set) {
        if self.head(set).is_some() {
            self.delete_edge(set.0);
        } else if set.0 != NONE {
            self.edges.free(set.0);
        }
    }

    fn absorb(&mut self, target: &mut Set, source: Set) {
        let Some(source_head) = self.head(source) else {
            return self.delete_set(source);
        };
        let Some(target_head) = self.head(*target) else {
            return self.delete_set(std::mem::replace(target, source));
        };
        if let Some(normal) = self.unshared(target_head) {
            self.adopt(normal, source);
            self.merge_normal(source.0);
        } else if let Some(normal) = self.unshared(source_head) {
            self.adopt(normal, std::mem::replace(target, source));
        } else {
            let normal = self.normal.add(Normal {
                outgoing: Outgoing::EMPTY,
                above: NONE,
                merged_into: NONE,
                references: 0,
                rank: 0,
            });
            self.adopt(normal, *target);
            self.adopt(normal, source);
            let reversed = self.new_reversed(Below::Normal(normal));
            *target = self.new_set(reversed);
        }
    }
}
