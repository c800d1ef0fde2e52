//! Counts and lists the intervals of one group.

use anyhow::Result;
use zipseg::Tree;

use crate::intervals::Item;
use crate::span::Span;

/// Even a tiny tree takes several allocations, and a file may have a million groups. Up to this many
/// intervals are scanned instead.
const FEW: usize = 32;

pub enum Index {
    /// Sorted by start, then by row.
    Few(Vec<Item>),
    Many(Box<Tree<i64, u32>>),
}

impl Index {
    pub fn new(mut items: Vec<Item>) -> Result<Self> {
        if items.len() <= FEW {
            items.sort_by_key(|item| item.span.start);
            return Ok(Self::Few(items));
        }
        let tree = Tree::par_from_intervals(items.into_iter().map(|item| (item.span, item.row)))?;
        Ok(Self::Many(tree.into()))
    }

    /// How many intervals each query meets. No query is empty.
    pub fn counts(&self, queries: &[Span]) -> Vec<usize> {
        match self {
            Self::Few(items) => queries
                .iter()
                .map(|&query| scan(items, query).count())
                .collect(),
            Self::Many(tree) => tree.par_count_overlapping(queries),
        }
    }

    /// Visits the rows that a query meets, by start and then in file order.
    pub fn try_for_each<E>(
        &self,
        query: Span,
        visit: impl FnMut(u32) -> Result<(), E>,
    ) -> Result<(), E> {
        match self {
            Self::Few(items) => scan(items, query).try_for_each(visit),
            Self::Many(tree) => tree
                .overlapping(query)
                .map(|entry| *entry.value())
                .try_for_each(visit),
        }
    }
}

fn scan(items: &[Item], query: Span) -> impl Iterator<Item = u32> {
    items
        .iter()
        .filter(move |item| item.span.meets(query))
        .map(|item| item.row)
}
