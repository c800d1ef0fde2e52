//! The edges of the union-copy graph, and the circular lists that hold those of one node.

use super::pool::{NONE, Pool};

#[derive(Clone, Copy)]
struct Neighbours {
    previous: u32,
    next: u32,
}

pub struct Edge {
    /// A normal node, perhaps merged into another since. `NONE` if the edge is a set.
    pub tail: u32,
    /// A reversed node. `NONE` if the edge is a set that has lost all its items.
    pub head: u32,
    rings: [Neighbours; 2],
}

impl Edge {
    pub const LOOSE: Self = Self {
        tail: NONE,
        head: NONE,
        rings: [Neighbours {
            previous: NONE,
            next: NONE,
        }; 2],
    };
}

/// The edges that leave a normal node.
pub type Outgoing = Ring<0>;
/// The edges that enter a reversed node.
pub type Incoming = Ring<1>;

#[derive(Clone, Copy)]
pub struct Ring<const END: usize> {
    pub first: u32,
    pub len: u32,
}

impl<const END: usize> Ring<END> {
    pub const EMPTY: Self = Self {
        first: NONE,
        len: 0,
    };

    pub fn next(edges: &Pool<Edge>, edge: u32) -> u32 {
        edges[edge].rings[END].next
    }

    fn connect(edges: &mut Pool<Edge>, previous: u32, next: u32) {
        edges[previous].rings[END].next = next;
        edges[next].rings[END].previous = previous;
    }

    pub fn push(&mut self, edges: &mut Pool<Edge>, edge: u32) {
        Self::connect(edges, edge, edge);
        self.append(
            edges,
            Self {
                first: edge,
                len: 1,
            },
        );
    }

    pub fn append(&mut self, edges: &mut Pool<Edge>, other: Self) {
        if self.len == 0 {
            self.first = other.first;
        } else if other.len > 0 {
            let [last, other_last] =
                [self.first, other.first].map(|first| edges[first].rings[END].previous);
            Self::connect(edges, last, other.first);
            Self::connect(edges, other_last, self.first);
        }
        self.len += other.len;
    }

    pub fn remove(&mut self, edges: &mut Pool<Edge>, edge: u32) {
        let Neighbours { previous, next } = edges[edge].rings[END];
        Self::connect(edges, previous, next);
        self.first = next;
        self.len -= 1;
    }

    /// The next edge of a ring that is being given up. It does not unlink the edge.
    pub fn drain(&mut self, edges: &Pool<Edge>) -> Option<u32> {
        self.len = self.len.checked_sub(1)?;
        let edge = self.first;
        self.first = Self::next(edges, edge);
        Some(edge)
    }
}
