//! Intervals that hang together.

use std::iter;
use std::sync::atomic::{AtomicU32, Ordering::Relaxed};

use prefetch_index::prefetch_index;
use rayon::prelude::*;

use super::covered::take_part;
use crate::line::{Axis, Length, Span};
use crate::order::{Intervals, Item, Source, Weights, accumulate};

/// So many items ahead, the state of a group is asked for.
const AHEAD: usize = 16;

/// How far apart neighbours in one island may be.
#[derive(Clone, Copy)]
pub enum Apart {
    /// What lies between them is no longer than this.
    Gap(Length),
    /// They are points, which differ by this at most.
    Points(Length),
}

impl Apart {
    /// Whether a span joins those before it, of which `furthest` ends last.
    #[inline(always)]
    fn joins(self, axis: Axis, furthest: Span, next: Span) -> bool {
        let (end, start) = (furthest.borders()[1], next.borders()[0]);
        match self {
            Self::Points(Length::Keys(most)) => i128::from(start) - i128::from(end) <= most,
            Self::Points(most) => Length::between(end, start, true) <= most,
            Self::Gap(_) if next.first() <= furthest.after() => true,
            // Decimals take long to subtract.
            Self::Gap(Length::ZERO) => !axis.is_countable() && end >= start,
            Self::Gap(most) => axis.distance(furthest, next) <= most,
        }
    }
}

impl Intervals {
    /// The stretch of each island of a group, and the number of its items.
    fn islands(&self, group: usize, apart: Apart) -> impl Iterator<Item = (Span, usize)> + Send {
        let (mut rest, axis) = (self.of(group), self.axis);
        let take = move |rest: &mut &[Item]| match apart {
            Apart::Gap(_) => take_part(rest),
            Apart::Points(_) => rest.split_off_first().map(|item| item.span),
        };
        iter::from_fn(move || {
            let (before, first) = (rest.len(), take(&mut rest)?);
            let mut last = first;
            while rest
                .first()
                .is_some_and(|next| apart.joins(axis, last, next.span))
            {
                last = take(&mut rest)?;
            }
            Some((Span::new(first.start(), last.end()), before - rest.len()))
        })
    }

    /// The covered stretches of a group, joined where they are near.
    pub fn merge(&self, group: usize, apart: Apart) -> impl Iterator<Item = Span> + Send {
        self.islands(group, apart).map(|(span, _)| span)
    }
}

/// For each of so many rows, the number of the stretch of [`Intervals::merge`] that holds it, from 0
/// over all groups. A row without an item has `u32::MAX`.
pub fn clusters(source: impl Source, axis: Axis, apart: Apart, rows: usize) -> Vec<u32> {
    if let Some(clusters) = clusters_in_order(&source, axis, apart, rows) {
        return clusters;
    }
    let intervals = Intervals::new(source, Weights::Ones, axis);
    let sizes = (intervals.items)
        .derive(|group, sizes| sizes.extend(intervals.islands(group, apart).map(|it| it.1 as u32)));
    let clusters: Vec<_> = (0..rows)
        .into_par_iter()
        .map(|_| AtomicU32::new(u32::MAX))
        .collect();
    (0..intervals.group_count())
        .into_par_iter()
        .for_each(|group| {
            let mut items = intervals.of(group).iter();
            for number in sizes.range(group) {
                for item in items.by_ref().take(sizes.values[number] as usize) {
                    clusters[item.row as usize].store(number as u32, Relaxed);
                }
            }
        });
    clusters.into_iter().map(AtomicU32::into_inner).collect()
}

/// Needs no sort, if each group's items come by start, as those of a log do.
fn clusters_in_order(
    source: &impl Source,
    axis: Axis,
    apart: Apart,
    rows: usize,
) -> Option<Vec<u32>> {
    let (groups, mut clusters) = (source.groups(), vec![u32::MAX; rows]);
    // The islands so far, and the item that ends last. No item may start before that one.
    let mut states = vec![(0_u32, Span::point(i64::MIN)); source.group_count()];
    for (place, &group) in groups.iter().enumerate() {
        groups
            .get(place + AHEAD)
            .inspect(|&&later| prefetch_index(&states, later as usize));
        if let Some((count, furthest)) = states.get_mut(group as usize) {
            let Item { span, row } = source.item(place);
            if span.first() < furthest.first() {
                return None;
            }
            clusters[row as usize] =
                *count - u32::from((*count > 0) & apart.joins(axis, *furthest, span));
            *count = clusters[row as usize] + 1;
            if span.cuts()[1] >= furthest.cuts()[1] {
                *furthest = span
            }
        }
    }
    let mut firsts = Vec::from_iter(iter::once(0).chain(states.iter().map(|state| state.0)));
    accumulate(&mut firsts);
    firsts.pop();
    for (place, &group) in groups.iter().enumerate() {
        if let Some(first) = firsts.get(group as usize) {
            clusters[source.item(place).row as usize] += first;
        }
    }
    Some(clusters)
}
