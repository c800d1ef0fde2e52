//! What few queries meet of many intervals. The queries are put in order, and the intervals stream past.
//!
//! An interval adds its weight to the queries that end after its start, and takes it from those that
//! start after its end. In the queries' order each of those is one change, from some place on.

use rayon::prelude::*;

use crate::job::Query;
use crate::order::{Grouped, Source, grouped, parts};

/// How many intervals search together.
const BATCH: usize = 128;

/// For each query, what the intervals that it meets weigh. `weight` takes an interval's row, and the
/// row of a query must be its place.
pub fn totals(
    intervals: &impl Source,
    weight: impl Fn(u32) -> i128 + Sync,
    queries: &impl Source,
) -> Vec<i128> {
    let sorted = |side: usize| {
        let mut rows = grouped(queries, |query| (query.span.keys()[side], query.row));
        rows.sort(|it| it.0);
        let keys = rows.beside(rows.values.iter().map(|it| it.0).collect());
        keys.guide(|&key| key);
        (keys, rows)
    };
    let ((firsts, by_first), (lasts, by_last)) = rayon::join(|| sorted(0), || sorted(1));
    // Each group has a slot past its last query, for the changes that reach none.
    let (groups, slots) = (
        firsts.group_count(),
        firsts.values.len() + firsts.group_count(),
    );
    let changes_in = |(first, own): (usize, &[u32])| {
        let (mut changes, mut batch, mut weights) =
            ([vec![0; slots], vec![0; slots]], Vec::new(), Vec::new());
        for (first, own) in (first..).step_by(BATCH).zip(own.chunks(BATCH)) {
            batch.clear();
            weights.clear();
            for (place, &group) in (first..).zip(own).filter(|it| (*it.1 as usize) < groups) {
                let item = intervals.item(place);
                batch.push(Query {
                    group,
                    span: item.span,
                });
                weights.push(weight(item.row));
            }
            let places = [
                lasts.search::<0>(&batch, |&key| key, |first, &last| last < first),
                firsts.search::<1>(&batch, |&key| key, |last, &first| first <= last),
            ];
            for (changes, places) in changes.iter_mut().zip(places) {
                for ((place, interval), weight) in places.into_iter().zip(&batch).zip(&weights) {
                    changes[place as usize + interval.group as usize] += weight;
                }
            }
        }
        changes
    };
    let mut totals = vec![0; queries.groups().len()];
    let mut add = |changes: &[i128], order: &Grouped<(i64, u32)>, sign: i128| {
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
    let all: Vec<[Vec<i128>; 2]> = parts(intervals.groups(), slots).map(changes_in).collect();
    for [started, ended] in all {
        add(&started, &by_last, 1);
        add(&ended, &by_first, -1);
    }
    totals
}
