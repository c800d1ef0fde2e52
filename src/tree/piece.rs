//! A block taken apart, which is the form that unzipping, zipping and packing work on.

use triomphe::Arc;

use super::block::{Block, Children, Node};
use super::borders::Border;
use super::load::{Extremes, Load};
use super::rank::Rank;
use super::run::Run;
use crate::vocabulary::{Cut, Key, Weight};

/// A node of the zip tree. Borders below it go left, and all others right.
#[derive(Clone, Copy)]
pub(crate) struct Separator<K> {
    pub(crate) border: Border<K>,
    pub(crate) rank: Rank,
}

pub(crate) enum Child<K, V, W: Weight> {
    Run(Arc<Run<K, V, W>>),
    Block(Arc<Block<K, V, W>>),
}

/// A child, with all that its parent keeps of it.
pub(crate) struct Edge<K, V, W: Weight> {
    pub(crate) annotation: Load<W>,
    pub(crate) reach: Cut<K>,
    pub(crate) extremes: Option<Extremes<W>>,
    pub(crate) child: Child<K, V, W>,
}

impl<K: Key, V, W: Weight> Edge<K, V, W> {
    pub(crate) fn new(annotation: Load<W>, child: Child<K, V, W>) -> Self {
        let node = match &child {
            Child::Run(run) => Node::Run(run),
            Child::Block(block) => Node::Block(block),
        };
        Self {
            annotation,
            reach: node.reach(),
            extremes: node.extremes(),
            child,
        }
    }
}

/// Any number of edges in order, with a separator between each two.
pub(crate) struct Piece<K, V, W: Weight> {
    pub(crate) edges: Vec<Edge<K, V, W>>,
    pub(crate) separators: Vec<Separator<K>>,
}

impl<K: Key, V, W: Weight> Piece<K, V, W> {
    pub(crate) fn with_capacity(edges: usize) -> Self {
        Self {
            edges: Vec::with_capacity(edges),
            separators: Vec::with_capacity(edges),
        }
    }

    pub(crate) fn single(edge: Edge<K, V, W>) -> Self {
        Self {
            edges: vec![edge],
            separators: Vec::new(),
        }
    }

    pub(crate) fn pair(left: Edge<K, V, W>, separator: Separator<K>, right: Edge<K, V, W>) -> Self {
        Self {
            edges: vec![left, right],
            separators: vec![separator],
        }
    }

    /// Takes the children out of a block, and pushes what was `collected` on the way to it down
    /// onto each of its edges.
    pub(crate) fn open(block: &mut Block<K, V, W>, collected: &Load<W>) -> Self {
        let mut piece = Self::with_capacity(block.len() + 1);
        let separators = block.separators.iter().zip(block.ranks);
        piece
            .separators
            .extend(separators.map(|(border, rank)| Separator { border, rank }));
        let to_edge = |(edge, child): (usize, Child<K, V, W>)| Edge {
            annotation: block.annotations[edge].plus(collected),
            reach: block.reach.get(edge),
            extremes: block.extremes[edge].take(),
            child,
        };
        match &mut block.children {
            Children::Runs(runs) => piece
                .edges
                .extend(runs.drain(..).map(Child::Run).enumerate().map(to_edge)),
            Children::Blocks(blocks) => {
                piece
                    .edges
                    .extend(blocks.drain(..).map(Child::Block).enumerate().map(to_edge));
            }
        }
        piece
    }

    /// Puts a piece that fits into one block, and returns the edge into it.
    pub(crate) fn close(self) -> Edge<K, V, W> {
        close(self.edges.into_iter(), &self.separators)
    }

    /// Fills the place of an edge that was taken out.
    pub(crate) fn fill(&mut self, place: usize, piece: Self) {
        self.edges.splice(place..place, piece.edges);
        self.separators.splice(place..place, piece.separators);
    }

    /// Cuts the piece at a separator. Returns that, and the part on its right.
    pub(crate) fn split_off(&mut self, at: usize) -> (Separator<K>, Self) {
        let edges = self.edges.split_off(at + 1);
        let separators = self.separators.split_off(at + 1);
        (self.separators.remove(at), Self { edges, separators })
    }

    pub(crate) fn append(&mut self, separator: Separator<K>, right: Self) {
        self.separators.push(separator);
        self.separators.extend(right.separators);
        self.edges.extend(right.edges);
    }
}

/// Makes a block, and returns the edge into it.
///
/// The first edge's annotation is lifted off all the edges onto that new one. No path's total
/// changes, and annotations stay as small as the subtree that they describe.
pub(crate) fn close<K: Key, V, W: Weight>(
    edges: impl Iterator<Item = Edge<K, V, W>>,
    separators: &[Separator<K>],
) -> Edge<K, V, W> {
    let mut edges = edges.peekable();
    let first = edges.peek().expect("a piece has an edge");
    let lifted = first.annotation.clone();
    let mut block = Block::new(match first.child {
        Child::Run(_) => Children::Runs(Default::default()),
        Child::Block(_) => Children::Blocks(Default::default()),
    });
    for (slot, separator) in separators.iter().enumerate() {
        block.separators.push(separator.border);
        block.ranks[slot] = separator.rank;
    }
    for (slot, edge) in edges.enumerate() {
        block.annotations[slot] = edge.annotation.minus(&lifted);
        block.reach.push(edge.reach);
        block.extremes[slot] = edge.extremes;
        match (&mut block.children, edge.child) {
            (Children::Runs(runs), Child::Run(run)) => runs.push(run),
            (Children::Blocks(blocks), Child::Block(child)) => blocks.push(child),
            _ => unreachable!("all runs lie at one depth"),
        }
    }
    Edge::new(lifted, Child::Block(Arc::new(block)))
}
