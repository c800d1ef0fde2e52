//! Asks for cache lines early. On a large tree, waiting for memory is most of the cost of anything.

use std::mem::offset_of;
use std::ops::Range;

use arrayvec::ArrayVec;
use prefetch_index::prefetch_index;

use super::block::{Block, Children};
use super::borders::Side;
use super::cuts::Cuts;
use super::lanes::WIDTH;
use super::load::Load;
use super::run::{Half, Run};
use crate::vocabulary::{Key, Weight};

const CACHE_LINE: usize = 64;

/// A node with huge payloads or weights must not flush the cache.
const MOST_BYTES: usize = 48 * CACHE_LINE;

/// The first field of a `repr(C)` node. It lets safe code name the node's cache lines.
#[derive(Clone, Copy, Default)]
pub(crate) struct Anchor([u8; 0]);

impl Anchor {
    /// Starts to load these bytes of the node.
    #[inline(always)]
    fn prefetch(&self, bytes: Range<usize>) {
        let len = bytes.len().min(MOST_BYTES);
        for line in 0..len.div_ceil(CACHE_LINE) {
            prefetch_index(self.0.as_slice(), bytes.start + line * CACHE_LINE);
        }
        prefetch_index(self.0.as_slice(), bytes.start + len.saturating_sub(1));
    }

    /// Starts to load the reference count, which an `Arc` keeps just before the node.
    #[inline(always)]
    pub(crate) fn prefetch_count(&self) {
        prefetch_index(self.0.as_slice(), size_of::<usize>().wrapping_neg());
    }
}

impl<K: Key, V, W: Weight> Block<K, V, W> {
    /// What every search reads: the separators, and the children, so that taking one is no second wait.
    #[inline(always)]
    pub(crate) fn prefetch_for_search(&self) {
        self.anchor
            .prefetch(offset_of!(Self, separators.cuts)..offset_of!(Self, reach));
    }

    /// What an edit reads on its way back up.
    #[inline(always)]
    pub(crate) fn prefetch_for_edit(&self) {
        let annotations = offset_of!(Self, annotations) + self.len() * size_of::<Load<W>>();
        self.anchor.prefetch(offset_of!(Self, reach)..annotations);
        let extremes = offset_of!(Self, extremes);
        self.anchor
            .prefetch(extremes..extremes + size_of_val(&self.extremes[..self.len()]));
    }

    /// What a copy reads beyond that. It raises the reference count of each child, and atomic
    /// increments would wait for memory one at a time.
    pub(crate) fn prefetch_for_copy(&self) {
        self.anchor.prefetch(0..offset_of!(Self, separators.cuts));
        match &self.children {
            Children::Runs(runs) => runs.iter().for_each(|run| run.anchor.prefetch_count()),
            Children::Blocks(blocks) => blocks
                .iter()
                .for_each(|block| block.anchor.prefetch_count()),
        }
    }

    /// What listing reads: the separators, the children and their reach.
    #[inline(always)]
    pub(crate) fn prefetch_for_listing(&self) {
        self.anchor
            .prefetch(offset_of!(Self, separators.cuts)..offset_of!(Self, annotations));
    }
}

impl<K: Key, V, W: Weight> Run<K, V, W> {
    #[inline(always)]
    pub(crate) fn prefetch_all(&self) {
        self.anchor.prefetch_count();
        self.anchor.prefetch(0..size_of::<Self>());
    }

    #[inline(always)]
    pub(crate) fn prefetch_cuts(&self, side: Side) {
        let start = Self::half_offset(side) + offset_of!(Half<K, W>, borders.cuts);
        self.anchor.prefetch(start..start + size_of::<Cuts<K>>());
    }

    #[inline(always)]
    pub(crate) fn prefetch_weights(&self, side: Side) {
        let start = Self::half_offset(side) + offset_of!(Half<K, W>, weights);
        if size_of::<W>() > 0 {
            self.anchor.prefetch(start..start + size_of::<[W; WIDTH]>());
        }
    }

    /// The ends, and the payloads if they are small.
    #[inline(always)]
    pub(crate) fn prefetch_entries(&self) {
        let payloads = if size_of::<V>() <= 16 {
            size_of::<ArrayVec<V, WIDTH>>()
        } else {
            0
        };
        self.anchor
            .prefetch(offset_of!(Self, ends)..offset_of!(Self, values) + payloads);
    }

    #[inline(always)]
    fn half_offset(side: Side) -> usize {
        if side == Side::Lower {
            offset_of!(Self, lowers)
        } else {
            offset_of!(Self, uppers)
        }
    }
}
