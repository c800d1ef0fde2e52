//! The two union-find structures that merge neighbouring nodes of one kind.
//!
//! Normal nodes merge in O(1), by rank, and an edge finds its tail with path compression. Listing
//! goes the other way and must not pay for a find, so reversed nodes merge by relabelling.

use super::pool::NONE;
use super::{Below, UnionCopy};

impl UnionCopy {
    /// The normal node that `edge` leaves, unless the edge is a set.
    pub(super) fn find_tail(&mut self, edge: u32) -> Option<u32> {
        let tail = self.edges[edge].tail;
        if tail == NONE {
            return None;
        }
        let root = self.find(tail);
        self.edges[edge].tail = root;
        self.redirect(tail, root);
        Some(root)
    }

    /// Union by rank bounds the recursion by a logarithm.
    fn find(&mut self, normal: u32) -> u32 {
        let parent = self.normal[normal].merged_into;
        if parent == NONE {
            return normal;
        }
        let root = self.find(parent);
        self.normal[normal].merged_into = root;
        self.redirect(parent, root);
        root
    }

    fn redirect(&mut self, old: u32, new: u32) {
        self.normal[new].references += 1;
        self.release(old);
    }

    /// Drops a reference, and frees the nodes that nothing names any more.
    fn release(&mut self, mut normal: u32) {
        while normal != NONE {
            self.normal[normal].references -= 1;
            if self.normal[normal].references > 0 {
                return;
            }
            self.normal.free(normal);
            normal = self.normal[normal].merged_into;
        }
    }

    /// Frees an edge that is in no ring.
    pub(super) fn free_edge(&mut self, edge: u32) {
        self.release(self.edges[edge].tail);
        self.edges.free(edge);
    }

    /// Invariant 2: if `edge` is the only way from one normal node to another, they become one.
    pub(super) fn merge_normal(&mut self, edge: u32) {
        let between = self.edges[edge].head;
        let Some(lower) = self.unshared(between) else {
            return;
        };
        let Some(upper) = self.find_tail(edge) else {
            return;
        };
        let (mut outgoing, above) = (self.normal[upper].outgoing, self.normal[upper].above);
        outgoing.remove(&mut self.edges, edge);
        outgoing.append(&mut self.edges, self.normal[lower].outgoing);

        let mut by_rank = [lower, upper];
        by_rank.sort_by_key(|&normal| self.normal[normal].rank);
        let [merged, kept] = by_rank;
        self.normal[merged].merged_into = kept;
        let least_rank = self.normal[merged].rank + 1;
        let node = &mut self.normal[kept];
        node.rank = node.rank.max(least_rank);
        node.references += 1;
        node.outgoing = outgoing;
        self.set_below(above, Below::Normal(kept));
        self.reversed.free(between);
        self.free_edge(edge);
    }

    /// Invariant 1: if `normal` has one edge left, the reversed nodes around it become one.
    pub(super) fn merge_reversed(&mut self, normal: u32) {
        let outgoing = self.normal[normal].outgoing;
        if outgoing.len > 1 {
            return;
        }
        let edge = outgoing.first;
        let (upper, lower) = (self.normal[normal].above, self.edges[edge].head);
        self.reversed[lower].incoming.remove(&mut self.edges, edge);
        self.free_edge(edge);

        let mut by_size = [upper, lower];
        by_size.sort_by_key(|&reversed| self.reversed[reversed].incoming.len);
        let [merged, kept] = by_size;
        let moved = self.reversed[merged].incoming;
        let mut unlabelled = moved;
        while let Some(edge) = unlabelled.drain(&self.edges) {
            self.edges[edge].head = kept;
        }
        self.reversed[kept].incoming.append(&mut self.edges, moved);
        self.set_below(kept, self.reversed[lower].below);
        self.reversed.free(merged);
    }
}
