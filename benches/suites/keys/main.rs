//! Byte strings as keys, beside the maps that key-value stores use, and wide keys beside `i64`.

mod shapes;
mod wide;

use std::collections::VecDeque;
use std::ops::Bound::{Excluded, Included};
use std::ops::Range;
use std::process::ExitCode;
use std::sync::Arc;

use rb_interval_map::{Interval, IntervalMap};
use shapes::{Bytes, Ranges, Shape};
use zipseg::Tree;
use zipseg_benches::{Harness, Runner, Table, judged, nanoseconds, rounded, timed};

const SIZES: [usize; 3] = [1_000, 30_000, 300_000];

/// How many questions are compared, and how many edits come before those of an edited index.
const CHECKED: usize = 500;

struct Race {
    name: &'static str,
    labels: [&'static str; 2],
    /// For watchers and for files, at each size.
    targets: [[f64; 3]; 2],
    runners: fn(&Ranges) -> Vec<Runner>,
}

#[rustfmt::skip]
const RACES: [Race; 4] = [
    Race { name: "stab", labels: ["`stab`", "rb-interval-map"], targets: [[1.0, 2.0, 1.5], [2.0, 3.0, 3.0]], runners: stabs },
    Race { name: "edit", labels: ["Find, remove and insert", "rb-interval-map"], targets: [[0.5, 0.8, 1.0]; 2], runners: edits },
    Race { name: "commit", labels: ["A commit for each edit", "im_interval_tree"], targets: [[0.4, 0.8, 1.2]; 2], runners: commits },
    Race { name: "build", labels: ["Build", "rb-interval-map"], targets: [[1.0; 3]; 2], runners: builds },
];

fn main() -> ExitCode {
    let rows = Vec::from_iter(RACES.map(|race| race.name).into_iter().chain(["wide"]));
    Harness::main(&rows, |harness| {
        let names = RACES.map(|race| format!("{}, against {}", race.labels[0], race.labels[1]));
        let mut table = Table::new(&["Shape", "Intervals"], names);
        let others = [Shape::Short, Shape::Random, Shape::Long, Shape::Tails];
        let cases = [Shape::Watchers, Shape::Files].map(|shape| (shape, &SIZES[..]));
        for (shape, sizes) in cases.into_iter().chain(others.map(|it| (it, &SIZES[1..2]))) {
            for size in harness.sizes(sizes) {
                let ranges = Ranges::generate(shape, size);
                let cells = RACES.map(|race| cell(harness, &race, shape, &ranges));
                table.push(&[&format!("{shape:?}"), &rounded(size as f64)], cells);
            }
        }
        if harness.wants("wide") {
            let table = wide::table(harness);
            harness.publish("wide-keys", &table.to_string())?;
        }
        harness.publish("keys", &table.to_string())
    })
}

fn cell(harness: &mut Harness, race: &Race, shape: Shape, ranges: &Ranges) -> String {
    if !harness.wants(race.name) {
        return String::new();
    }
    let size = ranges.held().len();
    let title = format!("{}, {shape:?}, {size}", race.name);
    let times = harness.race(&title, (race.runners)(ranges));
    let ratio = times.fastest("peer") / times.of("ours");
    let target = (race.targets.get(shape as usize)).zip(SIZES.iter().position(|&it| it == size));
    let is_met = target.is_none_or(|(targets, size)| ratio >= targets[size]);
    format!(
        "{} ({})",
        judged(ratio, is_met),
        nanoseconds(times.of("ours"))
    )
}

fn interval(range: &Range<Bytes>) -> Interval<Bytes> {
    Interval::new(range.start.clone(), range.end.clone())
}

/// rb-interval-map has no question about a point.
fn only(key: &[u8]) -> Interval<Bytes> {
    Interval::new(key.into(), [key, &[0]].concat())
}

fn ours_and_theirs(ranges: &Ranges) -> (Tree<Bytes, u64>, IntervalMap<Bytes, u64>) {
    let (mut tree, mut map) = (Tree::with_seed(1), IntervalMap::new());
    // One after the other, so that each has its keys together in memory.
    (ranges.held().iter().zip(0..)).for_each(|(range, id)| drop(tree.insert(range.clone(), id)));
    (ranges.held().iter().zip(0..)).for_each(|(range, id)| _ = map.insert(interval(range), id));
    (tree, map)
}

fn our_sum(tree: &Tree<Bytes, u64>, key: &[u8]) -> i64 {
    tree.stab(key).map(|hit| *hit.value() as i64).sum()
}

fn their_sum(map: &IntervalMap<Bytes, u64>, key: &Interval<Bytes>) -> i64 {
    map.find_all_overlap(key)
        .iter()
        .map(|hit| *hit.1 as i64)
        .sum()
}

/// Goes round some questions, which are made before the clock starts.
fn asking<'a, Q: 'a>(
    name: &'static str,
    questions: Vec<Q>,
    ask: impl Fn(&Q) -> i64 + 'a,
) -> Runner<'a> {
    let answers = questions.iter().take(CHECKED).map(&ask).collect();
    let mut turns = (0..questions.len()).cycle();
    Runner::new(name, answers, move |count| {
        timed(|| {
            turns
                .by_ref()
                .take(count as usize)
                .map(|turn| ask(&questions[turn]))
                .sum::<i64>()
        })
    })
}

fn stabs(ranges: &Ranges) -> Vec<Runner<'_>> {
    let (tree, map) = ours_and_theirs(ranges);
    let [map, same_map] = [(); 2].map({
        let map = std::rc::Rc::new(map);
        move |()| map.clone()
    });
    let asked = || Vec::from_iter(ranges.points.iter().map(|key| only(key)));
    vec![
        asking("ours", ranges.points.clone(), move |key| {
            our_sum(&tree, key)
        }),
        asking("peer, into a vector", asked(), move |key| {
            their_sum(&map, key)
        }),
        asking("peer, as an iterator", asked(), move |key| {
            same_map.filter_iter(key).map(|hit| *hit.1 as i64).sum()
        }),
    ]
}

/// rb-interval-map has no bulk build.
fn builds(ranges: &Ranges) -> Vec<Runner<'_>> {
    fn building<'a, Index>(
        name: &'static str,
        ranges: &'a Ranges,
        build: impl Fn(Vec<(Range<Bytes>, u64)>) -> Index + 'a,
        answer: impl Fn(&Index, &[u8]) -> i64,
    ) -> Runner<'a> {
        let items = || Vec::from_iter(ranges.held().iter().cloned().zip(0..));
        let index = build(items());
        let answers = ranges
            .points
            .iter()
            .take(CHECKED)
            .map(|key| answer(&index, key));
        let run = move |count| {
            (0..count)
                .map(|_| items())
                .map(|items| timed(|| build(items)))
                .sum()
        };
        Runner::new(name, answers.collect(), run).per(ranges.held().len())
    }
    let ours = |items| Tree::from_intervals(items).expect("each holds a key");
    let theirs = |items: Vec<(Range<Bytes>, u64)>| {
        let mut map = IntervalMap::new();
        for (Range { start, end }, id) in items {
            map.insert(Interval::new(start, end), id);
        }
        map
    };
    vec![
        building("ours", ranges, ours, our_sum),
        building("peer", ranges, theirs, |map, key| {
            their_sum(map, &only(key))
        }),
    ]
}

/// Each step removes the oldest range and inserts another. `step` gets the places of both among all.
fn editing<'a, Index: 'a>(
    name: &'static str,
    ranges: &'a Ranges,
    mut index: Index,
    mut step: impl FnMut(&mut Index, usize, usize) + 'a,
    answer: impl Fn(&Index, &[u8]) -> i64,
) -> Runner<'a> {
    let len = ranges.all.len();
    let mut steps = (0..len)
        .cycle()
        .map(move |old| (old, (old + len / 2) % len));
    steps
        .by_ref()
        .take(CHECKED)
        .for_each(|(old, new)| step(&mut index, old, new));
    let edited = [&ranges.all[..], &ranges.all[len / 2..]].map(|some| some.iter().take(CHECKED));
    let answers = edited
        .into_iter()
        .flatten()
        .map(|range| answer(&index, &range.start))
        .collect();
    Runner::new(name, answers, move |count| {
        timed(|| {
            steps
                .by_ref()
                .take(count as usize)
                .for_each(|(old, new)| step(&mut index, old, new))
        })
    })
    .per(2)
}

fn edits(ranges: &Ranges) -> Vec<Runner<'_>> {
    let (tree, map) = ours_and_theirs(ranges);
    let ours = |tree: &mut Tree<Bytes, u64>, old: usize, new: usize| {
        let Range { start, end } = &ranges.all[old];
        let found = tree.find(&start[..]..&end[..]).next().expect("it is held");
        tree.remove(found.handle());
        drop(tree.insert(ranges.all[new].clone(), new as u64));
    };
    let intervals = Vec::from_iter(ranges.all.iter().map(interval));
    let theirs = move |map: &mut IntervalMap<Bytes, u64>, old: usize, new: usize| {
        map.remove(&intervals[old]);
        map.insert(interval(&ranges.all[new]), new as u64);
    };
    vec![
        editing("ours", ranges, tree, ours, our_sum),
        editing("peer", ranges, map, theirs, |map, key| {
            their_sum(map, &only(key))
        }),
    ]
}

fn commits(ranges: &Ranges) -> Vec<Runner<'_>> {
    type Shared = Arc<[u8]>;
    let share = |range: &Range<Bytes>| Shared::from(&range.start[..])..Shared::from(&range.end[..]);
    let (all, size) = (
        Vec::from_iter(ranges.all.iter().map(share)),
        ranges.held().len(),
    );
    let intervals = Vec::from_iter(
        all.iter()
            .cloned()
            .map(|it| im_interval_tree::Interval::new(Included(it.start), Excluded(it.end))),
    );

    let mut tree = Tree::<Shared>::with_seed(1);
    let insert = |range: &Range<Shared>| tree.insert(range.clone(), ()).expect("it holds a key");
    let mut handles = VecDeque::from_iter(all[..size].iter().map(insert));
    let ours = move |writer: &mut zipseg::Writer<Shared>, _, new: usize| {
        let mut tx = writer.begin();
        tx.remove(handles.pop_front().expect("some are held"));
        tx.commit();
        let mut tx = writer.begin();
        handles.extend(tx.insert(all[new].clone(), ()));
        tx.commit();
    };

    let empty = im_interval_tree::IntervalTree::new();
    let peer = (intervals[..size].iter().cloned()).fold(empty, |tree, it| tree.insert(it));
    let theirs =
        move |tree: &mut im_interval_tree::IntervalTree<Shared>, old: usize, new: usize| {
            *tree = tree.remove(&intervals[old]);
            *tree = tree.insert(intervals[new].clone());
        };
    vec![
        editing(
            "ours",
            ranges,
            zipseg::shared(tree).0,
            ours,
            |writer, key| writer.snapshot().count_at(key) as i64,
        ),
        editing("peer", ranges, peer, theirs, |tree, key| {
            tree.query_point(&key.into()).count() as i64
        }),
    ]
}
