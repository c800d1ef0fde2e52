//! The profiles of all groups, kept for queries to search.

use std::ops::Range;

use super::profile::{Level, Loads};
use crate::job::{Job, Query};
use crate::order::{Grouped, Highest, Intervals, Sum, Weights};

pub struct Levels(pub(super) Grouped<Level>);

impl Levels {
    pub fn new(loads: &Loads) -> Self {
        Self(
            loads
                .ends
                .derive(|group, levels| levels.extend(loads.levels(group))),
        )
    }

    /// For each query, the rank of the sum at its first key, and the places of the changes after that.
    pub fn within(&self, queries: &[Query]) -> impl Iterator<Item = (i128, Range<usize>)> {
        let key = |level: &Level| level.from.place().min(i64::MAX.into()) as i64;
        let has_passed = |key: i64, level: &Level| level.from.place() <= key.into();
        let places = (self.0.search::<0>(queries, key, has_passed).into_iter())
            .zip(self.0.search::<1>(queries, key, has_passed));
        // Each group ends with a level of zero, which serves before the first of the next.
        let rank_before = |place: usize| {
            place
                .checked_sub(1)
                .map_or(0, |place| self.0.values[place].rank)
        };
        places.map(move |(first, end)| (rank_before(first as usize), first as usize..end as usize))
    }
}

/// The highest sum in each query. That of an empty one is zero.
pub struct Peaks {
    levels: Levels,
    highest: Highest<i128>,
    weights: Weights,
}

impl Peaks {
    pub fn new(intervals: Intervals) -> Self {
        let loads = Loads::new(intervals);
        let levels = Levels::new(&loads);
        let highest = Highest::of(&levels.0.values, |level| level.rank);
        Self {
            levels,
            highest,
            weights: loads.intervals.weights,
        }
    }
}

impl Job for Peaks {
    type Answer<'a> = Sum;

    fn answer(&self, queries: &[Query]) -> Vec<Sum> {
        let peak = |(first, changes): (i128, _)| {
            let later = self
                .highest
                .within(changes, |place| self.levels.0.values[place].rank);
            self.weights
                .sum(later.map_or(first, |later| later.max(first)))
        };
        self.levels.within(queries).map(peak).collect()
    }
}
