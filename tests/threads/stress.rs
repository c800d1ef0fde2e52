//! More readers than cores, each checking every answer against the version that gave it.

use std::ops::Range;
use std::sync::atomic::{AtomicU64, Ordering};
use std::thread;

use fastrand::Rng;
use zipseg::{Reader, Snapshot, Tree, Writer};

use crate::watchdog::must_finish;

const COMMITS: u64 = 3_000;
const KEYS: u32 = 20_000;

/// An interval, and the versions that hold it. Its payload is its index in the plan.
struct Planned {
    keys: Range<u32>,
    weight: i32,
    versions: Range<u64>,
}

/// The whole history is drawn first, so that readers can check without talking to the writer.
fn plan(rng: &mut Rng) -> Vec<Planned> {
    let mut plan: Vec<_> = (0..8_000)
        .map(|_| {
            let start = rng.u32(..KEYS);
            let first_version = rng.u64(1..=COMMITS);
            Planned {
                keys: start..start + rng.u32(1..200),
                weight: rng.i32(-1_000..1_000),
                versions: first_version..first_version + rng.u64(1..COMMITS),
            }
        })
        .collect();
    // The order of insertion, which is the order of entries with equal lower ends.
    plan.sort_by_key(|planned| planned.versions.start);
    plan
}

fn check(snapshot: &Snapshot<u32, usize, i32>, plan: &[Planned], point: u32) {
    let version = snapshot.version();
    let held = || (0..plan.len()).filter(|&id| plan[id].versions.contains(&version));
    let mut covering: Vec<_> = held()
        .filter(|&id| plan[id].keys.contains(&point))
        .collect();
    covering.sort_by_key(|&id| plan[id].keys.start);
    let sum: i64 = covering.iter().map(|&id| i64::from(plan[id].weight)).sum();

    let listed: Vec<_> = snapshot.stab(point).map(|entry| *entry.value()).collect();
    assert_eq!(
        (
            listed,
            snapshot.count_at(point),
            snapshot.sum_at(point),
            snapshot.len()
        ),
        (covering.clone(), covering.len(), sum, held().count()),
        "at {point} in version {version}"
    );
}

#[derive(Default)]
struct Progress {
    committed: AtomicU64,
    /// The newest version that any reader has checked.
    checked: AtomicU64,
}

fn read_until_the_end(
    reader: &Reader<u32, usize, i32>,
    plan: &[Planned],
    progress: &Progress,
    seed: u64,
) {
    let mut rng = Rng::with_seed(seed);
    let mut kept = reader.snapshot();
    let mut newest = kept.version();
    while newest < COMMITS {
        let committed = progress.committed.load(Ordering::Acquire);
        let point = rng.u32(..KEYS);
        let version = if rng.u8(..16) == 0 {
            check(&kept, plan, point);
            kept = reader.snapshot();
            kept.version()
        } else {
            reader.read(|snapshot| {
                // Lets the writer commit in the middle of some reads.
                if rng.bool() {
                    thread::yield_now();
                }
                check(snapshot, plan, point);
                snapshot.version()
            })
        };
        assert!(version >= newest, "{version} was seen after {newest}");
        assert!(version >= committed, "commit {committed} was missed");
        newest = version;
        progress.checked.fetch_max(version, Ordering::Relaxed);
    }
    reader.read(|snapshot| snapshot.validate()).unwrap();
}

fn write_plan(
    mut writer: Writer<u32, usize, i32>,
    plan: &[Planned],
    mut committed: impl FnMut(u64),
) {
    let mut handles = vec![None; plan.len()];
    for version in 1..=COMMITS {
        let mut abandoned = writer.begin();
        abandoned.insert_weighted(.., 1, usize::MAX).unwrap();
        drop(abandoned);

        let mut tx = writer.begin();
        for (id, planned) in plan.iter().enumerate() {
            if planned.versions.start == version {
                handles[id] = tx
                    .insert_weighted(planned.keys.clone(), planned.weight, id)
                    .ok();
            } else if planned.versions.end == version {
                assert_eq!(tx.remove(handles[id].unwrap()), Some(id));
            }
        }
        assert_eq!(tx.commit(), version);
        committed(version);
    }
}

#[test]
fn every_answer_matches_the_version_that_gave_it() {
    must_finish(|| {
        let plan = &plan(&mut Rng::with_seed(1));
        let progress = &Progress::default();
        let (writer, reader) = zipseg::shared(Tree::with_seed(1));
        let reader = &reader;
        let cores = thread::available_parallelism().map_or(1, usize::from) as u64;

        thread::scope(|scope| {
            let readers: Vec<_> = (0..cores + 6)
                .map(|seed| scope.spawn(move || read_until_the_end(reader, plan, progress, seed)))
                .collect();
            write_plan(writer, plan, |version| {
                progress.committed.store(version, Ordering::Release);
                // Keeps the readers close behind, however the threads are scheduled.
                while progress.checked.load(Ordering::Relaxed) + 10 < version
                    && !readers.iter().any(|reader| reader.is_finished())
                {
                    thread::yield_now();
                }
            });
        });
    });
}
