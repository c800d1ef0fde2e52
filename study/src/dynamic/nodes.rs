//! A binary search tree of borders with annotated edges, in one vector.
//!
//! Interval `i` owns nodes `2i` and `2i + 1`. Nodes are in order of key, then kind, then number.
//! Every step here keeps the weak segment tree property, so a balancing scheme that is made of
//! these steps never sees an annotation.

use std::mem;
use std::ops::{Index, IndexMut};

use crate::annotation::Annotations;
use crate::border::{Border, Key, Kind, Side, side_of};

pub type Id = u32;

/// No node. It is out of bounds, so one comparison both ends a search and checks its index.
pub const NIL: Id = Id::MAX;

/// Forty bytes with 64-bit keys and sums, under every balancing scheme. What a search reads is
/// kept together.
#[repr(C)]
pub struct Node<K, S> {
    pub key: K,
    pub child: [Id; 2],
    pub parent: Id,
    /// The kind in the two lowest bits, and the balance above them.
    tag: u32,
    pub annotation: [S; 2],
}

impl<K: Key, S: Copy + Default> Node<K, S> {
    pub fn new(border: Border<K>) -> Self {
        Self {
            key: border.key,
            child: [NIL; 2],
            parent: NIL,
            tag: border.kind as u32,
            annotation: [S::default(); 2],
        }
    }

    pub fn border(&self) -> Border<K> {
        let kind = Kind::from_bits(self.tag);
        Border {
            key: self.key,
            kind,
        }
    }

    /// The rank, colour or size.
    pub fn balance(&self) -> u32 {
        self.tag >> 2
    }

    pub fn set_balance(&mut self, balance: u32) {
        self.tag = balance << 2 | self.tag & 3;
    }
}

/// The edge from `parent` to one side. It exists, and is annotated, even if no child is there.
#[derive(Clone, Copy, PartialEq)]
pub struct Edge {
    pub parent: Id,
    pub side: Side,
}

impl Edge {
    /// The edge from the paper's pseudonode above the root.
    pub const ROOT: Self = Self::new(NIL, Side::Left);

    pub const fn new(parent: Id, side: Side) -> Self {
        Self { parent, side }
    }
}

/// Where a node belongs in the order.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
pub struct Place<K> {
    border: Border<K>,
    pub id: Id,
}

pub struct Nodes<K, A: Annotations> {
    pub all: Vec<Node<K, A::Set>>,
    pub root: Id,
    pub root_annotation: A::Set,
    pub sets: A,
}

impl<K, A: Annotations> Index<Id> for Nodes<K, A> {
    type Output = Node<K, A::Set>;

    fn index(&self, id: Id) -> &Self::Output {
        self.sets.note_visit(id);
        &self.all[id as usize]
    }
}

impl<K, A: Annotations> IndexMut<Id> for Nodes<K, A> {
    fn index_mut(&mut self, id: Id) -> &mut Self::Output {
        self.sets.note_visit(id);
        &mut self.all[id as usize]
    }
}

impl<K: Key, A: Annotations> Nodes<K, A> {
    /// An empty tree. Whatever `all` holds is not linked.
    pub fn new(all: Vec<Node<K, A::Set>>) -> Self {
        Self {
            all,
            root: NIL,
            root_annotation: A::Set::default(),
            sets: A::default(),
        }
    }

    pub fn get(&self, id: Id) -> Option<&Node<K, A::Set>> {
        self.all
            .get(id as usize)
            .inspect(|_| self.sets.note_visit(id))
    }

    fn get_mut(&mut self, id: Id) -> Option<&mut Node<K, A::Set>> {
        self.all
            .get_mut(id as usize)
            .inspect(|_| self.sets.note_visit(id))
    }

    pub fn address(&self, id: Id) -> usize {
        std::ptr::from_ref(&self[id]).addr()
    }

    pub fn place(&self, id: Id) -> Place<K> {
        let border = self[id].border();
        Place { border, id }
    }

    /// The side of node `id` on which `place` lies.
    #[inline(always)]
    pub fn side(&self, place: Place<K>, id: Id) -> Side {
        let node = &self[id];
        side_of(place.border.key, node.key, || {
            (place.border.kind, place.id) > (node.border().kind, id)
        })
    }

    pub fn target(&self, edge: Edge) -> Id {
        self.get(edge.parent)
            .map_or(self.root, |parent| parent.child[edge.side])
    }

    pub fn edge_into(&self, id: Id) -> Edge {
        let parent = self[id].parent;
        self.get(parent).map_or(Edge::ROOT, |node| {
            Edge::new(parent, Side::right_if(node.child[Side::Right] == id))
        })
    }

    /// Points `edge` at `child`, which may be `NIL`. The edge keeps its annotation.
    pub fn attach(&mut self, edge: Edge, child: Id) {
        match self.get_mut(edge.parent) {
            Some(parent) => parent.child[edge.side] = child,
            None => self.root = child,
        }
        if let Some(child) = self.get_mut(child) {
            child.parent = edge.parent;
        }
    }

    /// The empty edge at which the search for `place` ends, if it goes on from `edge`.
    pub fn descend(&self, mut edge: Edge, place: Place<K>) -> Edge {
        let mut at = self.target(edge);
        while let Some(node) = self.get(at) {
            edge = Edge::new(at, self.side(place, at));
            at = node.child[edge.side];
        }
        edge
    }

    /// Searches for two places in lockstep, so that their cache misses overlap.
    pub fn descend_both(&self, lower: Place<K>, upper: Place<K>) -> [Edge; 2] {
        let (mut low, mut high) = (Edge::ROOT, Edge::ROOT);
        let (mut at_low, mut at_high) = (self.root, self.root);
        while let (Some(low_node), Some(high_node)) = (self.get(at_low), self.get(at_high)) {
            low = Edge::new(at_low, self.side(lower, at_low));
            high = Edge::new(at_high, self.side(upper, at_high));
            (at_low, at_high) = (low_node.child[low.side], high_node.child[high.side]);
        }
        [self.descend(low, lower), self.descend(high, upper)]
    }

    /// Folds the annotations on the search path of `point`.
    pub fn stab<T>(&self, point: K, start: T, mut fold: impl FnMut(T, A::Set) -> T) -> T {
        let mut total = fold(start, self.root_annotation);
        let mut at = self.root;
        while let Some(node) = self.get(at) {
            let side = side_of(point, node.key, || node.border().kind.precedes_its_key());
            total = fold(total, node.annotation[side]);
            at = node.child[side];
        }
        total
    }

    /// Lifts the child on `side` above `top`, and returns it. The annotation between the two
    /// moves down to the child's edges.
    pub fn rotate(&mut self, top: Id, side: Side) -> Id {
        let above = self.edge_into(top);
        let child = self[top].child[side];
        let between = self[top].annotation[side];
        let node = &mut self.all[child as usize];
        let inner = node.child[!side];
        let mut inner_annotation = mem::take(&mut node.annotation[!side]);
        self.sets.add(&mut node.annotation[side], between);
        self.sets.absorb(&mut inner_annotation, between);
        self[top].annotation[side] = inner_annotation;
        self.attach(Edge::new(top, side), inner);
        self.attach(Edge::new(child, !side), top);
        self.attach(above, child);
        child
    }

    /// Continues `edge` with one of two annotated edges, of which at least one is empty.
    ///
    /// An empty one can go: the border that parted the two no longer changes any answer.
    pub fn join(&mut self, edge: Edge, children: [Id; 2], annotations: [A::Set; 2]) {
        let kept = Side::right_if(children[Side::Left] == NIL);
        self.attach(edge, children[kept]);
        self.sets.delete_set(annotations[!kept]);
        let annotation = match self.all.get_mut(edge.parent as usize) {
            Some(parent) => &mut parent.annotation[edge.side],
            None => &mut self.root_annotation,
        };
        self.sets.absorb(annotation, annotations[kept]);
    }

    /// Takes out a node with at most one child, and returns the edge that led to it.
    pub fn splice(&mut self, id: Id) -> Edge {
        let edge = self.edge_into(id);
        self.join(edge, self[id].child, self[id].annotation);
        edge
    }

    /// Takes out `id`, and moves `heir` from below into its place, with its edges and balance.
    /// The heir is next to it in order, on `side`. Returns the edge where the heir was.
    pub fn replace(&mut self, id: Id, heir: Id, side: Side) -> Edge {
        // The keys between the two now search to the other side of `id`, which has equal answers.
        // So it is the heir's edge towards `id` that must go, even if both are empty.
        let mut vacated = self.edge_into(heir);
        let (child, annotation) = (self[heir].child[side], self[heir].annotation);
        self.join(vacated, [NIL, child], [annotation[!side], annotation[side]]);

        self.attach(self.edge_into(id), heir);
        for side in Side::BOTH {
            self.attach(Edge::new(heir, side), self[id].child[side]);
        }
        let (annotation, balance) = (self[id].annotation, self[id].balance());
        self[heir].annotation = annotation;
        self[heir].set_balance(balance);
        if vacated.parent == id {
            vacated.parent = heir;
        }
        vacated
    }
}
