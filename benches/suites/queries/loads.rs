//! Sums over ranges.

use std::cell::LazyCell;
use std::hint::black_box;
use std::ops::Bound::{Excluded, Included, Unbounded};
use std::ops::{Range, RangeBounds};

use zipseg::{Interval, Segment};
use zipseg_benches::Span;
use zipseg_benches::indexes::{SEED, Tree};

use crate::bench::{Bench, digest, window};
use crate::reference::{Reference, Step};

pub const ROWS: &[&str] = &[
    "max_sum",
    "max_sum_in",
    "min_sum_in",
    "peak",
    "peak_in",
    "trough_in",
    "profile",
    "covered",
    "gaps",
    "covered_len",
    "first_fit",
];

const EVERYWHERE: Range<i64> = i64::MIN..i64::MAX;

pub fn run(bench: &mut Bench) {
    extremes(bench);
    stretches(bench);
    first_fit(bench);
}

fn extremes(bench: &mut Bench) {
    let (tree, reference) = (bench.tree, bench.reference);
    let ends = |pair: &[i64]| (pair[0].min(pair[1]), pair[0].max(pair[1]) + 1);
    let ranges: Vec<_> = bench.workload.points.chunks(2).map(ends).collect();
    let highest = |range| first_extreme(reference, range, 1);
    let lowest = |range| first_extreme(reference, range, -1);
    let found = |segment: Option<Segment<i64, i64>>| {
        let segment = segment.expect("the range holds a key");
        digest([keys(segment.interval).start, segment.sum])
    };
    let expected = |step: Step| digest([step.start, step.sum]);
    bench.time(
        "`max_sum`",
        &[()],
        |()| black_box(tree).max_sum(),
        |()| highest(EVERYWHERE).sum,
    );
    bench.time(
        "`max_sum_in` a random range",
        &ranges,
        |(start, end)| tree.max_sum_in(start..end).unwrap_or(-1),
        |(start, end)| highest(start..end).sum,
    );
    bench.time(
        "`min_sum_in` a random range",
        &ranges,
        |(start, end)| tree.min_sum_in(start..end).unwrap_or(-1),
        |(start, end)| lowest(start..end).sum,
    );
    bench.time(
        "`peak`",
        &[()],
        |()| found(Some(black_box(tree).peak())),
        |()| expected(highest(EVERYWHERE)),
    );
    bench.time(
        "`peak_in` a random range",
        &ranges,
        |(start, end)| found(tree.peak_in(start..end)),
        |(start, end)| expected(highest(start..end)),
    );
    bench.time(
        "`trough_in` a random range",
        &ranges,
        |(start, end)| found(tree.trough_in(start..end)),
        |(start, end)| expected(lowest(start..end)),
    );
}

/// The first step at which the sum times `sign` is highest.
fn first_extreme(reference: &Reference, range: Range<i64>, sign: i64) -> Step {
    let extreme = reference.steps(range).min_by_key(|step| -sign * step.sum);
    extreme.expect("the range holds a key")
}

fn stretches(bench: &mut Bench) {
    let (tree, reference) = (bench.tree, bench.reference);
    let points = &bench.workload.points;
    let ends = |keys: Range<i64>| digest([keys.start, keys.end]);
    let covered_or_not = |at, wanted: bool| {
        let stretches = reference.stretches(window(at), |step| step.count > 0);
        (stretches.into_iter())
            .filter_map(move |(keys, covered)| (covered == wanted).then_some(keys))
    };
    bench.time(
        "`profile` of a window",
        points,
        |at| digest((tree.profile(window(at))).map(|step| ends(keys(step.interval)) ^ step.sum)),
        |at| {
            let stretches = reference.stretches(window(at), |step| step.sum);
            digest(stretches.into_iter().map(|(keys, sum)| ends(keys) ^ sum))
        },
    );
    bench.time(
        "`covered` in a window",
        points,
        |at| digest(tree.covered(window(at)).map(keys).map(ends)),
        |at| digest(covered_or_not(at, true).map(ends)),
    );
    bench.time(
        "`gaps` in a window",
        points,
        |at| digest(tree.gaps(window(at)).map(keys).map(ends)),
        |at| digest(covered_or_not(at, false).map(ends)),
    );
    bench.time(
        "`covered_len` of a window",
        points,
        |at| tree.covered_len(window(at)).map_or(-1, |len| len as i64),
        |at| {
            covered_or_not(at, true)
                .map(|keys| keys.end - keys.start)
                .sum()
        },
    );
}

/// The mean sum is about 400, so a search passes some hundreds of borders before it finds room.
fn first_fit(bench: &mut Bench) {
    const LENGTH: u64 = 400;
    const SUM_LIMIT: i64 = 200;
    const COUNT_LIMIT: i64 = 4;

    let (tree, reference) = (bench.tree, bench.reference);
    let points = &bench.workload.points;
    let expected = |from, fits: fn(Step) -> bool| {
        let stretches = reference.stretches(from..i64::MAX, fits);
        let room =
            |(keys, fits): &&(Range<i64>, bool)| *fits && keys.end.abs_diff(keys.start) >= LENGTH;
        stretches
            .iter()
            .find(room)
            .map_or(-1, |(keys, _)| keys.start)
    };
    bench.time(
        "`first_fit`",
        points,
        |from| tree.first_fit(from.., LENGTH, SUM_LIMIT).unwrap_or(-1),
        |from| expected(from, |step| step.sum <= SUM_LIMIT),
    );
    let pairs = LazyCell::new(|| {
        let item = |span: &Span| (span.range(), [span.weight, 1], span.id);
        Tree::from_weighted_with_seed(SEED, reference.spans.iter().map(item))
            .expect("spans hold keys")
    });
    bench.time(
        "`first_fit`, two resources",
        points,
        |from| (pairs.first_fit(from.., LENGTH, [SUM_LIMIT, COUNT_LIMIT])).unwrap_or(-1),
        |from| {
            expected(from, |step| {
                step.sum <= SUM_LIMIT && step.count <= COUNT_LIMIT
            })
        },
    );
}

pub fn keys(interval: Interval<i64>) -> Range<i64> {
    let start = match interval.start_bound() {
        Included(&key) => key,
        Excluded(&key) => key + 1,
        Unbounded => EVERYWHERE.start,
    };
    let end = match interval.end_bound() {
        Included(&key) => key + 1,
        Excluded(&key) => key,
        Unbounded => EVERYWHERE.end,
    };
    start..end
}
