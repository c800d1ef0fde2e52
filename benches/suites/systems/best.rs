//! `heaviest_at`, beside a `stab` and a maximum.

use fastrand::Rng;
use zipseg::{AnyKey, Entry, Ref, Tree};
use zipseg_benches::{Harness, Runner, Table, rounded, timed};

use crate::layers::Layers;
use crate::{Item, cells};

const SIZES: [usize; 2] = [10_000, 300_000];
const CHECKED: usize = 200;
const FIGURES: [&str; 5] = [
    "Hits",
    "Time",
    "Ratio",
    "Target",
    "Ratio, with a commit before each",
];

/// Draws an interval below so many keys.
type Draw = fn(&mut Rng, i64) -> Item;

const SHAPES: [(&str, [Option<f64>; 2], Draw); 6] = [
    (
        "Nested, the inner heavier",
        [Some(10.0), Some(100.0)],
        |rng, keys| {
            let margin = rng.i64(0..keys / 2);
            (margin..keys - margin, margin as u64)
        },
    ),
    (
        "Nested, the outer heavier",
        [Some(10.0), Some(100.0)],
        |rng, keys| {
            let margin = rng.i64(0..keys / 2);
            (margin..keys - margin, (keys - margin) as u64)
        },
    ),
    (
        "Both ends random",
        [Some(10.0), Some(100.0)],
        |rng, keys| {
            let [one, other] = [(); 2].map(|()| rng.i64(0..keys));
            (one.min(other)..one.max(other) + 1, rng.u64(..))
        },
    ),
    ("Any length, random weights", [None; 2], |rng, keys| {
        (of_any_length(rng, keys), rng.u64(..))
    }),
    (
        "Any length, the shortest wins",
        [Some(2.0), Some(3.0)],
        |rng, keys| {
            let range = of_any_length(rng, keys);
            (range.clone(), (keys - (range.end - range.start)) as u64)
        },
    ),
    ("Short", [Some(0.8); 2], |rng, keys| {
        let start = rng.i64(0..keys);
        (start..start + rng.i64(1..=1_600), rng.u64(..))
    }),
];

/// Each number of digits is as likely.
fn of_any_length(rng: &mut Rng, keys: i64) -> std::ops::Range<i64> {
    let start = rng.i64(0..keys);
    start..start + (keys as f64).powf(rng.f64()) as i64
}

pub fn generated(harness: &mut Harness) -> Table {
    let mut table = Table::new(&["Shape", "Intervals"], FIGURES);
    for (name, targets, draw) in SHAPES {
        for (size, target) in harness.sizes(&SIZES).into_iter().zip(targets) {
            let (rng, keys) = (&mut Rng::with_seed(1), 100 * size as i64);
            let items = Vec::from_iter((0..size).map(|_| draw(rng, keys)));
            let points = Vec::from_iter((0..100_000).map(|_| rng.i64(0..keys)));
            let figures = row(harness, &format!("{name}, {size}"), &items, &points, target);
            table.push(&[name, &rounded(size as f64)], figures);
        }
    }
    table
}

pub fn real(harness: &mut Harness, layers: &Layers) -> Table {
    let (mut table, points) = (Table::new(&["Keys"], FIGURES), layers.points());
    let figures = row(harness, "layers", &layers.numbered(), &points, Some(5.0));
    table.push(&["Numbered"], figures);
    let keys = Vec::from_iter(points.iter().map(|&place| &layers.keys[place as usize][..]));
    table.push(
        &["Bytes"],
        row(harness, "layers as bytes", &layers.items, &keys, None),
    );
    table
}

fn row<'q, K: AnyKey>(
    harness: &mut Harness,
    title: &str,
    items: &[Item<K>],
    points: &[Ref<'q, K>],
    target: Option<f64>,
) -> Vec<String> {
    type Ask<K> = fn(&Tree<K, u32, u64>, Ref<'_, K>) -> i64;
    fn id<K: AnyKey>(entry: Option<Entry<'_, K, u32, u64>>) -> i64 {
        entry.map_or(-1, |entry| (*entry.value()).into())
    }
    let ways: [(_, Ask<K>); 3] = [
        ("ours", |tree, point| id(tree.heaviest_at(point))),
        ("stab", |tree, point| {
            id(tree.stab(point).max_by_key(Entry::weight))
        }),
        ("stab, folded", |tree, point| {
            let hits = tree
                .stab(point)
                .map(|hit| (hit.weight(), i64::from(*hit.value())));
            hits.fold((0, -1), |best, hit| if hit.0 < best.0 { best } else { hit })
                .1
        }),
    ];
    let mut tree = Tree::with_seed(1);
    let numbered = items
        .iter()
        .cloned()
        .zip(0..)
        .map(|((range, weight), id)| (range, weight, id));
    let handles = tree.try_extend(numbered).expect("each holds a key");
    let hits: usize = points[..CHECKED]
        .iter()
        .map(|&point| tree.count_at(point))
        .sum();

    let tree = &tree;
    let asking = |(name, ask): (_, Ask<K>)| {
        Runner::asking(name, points, CHECKED, move |point| ask(tree, point))
    };
    let alone = harness.race(title, ways.map(asking).into());

    let committing = |(name, ask): (_, Ask<K>)| {
        // A tree of its own, so that it keeps only the summaries that it asks for.
        let (mut own, mut rng) = (Tree::with_seed(1), Rng::with_seed(1));
        let mut handles = handles.clone();
        let items = handles
            .iter()
            .map(|it| tree.get(it.clone()).expect("it is held"));
        handles = (own
            .try_extend(items.map(|it| (it.handle().interval(), it.weight(), *it.value()))))
        .expect("each holds a key");
        let (mut writer, reader) = zipseg::shared(own);
        let mut step = move |point| {
            let (mut tx, handle) = (writer.begin(), rng.usize(..handles.len()));
            let old = handles[handle].clone();
            handles[handle] = tx.move_to(old.clone(), old.interval()).expect("it is held");
            tx.commit();
            reader.read(|tree| ask(tree, point))
        };
        let answers = points[..CHECKED].iter().map(|&point| step(point)).collect();
        let mut points = points.iter().cycle();
        Runner::new(name, answers, move |count| {
            timed(|| {
                points
                    .by_ref()
                    .take(count as usize)
                    .map(|&point| step(point))
                    .sum::<i64>()
            })
        })
    };
    let between = harness.race(
        &format!("{title}, between commits"),
        ways.map(committing).into(),
    );

    let mut figures = vec![rounded(hits as f64 / CHECKED as f64)];
    figures.extend(cells(alone.of("ours"), alone.ratio("stab", "ours"), target));
    figures.push(rounded(between.ratio("stab", "ours")));
    figures
}
