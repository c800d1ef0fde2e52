//! The edges of a block that lie between the search paths of two probes.

use std::ops::Range;

use super::block::Block;
use crate::tree::column::lanes::Detect;
use crate::tree::column::{Probe, first_slots};
use crate::tree::keys::{AnyKey, At};
use crate::vocabulary::Weight;

#[derive(Clone, Copy)]
pub(crate) struct Edges {
    /// The edge of each path that passes through the block.
    pub(crate) paths: [Option<usize>; 2],
    len: usize,
}

impl Edges {
    #[inline]
    pub(crate) fn between<K: AnyKey, V, W: Weight>(
        block: &Block<K, V, W>,
        probes: [Probe<impl At<K>>; 2],
        limits_inside: [bool; 2],
    ) -> Self {
        let edge = |side: usize| limits_inside[side].then(|| block.edge_at(Detect, probes[side]));
        Self {
            paths: [edge(0), edge(1)],
            len: block.len(),
        }
    }

    /// Those that are on neither path.
    #[inline]
    pub(crate) fn inner(self) -> Range<usize> {
        self.paths[0].map_or(0, |first| first + 1)..self.paths[1].unwrap_or(self.len)
    }

    /// Those that are on a path.
    #[inline]
    pub(crate) fn outer(self) -> impl Iterator<Item = usize> {
        let [first, last] = self.paths;
        first.into_iter().chain(last.filter(|_| last != first))
    }

    /// All of them.
    pub(crate) fn mask(self) -> u32 {
        let [first, last] = self.paths;
        first_slots(last.map_or(self.len, |last| last + 1)) & !first_slots(first.unwrap_or(0))
    }

    /// Which of the two paths take an edge.
    #[inline]
    pub(crate) fn limits_below(self, edge: usize) -> [bool; 2] {
        self.paths.map(|path| path == Some(edge))
    }
}
