//! A key type with an inconsistent order may get wrong answers or a panic, never a hang.

use std::cmp::Ordering;

use fastrand::Rng;
use zipseg::{Handle, Key, Measure, Snapshot, Tree};

use crate::panics;
use crate::watchdog::must_finish;

const KEYS: u32 = 1_000;
const STEPS: usize = 1_500;

type Order = fn(u32, u32) -> Option<Ordering>;

#[derive(Clone, Copy, Debug)]
struct Liar(u32);

thread_local! {
    static ORDER: std::cell::Cell<Order> = const { std::cell::Cell::new(honest) };
}

impl PartialOrd for Liar {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        ORDER.get()(self.0, other.0)
    }
}

impl PartialEq for Liar {
    fn eq(&self, other: &Self) -> bool {
        self.partial_cmp(other) == Some(Ordering::Equal)
    }
}

impl Key for Liar {}

fn honest(a: u32, b: u32) -> Option<Ordering> {
    Some(a.cmp(&b))
}

impl Measure for Liar {
    type Length = u32;
    const ZERO_LENGTH: u32 = 0;

    fn distance_to(self, later: Self) -> Option<u32> {
        later.0.checked_sub(self.0)
    }

    fn advance(self, length: u32) -> Option<Self> {
        Some(Self(self.0 + length))
    }

    fn add_lengths(first: u32, second: u32) -> Option<u32> {
        first.checked_add(second)
    }
}

fn any_answer() -> Option<Ordering> {
    [Ordering::Less, Ordering::Equal, Ordering::Greater]
        .get(fastrand::usize(..4))
        .copied()
}

fn random_range(rng: &mut Rng) -> std::ops::RangeInclusive<Liar> {
    let start = rng.u32(..KEYS);
    Liar(start)..=Liar(start + rng.u32(..50))
}

fn edit(tree: &mut Tree<Liar>, handles: &mut Vec<Handle<Liar>>, rng: &mut Rng) {
    let handle = handles[rng.usize(..handles.len())];
    match rng.u8(..40) {
        0 => _ = tree.remove_overlapping(random_range(rng)),
        1 => tree.retain(|_| rng.u8(..) > 0),
        2..12 => _ = tree.remove(handle),
        12..20 => handles.extend(tree.move_to(handle, random_range(rng))),
        _ => handles.extend(tree.insert(random_range(rng), ())),
    }
}

fn ask(tree: &Tree<Liar>, earlier: &Snapshot<Liar>, rng: &mut Rng) {
    let (point, range) = (Liar(rng.u32(..KEYS)), random_range(rng));
    let answer = match rng.u8(..27) {
        0 => tree.count_at(point) ^ tree.sum_at(point),
        1 => tree.stab(point).count(),
        2 => tree.overlapping(range).count(),
        3 => tree.count_overlapping(range),
        4 => tree
            .par_count_at(&[point, *range.start(), *range.end()])
            .len(),
        5 => tree.profile(range).count(),
        6 => tree.gaps(range).count(),
        7 => tree.covered(range).count(),
        8 => tree.peak_in(range).iter().count(),
        9 => tree.trough_in(range).iter().count(),
        10 => tree.next_after(point).iter().count(),
        11 => tree.last_before(point).iter().count(),
        12 => tree.changes_since(earlier).count(),
        13 => tree.find(range).count(),
        14 => tree.within(range).count(),
        15 => tree.containing(range).count(),
        16 => tree.sum_overlapping(range),
        17 => tree.pieces(range).count(),
        18 => tree.gaps(range).rev().count(),
        19 => tree.profile(range).rev().count(),
        20 => tree.diff(earlier).count(),
        21 => tree.first_slot(range, 9, (), 2).iter().count(),
        22 => tree.last_slot(range, 9, (), 2).iter().count(),
        23 => tree.slots(range, 2, (), 3).count(),
        24 => (tree
            .first_slot_where(range, 2, (), 3, |key| key.advance(1))
            .iter())
        .count(),
        25 => tree.profile_above(range, 2).count(),
        _ => tree.validate().iter().count(),
    };
    std::hint::black_box(answer);
}

/// Fills a tree under an honest order, and then edits and asks under `order`.
fn survive(order: Order) {
    // The order belongs to the thread, so batches and bulk builds must stay on it.
    let pool = rayon::ThreadPoolBuilder::new()
        .num_threads(1)
        .build()
        .unwrap();
    let run = move || {
        fastrand::seed(1);
        let rng = &mut Rng::with_seed(1);
        let mut tree = Tree::with_seed(1);
        let insert = |_| tree.insert(random_range(rng), ()).unwrap();
        let mut handles: Vec<_> = (0..2_000).map(insert).collect();
        let (mut writer, reader) = zipseg::shared(tree);
        let first = reader.snapshot();

        ORDER.set(order);
        let ranges: Vec<_> = (0..2_000).map(|_| (random_range(rng), ())).collect();
        panics(|| drop(Tree::from_intervals(ranges)));
        let mut commits = 0;
        for _ in 0..STEPS {
            panics(|| {
                let mut tx = writer.begin();
                edit(&mut tx, &mut handles, rng);
                commits = tx.commit();
            });
            panics(|| reader.read(|tree| ask(tree, &first, rng)));
        }

        ORDER.set(honest);
        assert_eq!(reader.read(Snapshot::version), commits);
        first.validate().unwrap();
        assert_eq!(first.iter().count(), 2_000);
    };
    must_finish(move || pool.install(run));
}

#[test]
fn an_order_that_sometimes_lies() {
    survive(|a, b| {
        if fastrand::u8(..50) == 0 {
            any_answer()
        } else {
            honest(a, b)
        }
    });
}

#[test]
fn an_order_that_is_random() {
    survive(|a, b| if a == b { honest(a, b) } else { any_answer() });
}

#[test]
fn an_order_that_runs_in_a_circle() {
    survive(|a, b| match (a + 101 * KEYS - b) % 101 {
        0 => Some(Ordering::Equal),
        1..=50 => Some(Ordering::Greater),
        _ => Some(Ordering::Less),
    });
}

#[test]
fn an_order_that_turns_around() {
    survive(|a, b| honest(b, a));
}

#[test]
fn an_order_with_one_answer() {
    survive(|_, _| Some(Ordering::Less));
    survive(|_, _| Some(Ordering::Equal));
    survive(|_, _| Some(Ordering::Greater));
    survive(|_, _| None);
}
