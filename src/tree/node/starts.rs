//! Works out what starts in a subtree when a query asks for it.

use super::block::{Block, Node};
use crate::tree::border::Side;
use crate::tree::capacity::BLOCK_CAPACITY;
use crate::tree::keys::{AnyKey, Kept};
use crate::tree::summary::{Starts, Summaries};
use crate::vocabulary::Weight;

/// For fewer children it is better to look into each than to summarise all their siblings too.
#[inline]
fn fewest_edges() -> usize {
    BLOCK_CAPACITY.div_ceil(8)
}

impl<K: AnyKey, V, W: Weight> Block<K, V, W> {
    /// What starts below each edge, if that is worth working out for a query that spans so many.
    pub(crate) fn starts_for(&self, edges: usize) -> Option<Summaries<'_, Starts<Kept<K>, W>>> {
        (edges >= fewest_edges()).then(|| self.starts())
    }

    fn starts(&self) -> Summaries<'_, Starts<Kept<K>, W>> {
        let summarise = |edge| self.child(edge).starts();
        match self.seldom.get_or_make() {
            Some(seldom) => seldom.starts.table(self.len(), summarise),
            None => Summaries::Own((0..self.len()).map(summarise).collect()),
        }
    }
}

impl<K: AnyKey, V, W: Weight> Node<'_, K, V, W> {
    pub(crate) fn starts(self) -> Starts<Kept<K>, W> {
        match self {
            Self::Run(run) => Starts {
                earliest_end: run.ends().lowest(),
                weight: run.weight_of_first(Side::Lower, run.len(Side::Lower)),
            },
            Self::Block(block) => {
                let mut all = Starts::none();
                block.starts().iter().for_each(|below| all.include(below));
                all
            }
        }
    }
}
