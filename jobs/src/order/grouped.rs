//! One column for all groups.

use std::hint::select_unpredictable;
use std::ops::Range;
use std::sync::OnceLock;

use prefetch_index::prefetch_index;
use rayon::prelude::*;

use super::guide::Guide;
use super::stable_sort::{StableSorter, accumulate};
use crate::job::Query;

/// How many searches go in lockstep, so that their cache misses overlap.
const LANES: usize = 32;

/// How many searches ask for their memory before the first of them reads it.
const AHEAD: usize = 4 * LANES;

/// With more threads, passing the rows of the others takes as long as dealing one's own.
const MOST_DEALERS: usize = 8;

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
        match groups.is_sorted()
            && groups
                .last()
                .is_none_or(|&last| (last as usize) < group_count)
        {
            true => Self::of_parts(values, starts(group_count, groups)),
            false => Self::of_rows(group_count, groups, |row| values[row]),
        }
    }

    /// As `new`, with a value made from each row. Rows in no group are left out.
    pub fn of_rows(group_count: usize, groups: &[u32], value: impl Fn(usize) -> T + Sync) -> Self {
        let starts = starts(group_count, groups);
        let len = starts[group_count] as usize;
        if groups.is_sorted() || len == 0 {
            return Self::of_parts(
                (0..len)
                    .into_par_iter()
                    .with_min_len(TASK)
                    .map(&value)
                    .collect(),
                starts,
            );
        }
        let any = groups
            .iter()
            .position(|&group| (group as usize) < group_count);
        let filler = value(any.expect("a row is in a group"));
        let mut values: Vec<T> = rayon::iter::repeat_n(filler, len)
            .with_min_len(TASK)
            .collect();
        // Each thread passes all rows, and deals those of its own groups.
        let threads = rayon::current_num_threads()
            .min(MOST_DEALERS)
            .min(len.div_ceil(TASK));
        let first_group = |thread: usize| {
            starts.partition_point(|&start| (start as usize) < len * thread / threads)
        };
        let mut rest = &mut values[..];
        let share = |thread| {
            let own = first_group(thread)..first_group(thread + 1);
            Some((
                rest.split_off_mut(..(starts[own.end] - starts[own.start]) as usize)?,
                own,
            ))
        };
        let shares = Vec::from_iter((0..threads).filter_map(share));
        shares.into_par_iter().for_each(|(values, own)| {
            let mut next = Vec::from_iter(
                starts[own.clone()]
                    .iter()
                    .map(|start| start - starts[own.start]),
            );
            for (first, groups) in (0..).step_by(AHEAD).zip(groups.chunks(AHEAD)) {
                let (mut rows, mut count) = ([(0, 0); AHEAD], 0);
                for (row, &group) in (first..).zip(groups) {
                    rows[count % AHEAD] = (row, (group as usize).wrapping_sub(own.start));
                    count += usize::from(own.contains(&(group as usize)));
                }
                for (_, place) in &mut rows[..count] {
                    let next = &mut next[*place];
                    (*place, *next) = (*next as usize, *next + 1);
                    prefetch_index(&*values, *place);
                }
                (rows[..count].iter()).for_each(|&(row, place)| values[place] = value(row));
            }
        });
        Self::of_parts(values, starts)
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

    /// For a column that is searched far more often than it has values.
    pub fn fine_guide(&self, key: impl Fn(&T) -> i64) -> Guide<8> {
        Guide::new(&self.values, &self.starts, key)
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

fn starts(group_count: usize, groups: &[u32]) -> Vec<u32> {
    let mut starts = vec![0; group_count + 2];
    let mut count =
        |group: u32, rows: usize| starts[group_count.min(group as usize) + 1] += rows as u32;
    for rows in groups.chunks(AHEAD) {
        match rows
            .iter()
            .fold(0, |other, group| other | (group ^ rows[0]))
        {
            0 => count(rows[0], rows.len()),
            _ => rows.iter().for_each(|&group| count(group, 1)),
        }
    }
    starts.pop();
    accumulate(&mut starts);
    starts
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
