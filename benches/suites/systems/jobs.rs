//! Whole jobs: each commit removes and adds some intervals, and reads then ask for the heaviest at a key.

use std::collections::VecDeque;
use std::ops::Range;
use std::sync::{Arc, RwLock};

use arc_swap::ArcSwap;
use fastrand::Rng;
use zipseg::Tree;
use zipseg_benches::{Harness, Table, Times, nanoseconds, rounded};

use crate::layers::Layers;
use crate::{Item, whole};

const FIGURES: [&str; 3] = [
    "Time",
    "Against a rebuilt index in an `ArcSwap`",
    "Against iset in an `RwLock`",
];

/// The first version holds the first range of items, and each commit moves on to the next.
struct Job<'a> {
    items: &'a [Item],
    versions: Vec<Range<usize>>,
    points: &'a [i64],
    reads: usize,
}

impl Job<'_> {
    /// `commit` gets the items that go and those that come. An answer is the sum of a version's reads.
    fn run(
        &self,
        mut commit: impl FnMut(Range<usize>, Range<usize>),
        ask: impl Fn(i64) -> Option<u64>,
    ) -> Vec<i64> {
        let (mut held, mut points) = (0..0, self.points.iter().cycle());
        let step = |next: &Range<usize>| {
            commit(held.start..next.start, held.end..next.end);
            held = next.clone();
            let found = points
                .by_ref()
                .take(self.reads)
                .filter_map(|&point| ask(point));
            found.fold(0, u64::wrapping_add).cast_signed()
        };
        self.versions.iter().map(step).collect()
    }

    fn on_zipseg(&self) -> Vec<i64> {
        let ((mut writer, reader), mut handles) =
            (zipseg::shared(Tree::with_seed(1)), VecDeque::new());
        let commit = |gone: Range<usize>, new| {
            let mut tx = writer.begin();
            handles
                .drain(..gone.len())
                .for_each(|handle| _ = tx.remove(handle));
            let new: &[Item] = &self.items[new];
            handles.extend(
                tx.try_extend(
                    new.iter()
                        .map(|(range, weight)| (range.clone(), *weight, ())),
                )
                .expect("each holds a key"),
            );
            tx.commit();
        };
        self.run(commit, |point| {
            reader.read(|tree| tree.heaviest_at(point).map(|it| it.weight()))
        })
    }

    /// It keeps its rows in order, which makes each build as quick as can be.
    fn on_rebuilt_index(&self) -> Vec<i64> {
        let (cell, mut rows) = (
            ArcSwap::from_pointee(superintervals::IntervalMap::new()),
            Vec::<usize>::new(),
        );
        let commit = |gone: Range<usize>, new: Range<usize>| {
            rows.retain(|row| !gone.contains(row));
            rows.extend(new);
            rows.sort_by_key(|&row| (self.items[row].0.start, -self.items[row].0.end));
            let mut index = superintervals::IntervalMap::new();
            index.reserve(rows.len());
            for (range, weight) in rows.iter().map(|&row| &self.items[row]) {
                index.add(range.start as i32, range.end as i32 - 1, *weight);
            }
            index.build();
            cell.store(Arc::new(index));
        };
        let hits = std::cell::RefCell::new(Vec::new());
        self.run(commit, |point| {
            let hits = &mut *hits.borrow_mut();
            hits.clear();
            cell.load().search_stabbed(point as i32, hits);
            hits.iter().copied().max()
        })
    }

    fn on_locked_tree(&self) -> Vec<i64> {
        let lock = RwLock::new(iset::IntervalMap::new());
        let commit = |gone: Range<usize>, new: Range<usize>| {
            let mut map = lock.write().expect("nothing panics");
            for (range, weight) in &self.items[gone] {
                map.remove_where(range.clone(), |other| other == weight);
            }
            for (range, weight) in &self.items[new] {
                map.force_insert(range.clone(), *weight);
            }
        };
        self.run(commit, |point| {
            lock.read()
                .expect("nothing panics")
                .values_overlap(point)
                .copied()
                .max()
        })
    }

    fn figures(&self, harness: &Harness, title: &str) -> [String; 3] {
        let jobs: [(_, &dyn Fn() -> _); 3] = [
            ("ours", &|| self.on_zipseg()),
            ("rebuilt", &|| self.on_rebuilt_index()),
            ("locked", &|| self.on_locked_tree()),
        ];
        let times = Times::of_whole_jobs(harness.rounds(), title, &jobs);
        let ratio = |peer| rounded(times.ratio(peer, "ours"));
        [
            nanoseconds(times.of("ours")),
            ratio("rebuilt"),
            ratio("locked"),
        ]
    }
}

/// Each commit replaces the four oldest. A key lies in about eight intervals, and the newest wins.
pub fn generated(harness: &mut Harness) -> Table {
    const REPLACED: usize = 4;
    let mut table = Table::new(&["Intervals", "Reads for each commit"], FIGURES);
    for size in harness.sizes(&[1_000, 30_000]) {
        for (reads, commits) in [(10, 4_000), (1_000, 1_000), (100_000, 20)] {
            let (reads, commits) = if harness.is_smoke() {
                (reads.min(100), 5)
            } else {
                (reads, commits)
            };
            let (mut rng, keys) = (Rng::with_seed(1), 100 * size as i64);
            let item = |age| {
                let start = rng.i64(0..keys);
                (start..start + rng.i64(1..=1_600), age as u64)
            };
            let job = Job {
                items: &Vec::from_iter((0..size + REPLACED * commits).map(item)),
                versions: Vec::from_iter(
                    (0..=commits).map(|done| REPLACED * done..size + REPLACED * done),
                ),
                points: &Vec::from_iter((0..100_000).map(|_| rng.i64(0..keys))),
                reads,
            };
            let figures = job.figures(harness, &format!("{size} intervals, {reads} reads"));
            table.push(&[&whole(size), &whole(reads)], figures);
        }
    }
    table
}

/// The layers that came at one time are one commit.
pub fn real(harness: &mut Harness, layers: &Layers) -> Table {
    let mut table = Table::new(&["Reads for each commit"], FIGURES);
    let arrivals = &layers.arrivals;
    let ends = (1..=arrivals.len()).filter(|&end| arrivals.get(end) != Some(&arrivals[end - 1]));
    for reads in [10, 1_000] {
        let job = Job {
            items: &layers.numbered(),
            versions: ends.clone().map(|end| 0..end).collect(),
            points: &layers.points(),
            reads,
        };
        table.push(
            &[&whole(reads)],
            job.figures(harness, &format!("layers, {reads} reads")),
        );
    }
    table
}
