//! One column for all groups.

use std::hint::select_unpredictable;
use std::ops::Range;
use std::sync::OnceLock;

use prefetch_index::prefetch_index;
use rayon::prelude::*;

use super::guide::Guide;
use super::stable_sort::{StableSorter, accumulate, deal};
use crate::job::Query;

/// How many searches go in lockstep, so that their cache misses overlap.
const LANES: usize = 32;

/// How many searches ask for their memory before the first of them reads it.
const AHEAD: usize = 4 * LANES;

/// Small groups go to a thread together, up to about this many values.
const TASK: usize = 1 << 14;

pub struct Grouped<T> {
    pub values: Vec<T>,
    /// Where each group starts, and the last one ends.
    starts: Vec<u32>,
    guide: OnceLock<Guide>,
}

impl<T> Grouped<T> {
    fn of_parts(values: Vec<T>, starts: Vec<u32>) -> Self {
        Self {
            values,
            starts,
            guide: OnceLock::new(),
        }
    }
}

impl<T: Copy + Send + Sync> Grouped<T> {
    /// `groups` has the group of each value.
    pub fn new(group_count: usize, groups: &[u32], values: Vec<T>) -> Self {
        match starts_if_sorted(group_count, groups) {
            Some(starts) => Self::of_parts(values, starts),
            None => Self::dealt(group_count, groups, &values, |&value| value),
        }
    }

    /// As `new`, with a value made from each row.
    pub fn of_rows<R>(
        group_count: usize,
        groups: &[u32],
        rows: &[R],
        value: impl Fn(&R) -> T,
    ) -> Self {
        match starts_if_sorted(group_count, groups) {
            Some(starts) => Self::of_parts(rows.iter().map(value).collect(), starts),
            None => Self::dealt(group_count, groups, rows, value),
        }
    }

    fn dealt<R>(group_count: usize, groups: &[u32], rows: &[R], value: impl Fn(&R) -> T) -> Self {
        let mut dealt = Vec::with_capacity(rows.len());
        dealt.par_extend(rayon::iter::repeat_n(value(&rows[0]), rows.len()));
        let numbered = (groups.iter().zip(rows)).map(|(&group, row)| (group as usize, value(row)));
        let starts = deal(numbered, group_count, &mut dealt);
        Self::of_parts(dealt, starts)
    }

    pub fn group_count(&self) -> usize {
        self.starts.len() - 1
    }

    /// It is empty for a group that is not there.
    #[inline]
    pub fn range(&self, group: usize) -> Range<usize> {
        match self.starts.get(group..) {
            Some(&[start, end, ..]) => start as usize..end as usize,
            _ => 0..0,
        }
    }

    #[inline]
    pub fn of(&self, group: usize) -> &[T] {
        &self.values[self.range(group)]
    }

    /// A column with other values in the same places.
    pub fn beside<U>(&self, values: Vec<U>) -> Grouped<U> {
        Grouped::of_parts(values, self.starts.clone())
    }

    /// A column with what `fill` appends for each group.
    pub fn derive<U: Copy + Send + Sync>(
        &self,
        fill: impl Fn(usize, &mut Vec<U>) + Sync,
    ) -> Grouped<U> {
        let work = |groups: Range<usize>| {
            let mut values = Vec::new();
            let fill = |group| {
                let before = values.len();
                fill(group, &mut values);
                (values.len() - before) as u32
            };
            (groups.map(fill).collect::<Vec<_>>(), values)
        };
        let tasks: Vec<_> = tasks(&self.starts).into_par_iter().map(work).collect();
        let (mut starts, mut values) = (vec![0], Vec::new());
        for (lengths, mut own) in tasks {
            starts.extend(lengths);
            if values.is_empty() {
                values = own
            } else {
                values.append(&mut own)
            }
        }
        accumulate(&mut starts);
        Grouped::of_parts(values, starts)
    }

    /// Runs `work` on the values of each group, in parallel. Neighbours share a state.
    pub fn each_mut<S>(
        &mut self,
        state: impl Fn() -> S + Sync,
        work: impl Fn(&mut S, &mut [T]) + Sync,
    ) {
        let (starts, mut rest) = (&self.starts, &mut self.values[..]);
        let with_values = |groups: Range<usize>| {
            let values =
                rest.split_off_mut(..(starts[groups.end] - starts[groups.start]) as usize)?;
            Some((&starts[groups.start..=groups.end], values))
        };
        let tasks: Vec<_> = tasks(starts).into_iter().filter_map(with_values).collect();
        tasks
            .into_par_iter()
            .for_each_init(&state, |state, (starts, values)| {
                for ends in starts.windows(2) {
                    work(
                        state,
                        &mut values[(ends[0] - starts[0]) as usize..(ends[1] - starts[0]) as usize],
                    );
                }
            });
    }

    /// Ties keep their order.
    pub fn sort(&mut self, key: impl Fn(&T) -> i64 + Copy + Sync) {
        self.each_mut(StableSorter::new, |sorter, values| sorter.sort(values, key));
    }

    /// The first large search makes it otherwise, while the other threads wait.
    pub fn guide(&self, key: impl Fn(&T) -> i64) -> &Guide {
        (self.guide).get_or_init(|| Guide::new(&self.values, &self.starts, key))
    }

    /// For each query, the place of the first value of its group that its first or last key has not
    /// passed. For a query that is empty, the start of the column.
    ///
    /// `key` is the same in each call. A higher one has passed the value, and a lower one has not.
    #[inline]
    pub fn search<const SIDE: usize>(
        &self,
        queries: &[Query],
        key: impl Fn(&T) -> i64,
        has_passed: impl Fn(i64, &T) -> bool,
    ) -> Vec<u32> {
        // A few queries do not repay a pass over all values.
        let guide = match queries.len() > LANES {
            true => Some(self.guide(&key)),
            false => self.guide.get(),
        };
        let mut found = Vec::with_capacity(queries.len());
        for queries in queries.chunks(AHEAD) {
            let mut lanes = [(0, 0, 0); AHEAD];
            let lanes = &mut lanes[..queries.len()];
            for (lane, query) in lanes.iter_mut().zip(queries) {
                let group = if query.span.is_empty() {
                    0..0
                } else {
                    self.range(query.group as usize)
                };
                *lane = (
                    group.start as u32,
                    (group.end - group.start) as u32,
                    query.span.keys()[SIDE],
                );
            }
            guide.inspect(|guide| guide.narrow(lanes));
            for &mut (start, len, _) in &mut *lanes {
                prefetch_index(&self.values, start as usize);
                prefetch_index(&self.values, (start + len / 2) as usize);
                prefetch_index(&self.values, (start + len) as usize);
            }
            for lanes in lanes.chunks_mut(LANES) {
                let longest = lanes.iter().fold(0, |bits, lane| bits | lane.1);
                // From here on a lane holds its end. No step goes past that.
                lanes.iter_mut().for_each(|lane| lane.1 += lane.0);
                for power in (0..u32::BITS - longest.leading_zeros()).rev() {
                    for (start, end, own) in &mut *lanes {
                        let next = (*start + (1 << power)).min(*end);
                        let value = &self.values[next.saturating_sub(1) as usize];
                        *start = select_unpredictable(has_passed(*own, value), next, *start);
                    }
                }
            }
            found.extend(lanes.iter().map(|lane| lane.0));
        }
        found
    }
}

fn starts_if_sorted(group_count: usize, groups: &[u32]) -> Option<Vec<u32>> {
    groups.is_sorted().then(|| {
        let mut starts = vec![0; group_count + 1];
        for run in groups.chunk_by(u32::eq) {
            starts[run[0] as usize + 1] = run.len() as u32;
        }
        accumulate(&mut starts);
        starts
    })
}

fn tasks(starts: &[u32]) -> Vec<Range<usize>> {
    let (mut tasks, mut first) = (Vec::new(), 0);
    while first + 1 < starts.len() {
        let others = &starts[first + 1..starts.len() - 1];
        let end =
            first + 1 + others.partition_point(|&start| ((start - starts[first]) as usize) < TASK);
        tasks.push(first..end);
        first = end;
    }
    tasks
}
