//! The annotations of a block's edges, with a column for each part of a load.

use std::mem::needs_drop;
use std::ops::Range;

use super::load::Load;
use crate::tree::border::Side;
use crate::tree::capacity::WIDTH;
use crate::tree::column::Storage;
use crate::tree::column::lanes::Detect;
use crate::vocabulary::{Tally, Weight};

/// For each edge, the load of all the borders below the edges left of it.
#[repr(C)]
pub(crate) struct Annotations<W: Weight> {
    sums: <W::Tally as Tally>::Column,
    lowers: [i32; WIDTH],
    /// Last, and so next to what a count searches.
    depths: [i32; WIDTH],
}

impl<W: Weight> Annotations<W> {
    pub(crate) fn new() -> Self {
        Self {
            sums: W::Tally::zeros(),
            lowers: [0; WIDTH],
            depths: [0; WIDTH],
        }
    }

    #[inline]
    pub(crate) fn get(&self, edge: usize) -> Load<W> {
        Load {
            lowers: self.lowers[edge],
            depth: self.depths[edge],
            sum: self.sum(edge).clone(),
        }
    }

    #[inline]
    pub(crate) fn depth(&self, edge: usize) -> i32 {
        self.depths[edge]
    }

    #[inline]
    pub(crate) fn sum(&self, edge: usize) -> &W::Tally {
        &self.sums.as_ref()[edge]
    }

    #[inline]
    pub(crate) fn borders(&self, edge: usize, side: Side) -> usize {
        match side {
            Side::Lower => self.lowers[edge] as usize,
            Side::Upper => (self.lowers[edge] - self.depths[edge]) as usize,
        }
    }

    /// Counts lower borders on a block's last edges.
    #[inline]
    pub(crate) fn add_lowers(&mut self, edges: Range<usize>, lowers: i32) {
        lowers.add_to_last(&mut self.lowers, edges);
    }

    /// Adds to what covers the start of each of a block's last edges.
    #[inline]
    pub(crate) fn add_cover_to_last(&mut self, edges: Range<usize>, depth: i32, sum: &W::Tally) {
        depth.add_to_last(&mut self.depths, edges.clone());
        sum.add_to_last(&mut self.sums, edges);
    }

    #[inline]
    pub(crate) fn add_cover(&mut self, edges: Range<usize>, depth: i32, sum: &W::Tally) {
        depth.add_to(&mut self.depths, edges.clone());
        sum.add_to(&mut self.sums, edges);
    }

    pub(crate) fn insert(&mut self, len: usize, edge: usize, load: Load<W>) {
        self.lowers.insert_slot(Detect, len, edge, load.lowers);
        self.depths.insert_slot(Detect, len, edge, load.depth);
        self.sums.as_mut()[len] = load.sum;
        self.sums.as_mut()[edge..=len].rotate_right(1);
    }

    pub(crate) fn remove(&mut self, len: usize, edge: usize) -> Load<W> {
        let load = self.get(edge);
        self.lowers.remove_slot(Detect, len, edge, 0);
        self.depths.remove_slot(Detect, len, edge, 0);
        self.sums.as_mut()[edge..len].rotate_left(1);
        load
    }

    #[inline]
    pub(crate) fn copy_from(&mut self, other: &Self, len: usize) {
        (self.lowers, self.depths) = (other.lowers, other.depths);
        // A fixed length is the quickest to copy, unless each sum is cloned by itself.
        let len = if needs_drop::<W::Tally>() { len } else { WIDTH };
        self.sums.as_mut()[..len].clone_from_slice(&other.sums.as_ref()[..len]);
    }
}
