//! `--min-overlap`: which meetings count.

use crate::answer::{Asked, Query};
use crate::args::Meetings;
use crate::axis::Axis;
use crate::span::Span;

#[derive(Clone, Copy)]
pub struct Overlap {
    axis: Axis,
    /// `None` if any meeting counts.
    least: Option<f64>,
}

impl Overlap {
    pub fn new(args: &Meetings, axis: Axis) -> Self {
        Self {
            axis,
            least: args.min_overlap.filter(|&least| least > 0.0),
        }
    }

    pub fn takes_any(self) -> bool {
        self.least.is_none()
    }

    #[inline]
    pub fn takes(self, query: Span, interval: Span) -> bool {
        self.least
            .is_none_or(|least| self.axis.share_of(query, interval) >= least)
    }

    /// The counts of a whole batch, if the trees can give them without listing.
    pub fn counts(self, asked: &Asked) -> Option<Vec<usize>> {
        self.takes_any().then(|| asked.counts())
    }

    pub fn count(self, counts: Option<&[usize]>, query: &Query) -> usize {
        match counts {
            Some(counts) => counts[query.index],
            None => query
                .group
                .count_matching(query.span, &|interval| self.takes(query.span, interval)),
        }
    }
}
