//! The heaviest interval, among weights so varied that the stairs are long.

use std::cell::Cell;
use std::cmp::Ordering;
use std::ops::Range;

use fastrand::Rng;
use zipseg::{Entry, Key, Tree};

use super::{IS_OPTIMIZED, affordable};

const KEYS: i64 = 1 << 16;

type Weighted = Tree<i64, u32, i64>;
type Shape = fn(&mut Rng) -> (Range<i64>, i64);

fn any_length(rng: &mut Rng) -> Range<i64> {
    let start = rng.i64(0..KEYS);
    start..start + 1 + (rng.i64(0..KEYS) >> rng.u32(..16))
}

fn nested(rng: &mut Rng, sign: i64) -> (Range<i64>, i64) {
    let margin = rng.i64(0..KEYS / 2);
    (margin..KEYS - margin, sign * margin)
}

const SHAPES: [Shape; 5] = [
    |rng| nested(rng, 1),
    |rng| nested(rng, -1),
    |rng| (any_length(rng), rng.i64(..)),
    |rng| (any_length(rng), rng.i64(0..3)),
    |rng| {
        let range = any_length(rng);
        (range.clone(), range.start - range.end)
    },
];

fn compare(tree: &Weighted, rng: &mut Rng) {
    let id = |entry: Option<Entry<'_, i64, u32, i64>>| entry.map(|it| *it.value());
    let (point, range) = (rng.i64(0..KEYS), any_length(rng));
    let expected = tree.stab(point).max_by_key(Entry::weight);
    assert_eq!(id(tree.heaviest_at(point)), id(expected), "{point}");
    let expected = tree.overlapping(range.clone()).max_by_key(Entry::weight);
    assert_eq!(
        id(tree.heaviest_overlapping(range.clone())),
        id(expected),
        "{range:?}"
    );
}

#[test]
fn it_is_the_maximum_of_a_listing_through_edits_and_in_old_versions() {
    let size = if IS_OPTIMIZED { 5_000 } else { 1_200 };
    for (seed, shape) in affordable(0..4).flat_map(|seed| SHAPES.map(|shape| (seed, shape))) {
        let (rng, mut tree) = (&mut Rng::with_seed(seed), Tree::with_seed(seed));
        let items = (0..size)
            .map(|id| (shape(rng), id))
            .map(|((range, weight), id)| (range, weight, id));
        let mut handles = tree.try_extend(items).unwrap();
        let (mut writer, reader) = zipseg::shared(tree);
        let mut old = reader.snapshot();
        for step in 0..size / 10 {
            let (mut tx, victim, (range, weight)) =
                (writer.begin(), rng.usize(..handles.len()), shape(rng));
            match rng.u8(..4) {
                0 => _ = tx.remove(handles.swap_remove(victim)),
                1 => _ = tx.set_weight(handles[victim], weight),
                2 => handles[victim] = tx.move_to(handles[victim], range).unwrap(),
                _ => handles.extend(tx.insert_weighted(range, weight, size + step)),
            }
            if rng.bool() {
                compare(&tx, rng);
            }
            tx.commit();
            (0..rng.u8(..3)).for_each(|_| reader.read(|tree| compare(tree, rng)));
            if step % 30 == 0 {
                compare(&old, rng);
                old = reader.snapshot();
            }
        }
    }
}

#[test]
fn the_two_zeros_weigh_the_same_and_nan_has_no_hit() {
    for len in [2, 100] {
        let zeros = (0..len).map(|id| (0.0..1.0, if id == 0 { 0.0 } else { -0.0 }, id));
        let tree = Tree::<f64, u32, f64>::from_weighted(zeros).unwrap();
        assert_eq!(tree.heaviest_at(0.5).map(|it| *it.value()), Some(len - 1));
        assert!(
            tree.heaviest_at(f64::NAN).is_none() && tree.heaviest_overlapping(f64::NAN..).is_none()
        );
        assert!(!tree.covers(0.5..f64::NAN) && tree.covers(0.5..1.0));
    }
}

thread_local! {
    static COMPARES: Cell<usize> = const { Cell::new(0) };
}

#[derive(Clone, Copy, Debug, PartialEq)]
struct Counted(i64);

impl PartialOrd for Counted {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        COMPARES.set(COMPARES.get() + 1);
        self.0.partial_cmp(&other.0)
    }
}

impl Key for Counted {}

#[test]
fn it_looks_at_few_of_many_nested_intervals() {
    for sign in [1, 0, -1] {
        let rng = &mut Rng::with_seed(1);
        let items = (0..20_000).map(|_| nested(rng, sign));
        let items =
            items.map(|(range, weight)| (Counted(range.start)..Counted(range.end), weight, ()));
        let tree = Tree::from_weighted_with_seed(1, items).unwrap();
        let compares = || {
            COMPARES.set(0);
            assert!(tree.heaviest_at(Counted(KEYS / 3)).is_some());
            COMPARES.get()
        };
        compares();
        assert!(
            compares() < tree.count_at(Counted(KEYS / 3)) / 5,
            "{sign}: {}",
            compares()
        );
    }
}
