//! Works out the extremes of a subtree when a query asks for them.
//!
//! A node does not know its own *span*, the cuts of the separators that bound it. Whoever walks
//! down passes that along, since only the stretches that hold a key count.

use super::block::{Block, Node};
use crate::tree::PointOf;
use crate::tree::keys::{AnyKey, Lent};
use crate::tree::summary::{Extremes, Summaries};
use crate::vocabulary::{Interval, Weight};

impl<K: AnyKey, V, W: Weight> Block<K, V, W> {
    /// The extremes below each edge, from the load where its child starts.
    #[inline]
    pub(crate) fn extremes(
        &self,
        span: Interval<Lent<'_, K>>,
    ) -> Summaries<'_, Option<Extremes<W>>> {
        self.extremes.table(self.len(), move |edge| {
            self.child(edge)
                .extremes(self.span_of(edge, span.map(PointOf::lend)))
        })
    }

    /// The extremes below an edge, unless they are stale.
    #[inline]
    pub(crate) fn known_extremes(&self, edge: usize) -> Option<&Option<Extremes<W>>> {
        self.extremes.known(edge)
    }

    #[inline]
    pub(crate) fn prefetch_extremes_for_edit(&self) {
        self.extremes.prefetch_for_edit();
    }

    /// Leaves word for the writer that readers of this root want extremes.
    #[inline]
    pub(crate) fn note_extremes_wanted(&self) {
        self.extremes.note_wanted();
    }

    #[inline]
    pub(crate) fn were_extremes_wanted(&self) -> bool {
        self.extremes.was_wanted()
    }
}

impl<K: AnyKey, V, W: Weight> Node<'_, K, V, W> {
    fn extremes(self, span: Interval<Lent<'_, K>>) -> Option<Extremes<W>> {
        match self {
            Self::Run(run) => run.extremes_in(span),
            Self::Block(block) => {
                let table = block.extremes(span);
                let above = |(edge, below): (usize, &Option<Extremes<W>>)| {
                    Some(below.as_ref()?.above(&block.annotations.get(edge)))
                };
                table
                    .iter()
                    .enumerate()
                    .filter_map(above)
                    .reduce(Extremes::union)
            }
        }
    }
}
