//! The inner nodes: connected pieces of the zip tree, flattened into columns.

use std::array;
use std::ops::Range;

use arrayvec::ArrayVec;
use triomphe::Arc;

use super::borders::Borders;
use super::copy::own;
use super::cuts::Cuts;
use super::lanes::WIDTH;
use super::load::{Extremes, Load};
use super::prefetch::Anchor;
use super::rank::Rank;
use super::run::Run;
use crate::vocabulary::{Cut, Interval, Key, Weight};

/// Some separators, and the edges that leave them. Separator `i` lies between edges `i` and `i + 1`.
///
/// Summaries of a child stay here, in its parent, so that a search never touches a child it skips.
#[repr(C)]
pub(crate) struct Block<K, V, W: Weight> {
    pub(super) anchor: Anchor,
    pub(crate) ranks: [Rank; WIDTH],
    pub(crate) separators: Borders<K>,
    pub(crate) children: Children<K, V, W>,
    /// For each edge, the highest upper cut of the intervals that start below it.
    pub(crate) reach: Cuts<K>,
    /// For each edge, the load of all the borders below the edges left of it.
    pub(crate) annotations: [Load<W>; WIDTH],
    pub(crate) extremes: [Option<Extremes<W>>; WIDTH],
}

/// All runs lie at one depth, so the children of a block are of one kind.
pub(crate) enum Children<K, V, W: Weight> {
    Runs(ArrayVec<Arc<Run<K, V, W>>, WIDTH>),
    Blocks(ArrayVec<Arc<Block<K, V, W>>, WIDTH>),
}

/// A child, as a search sees it.
pub(crate) enum Node<'a, K, V, W: Weight> {
    Run(&'a Run<K, V, W>),
    Block(&'a Block<K, V, W>),
}

/// A child that no other version shares.
pub(crate) enum NodeMut<'a, K, V, W: Weight> {
    Run(&'a mut Run<K, V, W>),
    Block(&'a mut Block<K, V, W>),
}

impl<K: Key, V, W: Weight> Block<K, V, W> {
    /// A block with these children, whose other columns the caller fills.
    pub(crate) fn new(children: Children<K, V, W>) -> Self {
        Self {
            anchor: Anchor::default(),
            ranks: [Rank::TOP; WIDTH],
            separators: Borders::EMPTY,
            children,
            reach: Cuts::EMPTY,
            annotations: array::from_fn(|_| Load::zero()),
            extremes: array::from_fn(|_| None),
        }
    }

    /// The number of edges.
    #[inline(always)]
    pub(crate) fn len(&self) -> usize {
        self.separators.len() + 1
    }

    #[inline(always)]
    pub(crate) fn child(&self, edge: usize) -> Node<'_, K, V, W> {
        match &self.children {
            Children::Runs(runs) => Node::Run(&runs[edge]),
            Children::Blocks(blocks) => Node::Block(&blocks[edge]),
        }
    }

    /// The child, copied first if another version shares it.
    #[inline]
    pub(crate) fn own_child(&mut self, edge: usize) -> NodeMut<'_, K, V, W>
    where
        V: Clone,
    {
        match &mut self.children {
            Children::Runs(runs) => NodeMut::Run(own(&mut runs[edge])),
            Children::Blocks(blocks) => NodeMut::Block(own(&mut blocks[edge])),
        }
    }

    /// The part of the block's own `span` that lies below an edge.
    pub(crate) fn span_of(&self, edge: usize, span: Interval<K>) -> Interval<K> {
        let cuts = &self.separators.cuts;
        Interval {
            from: if edge == 0 {
                span.from
            } else {
                cuts.get(edge - 1)
            },
            to: if edge == cuts.len() {
                span.to
            } else {
                cuts.get(edge)
            },
        }
    }

    /// The number of blocks on a path from this one to a run.
    pub(crate) fn height(&self) -> usize {
        match self.child(0) {
            Node::Run(_) => 1,
            Node::Block(block) => 1 + block.height(),
        }
    }

    /// The extremes below some of the edges.
    #[inline]
    pub(crate) fn extremes_of(&self, edges: Range<usize>) -> Option<Extremes<W>> {
        (self.extremes[edges.clone()]
            .iter()
            .zip(&self.annotations[edges]))
        .filter_map(|(extremes, annotation)| Some(extremes.as_ref()?.above(annotation)))
        .reduce(Extremes::union)
    }
}

impl<K: Key, V, W: Weight> Node<'_, K, V, W> {
    pub(crate) fn extremes(self) -> Option<Extremes<W>> {
        match self {
            Self::Run(run) => run.extremes(),
            Self::Block(block) => block.extremes_of(0..block.len()),
        }
    }

    /// The highest upper cut of the intervals that start here, or `Start` if none does.
    pub(crate) fn reach(self) -> Cut<K> {
        match self {
            Self::Run(run) => run.ends.highest(),
            Self::Block(block) => block.reach.highest(),
        }
    }
}

impl<K, V, W: Weight> Clone for Node<'_, K, V, W> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<K, V, W: Weight> Copy for Node<'_, K, V, W> {}
