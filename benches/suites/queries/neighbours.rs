//! Intervals in a range, and beside a point.

use zipseg::Entry;

use crate::bench::{Bench, window};
use crate::loads::keys;

pub const ROWS: &[&str] = &[
    "overlapping",
    "count_overlapping",
    "next_after",
    "last_before",
    "nearest",
];

pub fn run(bench: &mut Bench) {
    let (tree, reference) = (bench.tree, bench.reference);
    let (points, spans) = (&bench.workload.points, reference.spans);
    let keys_of = |entry: Entry<'_, i64, u32, i32>| keys(entry.interval());
    let distance = |at: i64, start: i64, end: i64| (start - at).max(at - (end - 1)).max(0);
    bench.time(
        "`overlapping` a window",
        points,
        |at| {
            (tree
                .overlapping(window(at))
                .map(|hit| i64::from(*hit.value())))
            .sum()
        },
        |at| {
            (reference
                .overlapping(window(at))
                .map(|span| i64::from(span.id)))
            .sum()
        },
    );
    bench.time(
        "`count_overlapping` a window",
        points,
        |at| tree.count_overlapping(window(at)) as i64,
        |at| reference.overlapping(window(at)).count() as i64,
    );
    bench.time(
        "`next_after`",
        points,
        |at| tree.next_after(at).map_or(-1, |entry| keys_of(entry).start),
        |at| {
            (spans
                .iter()
                .map(|span| span.start)
                .filter(|&start| start > at)
                .min())
            .unwrap_or(-1)
        },
    );
    bench.time(
        "`last_before`",
        points,
        |at| tree.last_before(at).map_or(-1, |entry| keys_of(entry).end),
        |at| {
            (spans
                .iter()
                .map(|span| span.end)
                .filter(|&end| end <= at)
                .max())
            .unwrap_or(-1)
        },
    );
    bench.time(
        "`nearest`",
        points,
        |at| (tree.nearest(at).map(keys_of)).map_or(-1, |keys| distance(at, keys.start, keys.end)),
        |at| {
            (spans
                .iter()
                .map(|span| distance(at, span.start, span.end))
                .min())
            .unwrap_or(-1)
        },
    );
}
