//! The intervals of a job, by group and then by start.

use rayon::prelude::*;

use super::grouped::Grouped;
use super::weights::Weights;
use crate::line::{Axis, Cut, Span, StepError, Steps, border};

/// The most intervals of a job, and the most rows.
pub const MOST_ROWS: usize = i32::MAX as usize;

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Item {
    /// It is not empty.
    pub span: Span,
    /// Its index in the weights. Several items may be parts of one row.
    pub row: u32,
}

/// Intervals as they come.
#[derive(Default)]
pub struct Rows {
    pub items: Vec<Item>,
    /// The group of each item, which is below `group_count`.
    pub groups: Vec<u32>,
    pub group_count: usize,
}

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
    pub fn new(rows: Rows, weights: Weights, axis: Axis) -> Self {
        assert!(rows.items.len() == rows.groups.len() && rows.items.len() <= MOST_ROWS);
        let mut items = Grouped::new(rows.group_count, &rows.groups, rows.items);
        drop(rows.groups);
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

    /// The lowest and the highest key at which an interval of a group is known to start or to end.
    pub fn finite_keys(&self, group: usize) -> Option<[i64; 2]> {
        let keys = |&Item { span, .. }: &Item| {
            let [first, last] = span.keys();
            [
                border(span.start()).map(|_| first),
                border(span.end()).map(|_| last),
            ]
        };
        let keys = self.of(group).iter().flat_map(keys).flatten();
        keys.map(|key| [key; 2])
            .reduce(|a, b| [a[0].min(b[0]), a[1].max(b[1])])
    }

    /// About how many steps all groups have, unless the steps are too small for these intervals.
    pub fn count_steps(&self, steps: &Steps) -> Result<usize, StepError> {
        steps.count((0..self.group_count()).filter_map(|group| self.finite_keys(group)))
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
