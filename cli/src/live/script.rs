//! What the writer does, fixed in advance, and so what every version must hold.
//!
//! A round has three phases: insert every interval, move every interval, remove every interval.
//! Rounds repeat. The version number alone tells how far the writer has come, so readers check
//! their answers with no tree and no lock.

use std::ops::Range;

use rayon::prelude::*;
use zipseg_jobs::{Intervals, Item};

pub const EDITS_PER_COMMIT: usize = 16;

/// How many keys a move shifts an interval at most.
const FARTHEST_MOVE: i64 = 1000;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Phase {
    Insert,
    Move,
    Remove,
}

pub struct Script {
    /// Where each interval is inserted. Its index is its id.
    homes: Vec<Range<i64>>,
    /// Where it is moved to.
    targets: Vec<Range<i64>>,
    keys: Range<i64>,
}

impl Script {
    fn new(homes: Vec<Range<i64>>) -> Self {
        let mut rng = fastrand::Rng::with_seed(0);
        let shifted = |home: &Range<i64>| {
            let shift = rng.i64(1..=FARTHEST_MOVE);
            home.start + shift..home.end + shift
        };
        let targets: Vec<_> = homes.iter().map(shifted).collect();
        let keys = 0..targets.iter().map(|target| target.end).max().unwrap_or(1);
        Self {
            homes,
            targets,
            keys,
        }
    }

    /// Short intervals at random, about eight deep.
    pub fn generate(count: usize) -> Self {
        let mut rng = fastrand::Rng::with_seed(1);
        let interval = |_| {
            let start = rng.i64(0..count as i64 * 100);
            start..start + rng.i64(1..1600)
        };
        Self::new((0..count).map(interval).collect())
    }

    /// Lays the groups end to end, so that one tree holds them all. Each border becomes its place
    /// in the order of all borders, which keeps every overlap and cannot overflow.
    pub fn from_groups(intervals: &Intervals) -> Self {
        let (mut homes, mut first_key) = (Vec::new(), 0);
        for items in (0..intervals.group_count()).map(|group| intervals.of(group)) {
            let ends = |item: &Item| [item.span.first(), item.span.after()];
            let mut borders: Vec<i128> = items.iter().flat_map(ends).collect();
            borders.par_sort_unstable();
            borders.dedup();
            let key = |border| first_key + borders.partition_point(|&other| other < border) as i64;
            homes.par_extend(
                items
                    .par_iter()
                    .map(|item| ends(item).map(key))
                    .map(|[start, end]| start..end),
            );
            first_key += borders.len() as i64;
        }
        Self::new(homes)
    }

    pub fn len(&self) -> usize {
        self.homes.len()
    }

    pub fn home(&self, id: usize) -> Range<i64> {
        self.homes[id].clone()
    }

    pub fn target(&self, id: usize) -> Range<i64> {
        self.targets[id].clone()
    }

    pub fn random_point(&self, rng: &mut fastrand::Rng) -> i64 {
        rng.i64(self.keys.clone())
    }

    /// The transaction that follows a version: what it does, and to which ids.
    pub fn edits_after(&self, version: u64) -> (Phase, Range<usize>) {
        let commits_per_phase = self.len().div_ceil(EDITS_PER_COMMIT) as u64;
        let phase =
            [Phase::Insert, Phase::Move, Phase::Remove][(version / commits_per_phase % 3) as usize];
        let first = (version % commits_per_phase) as usize * EDITS_PER_COMMIT;
        (phase, first..self.len().min(first + EDITS_PER_COMMIT))
    }

    /// The ids of the intervals of a version that cover a point, by brute force.
    pub fn covering(&self, version: u64, point: i64) -> Vec<u32> {
        let (phase, Range { start: next, .. }) = self.edits_after(version);
        let (done, waiting): (&[_], &[_]) = match phase {
            Phase::Insert => (&self.homes[..next], &[]),
            Phase::Move => (&self.targets[..next], &self.homes[next..]),
            Phase::Remove => (&[], &self.targets[next..]),
        };
        let held = (0..).zip(done).chain((next as u32..).zip(waiting));
        held.filter(|(_, range)| range.contains(&point))
            .map(|(id, _)| id)
            .collect()
    }
}
