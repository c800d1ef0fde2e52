//! What few queries meet of many intervals. The queries are put in order, and the intervals stream past.
//!
//! An interval adds its weight to the queries that end after its start, and takes it from those that
//! start after its end. In the queries' order each of those is one change, from some place on.

use std::num::NonZeroU64;
use std::ops::Range;

use rayon::prelude::*;

use crate::order::{Grouped, Guide, Source, grouped, parts};

/// So many intervals search before any changes a total, so that no search waits for a store.
const BATCH: usize = 128;

/// The queries in the order of their first or their last keys.
struct Ladder {
    /// With one more at the end, so that an empty part has a key to look at.
    keys: Vec<i64>,
    rows: Grouped<(i64, u32)>,
    guide: Guide<8>,
    /// For each group whose keys are evenly spaced, as those of most steps are: the first, and the space.
    even: Vec<Option<(i64, NonZeroU64)>>,
}

impl Ladder {
    fn new(queries: &impl Source, side: usize) -> Self {
        let mut rows = grouped(queries, |query| (query.span.keys()[side], query.row));
        rows.sort(|it| it.0);
        let keys = rows
            .values
            .iter()
            .map(|it| it.0)
            .chain([i64::MAX])
            .collect();
        let even = |group| {
            let mut spaces = rows
                .of(group)
                .windows(2)
                .map(|pair| pair[1].0.abs_diff(pair[0].0));
            let space = NonZeroU64::new(spaces.next()?)?;
            spaces
                .all(|other| other == space.get())
                .then(|| (rows.of(group)[0].0, space))
        };
        Self {
            even: (0..rows.group_count()).map(even).collect(),
            keys,
            guide: rows.fine_guide(|it| it.0),
            rows,
        }
    }

    /// The first of a group's places whose key is not below this one, or with `is_past` above it.
    #[inline(always)]
    fn place(&self, group: usize, places: Range<usize>, key: i64, is_past: bool) -> usize {
        let has_passed = |other: i64| if is_past { other <= key } else { other < key };
        if let Some((first, space)) = self.even[group] {
            let whole = key.abs_diff(first).wrapping_sub((!is_past).into()) / space;
            let passed = whole.min((places.end - places.start - 1) as u64) as usize + 1;
            return places.start + passed * usize::from(has_passed(first));
        }
        let part = self.guide.part(places, key);
        match part.len() {
            len @ ..=1 => part.start + (len & usize::from(has_passed(self.keys[part.start]))),
            _ => part.start + self.keys[part].partition_point(|&other| has_passed(other)),
        }
    }
}

/// For each query, what the intervals that it meets weigh. `weight` takes an interval's row, and the
/// row of a query must be its place. It is `None` if the totals might not fit.
pub fn totals(
    intervals: &impl Source,
    weight: impl Fn(u32) -> i64 + Sync,
    queries: &impl Source,
) -> Option<Vec<i64>> {
    let (firsts, lasts) = rayon::join(|| Ladder::new(queries, 0), || Ladder::new(queries, 1));
    // Each group has a slot past its last query, for the changes that reach none.
    let (groups, slots) = (
        queries.group_count(),
        firsts.keys.len() + queries.group_count(),
    );
    let changes_in = |(first, own): (usize, &[u32])| {
        let (mut started, mut ended, mut magnitude) =
            (vec![0_i64; slots], vec![0_i64; slots], 0_u64);
        let (mut asked, mut changes) = ([0; BATCH], [(0, 0, 0); BATCH]);
        for (first, own) in (first..).step_by(BATCH).zip(own.chunks(BATCH)) {
            let mut count = 0;
            for (offset, &group) in own.iter().enumerate() {
                asked[count % BATCH] = offset;
                count += usize::from((group as usize) < groups);
            }
            for (&offset, change) in asked[..count].iter().zip(&mut changes) {
                let (group, item) = (own[offset] as usize, intervals.item(first + offset));
                let ([first, last], asking) = (item.span.keys(), firsts.rows.range(group));
                let from = lasts.place(group, asking.clone(), first, false);
                let to = firsts.place(group, asking, last, true);
                *change = (group + from, group + to, weight(item.row));
            }
            for &(from, to, weight) in &changes[..count] {
                started[from] = started[from].wrapping_add(weight);
                ended[to] = ended[to].wrapping_add(weight);
                magnitude = magnitude.saturating_add(weight.unsigned_abs());
            }
        }
        (started, ended, magnitude)
    };
    let all: Vec<_> = parts(intervals.groups(), slots).map(changes_in).collect();
    if all.iter().fold(0, |sum, part| part.2.saturating_add(sum)) >= 1 << 62 {
        return None;
    }
    let mut totals = vec![0; queries.groups().len()];
    let mut add = |changes: &[i64], order: &Grouped<(i64, u32)>, sign: i64| {
        for group in 0..groups {
            let mut total = 0;
            for (&(_, row), change) in order
                .of(group)
                .iter()
                .zip(&changes[order.range(group).start + group..])
            {
                total += change;
                totals[row as usize] += sign * total;
            }
        }
    };
    for (started, ended, _) in all {
        add(&started, &lasts.rows, 1);
        add(&ended, &firsts.rows, -1);
    }
    Some(totals)
}
