//! Intervals as they come, in whatever form their owner has them.

use rayon::prelude::*;

use super::grouped::Grouped;
use crate::line::{Span, border};

/// The most intervals of a job, and the most rows.
pub const MOST_ROWS: usize = i32::MAX as usize;

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Item {
    /// It is not empty.
    pub span: Span,
    /// Its index in the weights. Several items may be parts of one row.
    pub row: u32,
}

pub trait Source: Sync + Sized {
    fn group_count(&self) -> usize;

    /// The group of each item. An item whose group is not below the count is left out, and may be empty.
    fn groups(&self) -> &[u32];

    fn item(&self, place: usize) -> Item;

    /// The items by group.
    #[doc(hidden)]
    fn into_grouped(self) -> Grouped<Item> {
        grouped(&self, |item| item)
    }

    /// For each group, the lowest and the highest key at which an item is known to start or to end.
    fn finite_keys(&self) -> Vec<Option<[i64; 2]>> {
        let widen =
            |[low, high]: [i64; 2], [first, last]: [i64; 2]| [low.min(first), high.max(last)];
        let (groups, none) = (self.groups(), [i64::MAX, i64::MIN]);
        let extents_in = |(part, groups): (usize, &[u32])| {
            let mut extents = vec![none; self.group_count()];
            for (place, &group) in (part..).zip(groups) {
                if let Some(extent) = extents.get_mut(group as usize) {
                    let span = self.item(place).span;
                    let [first, last] = span.keys();
                    let finite = match (span.is_bounded(), border(span.start()), border(span.end()))
                    {
                        (true, ..) => [first, last],
                        (_, Some(_), _) => [first; 2],
                        (.., Some(_)) => [last; 2],
                        _ => none,
                    };
                    // Few rows widen it, and a store would hold up the next row of the group.
                    if finite[0] < extent[0] || finite[1] > extent[1] {
                        *extent = widen(*extent, finite);
                    }
                }
            }
            extents
        };
        let all = parts(groups, self.group_count())
            .map(extents_in)
            .reduce_with(|one, other| {
                Vec::from_iter(
                    one.into_iter()
                        .zip(other)
                        .map(|(one, other)| widen(one, other)),
                )
            });
        let all = all.unwrap_or_else(|| vec![none; self.group_count()]);
        Vec::from_iter(
            all.into_iter()
                .map(|extent| (extent != none).then_some(extent)),
        )
    }
}

/// What `value` makes of each item, by group.
pub(crate) fn grouped<T: Copy + Send + Sync>(
    source: &impl Source,
    value: impl Fn(Item) -> T + Sync,
) -> Grouped<T> {
    Grouped::of_rows(
        source.group_count(),
        source.groups(),
        #[inline(always)]
        |place| value(source.item(place)),
    )
}

/// A part of the groups for each thread, with its first place. Each is worth a table of so many slots.
pub(crate) fn parts(groups: &[u32], slots: usize) -> impl ParallelIterator<Item = (usize, &[u32])> {
    let len = (groups.len().div_ceil(rayon::current_num_threads()))
        .max(2 * slots)
        .max(1 << 14);
    (groups.par_chunks(len).enumerate()).map(move |(part, groups)| (part * len, groups))
}

/// Items in a list.
#[derive(Default)]
pub struct Rows {
    pub items: Vec<Item>,
    pub groups: Vec<u32>,
    pub group_count: usize,
}

impl Source for Rows {
    fn group_count(&self) -> usize {
        self.group_count
    }

    fn groups(&self) -> &[u32] {
        &self.groups
    }

    #[inline]
    fn item(&self, place: usize) -> Item {
        self.items[place]
    }

    fn into_grouped(self) -> Grouped<Item> {
        Grouped::new(self.group_count, &self.groups, self.items)
    }
}
