//! The intervals of a job, by group and then by start.

use rayon::prelude::*;

use super::grouped::Grouped;
use super::source::{Item, MOST_ROWS, Source};
use super::weights::Weights;
use crate::line::{Axis, Cut, Span};

pub struct Intervals {
    pub(crate) axis: Axis,
    pub(crate) items: Grouped<Item>,
    pub(crate) weights: Weights,
}

/// An upper end, in as few bytes as will do.
#[derive(Clone, Copy)]
#[repr(Rust, packed(4))]
pub(crate) struct End {
    pub last: i64,
    /// The row, and in the lowest bit what [`Cut::is_before`] gives.
    tag: u32,
}

impl End {
    #[inline]
    pub fn row(self) -> u32 {
        self.tag >> 1
    }

    #[inline]
    pub fn cut(self) -> Cut {
        Cut::new(i128::from(self.last) + 1, self.tag & 1 == 1)
    }
}

impl Intervals {
    /// Sorts on the current rayon pool. Items that start at one key keep their order.
    pub fn new(source: impl Source, weights: Weights, axis: Axis) -> Self {
        assert!(source.groups().len() <= MOST_ROWS);
        let mut items = source.into_grouped();
        items.sort(|item| item.span.keys()[0]);
        // An unbounded start comes before one at the lowest key.
        items.each_mut(
            || (),
            |(), items| {
                let lowest = items
                    .iter()
                    .take_while(|item| item.span.keys()[0] == i64::MIN)
                    .count();
                items[..lowest].sort_by_key(|item| item.span.cuts()[0]);
            },
        );
        Self {
            axis,
            items,
            weights,
        }
    }

    pub fn group_count(&self) -> usize {
        self.items.group_count()
    }

    /// The items of a group, by start.
    #[inline]
    pub fn of(&self, group: usize) -> &[Item] {
        self.items.of(group)
    }

    /// From a group's first start to its last end.
    pub fn extent(&self, group: usize) -> Option<Span> {
        let items = self.of(group);
        let to = items.iter().map(|item| item.span.cuts()[1]).max()?;
        Some(Span::between(items[0].span.cuts()[0], to))
    }

    /// The upper ends of each group, in order.
    pub(crate) fn ends(&self) -> Grouped<End> {
        let end = |&Item { span, row }: &Item| End {
            last: span.keys()[1],
            tag: row << 1 | u32::from(span.cuts()[1].is_before()),
        };
        let mut ends = self
            .items
            .beside(self.items.values.par_iter().map(end).collect());
        ends.sort(|end| end.last);
        ends
    }
}
