//! Right values for edits in place, scheduling, shapes and the habits of a collection.

use std::cell::Cell;
use std::collections::{BTreeMap, BTreeSet};
use std::ops::Bound::{Excluded, Included, Unbounded};
use std::ops::Range;

use zipseg::{Change, Entry, ErrorKind, Interval, Key, Measure, Tree};

/// Each payload is a letter, from `a` on.
fn lettered(ranges: impl IntoIterator<Item = Range<i64>>) -> Tree<i64, u32> {
    Tree::from_intervals(ranges.into_iter().zip(u32::from('a')..)).unwrap()
}

fn letters<'a>(entries: impl Iterator<Item = Entry<'a, i64, u32>>) -> String {
    entries
        .filter_map(|entry| char::from_u32(*entry.value()))
        .collect()
}

fn texts<K: Key>(intervals: impl Iterator<Item = Interval<K>>) -> String {
    Vec::from_iter(intervals.map(|interval| interval.to_string())).join(" ")
}

#[test]
fn a_window_may_end_with_the_last_key() {
    let tree = Tree::from_weighted([(0..250_u8, 1_i32, 0_u32)]).unwrap();
    assert_eq!(
        [6, 7].map(|length| tree.first_fit(.., length, 0)),
        [Some(250), None]
    );
    assert_eq!(
        [5, 6, 7].map(|it| tree.last_slot(.., it, 1, 1)),
        [Some(251), Some(250), None]
    );
    assert_eq!(tree.first_fit(..255, 6, 0), None);
}

#[test]
fn a_limit_is_compared_with_the_sum_that_is_reported() {
    let tenths = |count| Tree::from_weighted(vec![(0.0..10.0_f64, 0.1_f64, 0_u32); count]).unwrap();
    let (nine, ten) = (tenths(9), tenths(10));
    assert_eq!(ten.max_sum(), 1.0);
    assert_eq!(ten.first_fit(0.0..10.0, 10.0, 1.0), Some(0.0));
    assert_eq!(ten.first_fit(0.0..10.0, 10.0, 1.0_f64.next_down()), None);
    assert_eq!(nine.first_slot(0.0..10.0, 10.0, 0.1, 1.0), Some(0.0));
    assert_eq!(nine.last_slot(0.0..10.0, 2.5, 0.1, 1.0), Some(7.5));
    assert_eq!(ten.first_slot(0.0..10.0, 1.0, 0.1, 1.0), None);
    assert_eq!(nine.first_slot(.., 1.0, f64::NAN, f64::INFINITY), None);
    assert_eq!(nine.last_slot(.., f64::NAN, 0.1, 1.0), None);
    assert_eq!(nine.last_slot(..0.3, 0.1, 0.2, 1.0), Some(-0.1));
}

#[test]
fn the_last_slot_of_floats_does_not_stick_out() {
    let (tree, rng) = (
        Tree::<f64, u32, f64>::new(),
        &mut fastrand::Rng::with_seed(1),
    );
    for _ in 0..10_000 {
        let (end, length) = (
            rng.f64() * 20.0 - 10.0,
            rng.f64() * 10f64.powi(rng.i32(-20..3)),
        );
        let start = tree.last_slot(..end, length, 1.0, 1.0).unwrap();
        assert!(
            start < end && start + length <= end,
            "{start} + {length} > {end}"
        );
        assert!(end - length - start < 1e-13, "{start} is not the last");
    }
}

#[test]
fn means_hold_for_floats_of_any_size() {
    let tree = Tree::from_weighted([(0.0..3.0_f64, 0.1, 0_u32), (1e300..2e300, 1e300, 0)]).unwrap();
    assert_eq!(tree.mean_sum_in(0.0..3.0), Some(0.1));
    assert_eq!(tree.mean_sum_in(0.0..6.0), Some(0.05000000000000001));
    assert_eq!(tree.mean_sum_in(1.0..=1.0), Some(0.1));
    assert_eq!(tree.mean_sum_in(0.0..4e300), Some(2.5e299));
    assert_eq!(tree.mean_sum_in(0.0..f64::INFINITY), None);
    assert_eq!(tree.mean_sum_in(0.0..f64::NAN), None);
}

#[test]
fn shapes_sums_and_means() {
    let tree = lettered([1..5, 2..4, 3..9]);
    assert_eq!(letters(tree.within(1..5)), "ab");
    assert_eq!(letters(tree.containing(3..5)), "ac");
    assert_eq!(letters(tree.find(2..=3)), "b");

    let load = Tree::from_weighted([(0..4_u8, 2_i32, 0_u32), (2..6, 1, 0)]).unwrap();
    assert_eq!(
        (load.sum_overlapping(3..5), load.mean_sum_in(0..8)),
        (3, Some(1.5))
    );
}

#[test]
fn pieces_are_cut_where_the_profile_goes_on() {
    let tree = lettered([0..6, 2..4, 4..9]);
    assert_eq!(
        texts(tree.pieces(0..9).map(|it| it.interval)),
        "[0, 2) [2, 4) [4, 6) [6, 9)"
    );
    assert_eq!(
        texts(tree.profile(0..9).map(|it| it.interval)),
        "[0, 2) [2, 6) [6, 9)"
    );
}

#[test]
fn by_distance_loses_no_tie() {
    assert_eq!(
        letters(lettered([0..8, 5..8, 13..15, 13..20, 30..31]).by_distance(10)),
        "abcde"
    );
    let floats = Tree::from_weighted([(0.0..1.0_f64, 1.0_f64, 0_u32), (3.0..4.0, 1.0, 1)]).unwrap();
    let order = |point| Vec::from_iter(floats.by_distance(point).map(|it| *it.value()));
    assert_eq!(
        [2.0, 2.1, f64::NAN].map(order),
        [vec![0, 1], vec![1, 0], vec![]]
    );
}

#[test]
fn cut_out_keeps_what_sticks_out() {
    let mut tree = lettered([0..10, 4..6, 5..12]);
    let old = tree.first().unwrap().handle();
    assert_eq!(tree.cut_out(3..7), 3);
    assert_eq!(letters(tree.iter()), "aac");
    assert_eq!(
        texts(tree.iter().map(|it| it.interval())),
        "[0, 3) [7, 10) [7, 12)"
    );
    assert!(tree.get(old).is_none());
    assert_eq!(tree.cut_out(8..=8), 2);
    assert_eq!(
        texts(tree.within(8..).map(|it| it.interval())),
        "[9, 10) [9, 12)"
    );
}

#[test]
fn a_mirror_keeps_a_moved_interval_and_sees_a_changed_payload() {
    let mut tree = lettered([5..9, 20..30]);
    let old = tree.clone();
    let mut mirror: BTreeMap<_, _> = old.iter().map(|it| (*it.value(), it.interval())).collect();
    let [first, last] = [tree.first(), tree.last()].map(|it| it.unwrap().handle());
    tree.move_to(first, 1..3).unwrap();
    *tree.get_mut(last).unwrap() = 'z'.into();
    assert_eq!(letters(old.iter()), "ab");
    assert_eq!(tree.changes_since(&old).count(), 2);
    for change in tree.diff(&old) {
        match change {
            Change::Removed(entry) => mirror.remove(entry.value()),
            Change::Added(entry) => mirror.insert(*entry.value(), entry.interval()),
        };
    }
    assert_eq!(
        mirror,
        tree.iter().map(|it| (*it.value(), it.interval())).collect()
    );
}

#[test]
fn a_bad_weight_changes_nothing() {
    let mut tree = Tree::<f64, u32, f64>::new();
    let handle = tree.insert_weighted(0.0..1.0, 0.5, 0).unwrap();
    let before = tree.clone();
    let error = tree.set_weight(handle, f64::NAN).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::InvalidWeight);
    let error = tree
        .try_extend([(0.0..1.0, 1.0, 1), (0.0..1.0, f64::INFINITY, 2)])
        .unwrap_err();
    assert_eq!(
        (error.kind(), error.index()),
        (ErrorKind::InvalidWeight, Some(1))
    );
    assert_eq!(
        (tree.cut_out(0.0..f64::NAN), tree.remove_before(f64::NAN)),
        (0, 0)
    );
    assert_eq!(tree, before);
}

#[test]
fn trees_collect_extend_and_compare() {
    let items = || (0..100).map(|i| (Interval::new(i..i + 5).unwrap(), i as u32));
    let collected: Tree<i64, u32> = items().collect();
    let mut extended = Tree::new();
    extended.extend(items().skip(90));
    extended.extend(items().take(90));
    assert_eq!(collected, extended);
    assert!(
        extended
            .clone()
            .into_items()
            .map(|(it, (), id)| (it, id))
            .eq(items())
    );

    let last = extended.last().unwrap().handle();
    *extended.get_mut(last).unwrap() += 1;
    assert_ne!(collected, extended);
    extended.remove(last);
    assert_ne!(collected, extended);
    extended.insert(99..=103, 99).unwrap();
    assert_ne!(collected, extended);
}

#[test]
fn intervals_are_ordered_and_measured_by_their_ends() {
    let ends = [
        (Unbounded, Excluded(9)),
        (Included(1), Included(2)),
        (Included(1), Excluded(3)),
        (Included(1), Unbounded),
        (Excluded(1), Included(2)),
        (Included(2), Included(i64::MAX)),
    ];
    let intervals = ends.map(|ends| Interval::new(ends).unwrap());
    assert!(BTreeSet::from(intervals).into_iter().eq(intervals));
    assert!(intervals.is_sorted_by(|low, high| low < high));
    let lengths = [
        None,
        Some(2),
        Some(2),
        None,
        Some(1),
        Some(i64::MAX as u64 - 1),
    ];
    assert_eq!(intervals.map(|interval| interval.length()), lengths);
    assert_eq!(Interval::new(0..=u8::MAX).unwrap().length(), None);
    assert_eq!(Interval::new(0.5..=2.0).unwrap().length(), Some(1.5));
}

/// A dense and endless key with nothing but the required methods, which counts its comparisons.
#[derive(Clone, Copy, Debug, PartialEq)]
struct Mile(i64);

thread_local! {
    static COMPARISONS: Cell<usize> = const { Cell::new(0) };
}

impl PartialOrd for Mile {
    fn partial_cmp(&self, other: &Self) -> Option<std::cmp::Ordering> {
        COMPARISONS.set(COMPARISONS.get() + 1);
        self.0.partial_cmp(&other.0)
    }
}

impl Key for Mile {}

impl Measure for Mile {
    type Length = i64;
    const ZERO_LENGTH: i64 = 0;

    fn distance_to(self, later: Self) -> Option<i64> {
        Some(later.0 - self.0)
    }

    fn advance(self, length: i64) -> Option<Self> {
        Some(Self(self.0 + length))
    }

    fn add_lengths(first: i64, second: i64) -> Option<i64> {
        Some(first + second)
    }
}

/// Teeth of one mile, one mile apart, in which the two components take turns.
fn saw(teeth: i64, width: i64) -> Tree<Mile, u32, [i32; 2]> {
    let tooth = |i: i64| {
        (
            Mile(2 * i)..Mile(2 * i + width),
            [[1, 0], [0, 1]][i as usize % 2],
            0,
        )
    };
    let tree = Tree::from_weighted_with_seed(1, (0..teeth).map(tooth)).unwrap();
    tree.max_sum();
    tree
}

fn comparisons<T: PartialEq + std::fmt::Debug>(expected: T, ask: impl FnOnce() -> T) -> usize {
    COMPARISONS.set(0);
    assert_eq!(ask(), expected);
    COMPARISONS.get()
}

#[test]
fn a_users_measure_needs_no_more_methods() {
    let mut tree = saw(3, 1);
    assert_eq!(
        tree.last_slot(Mile(-9)..Mile(5), 2, [1, 1], [1, 1]),
        Some(Mile(-2))
    );
    // The room after a closed end has no first key, but is too short anyway.
    tree.insert_weighted(Mile(-9)..=Mile(-1), [1, 1], 0)
        .unwrap();
    assert_eq!(tree.first_fit(Mile(-5).., 2, [0, 0]), Some(Mile(5)));
    assert_eq!(tree.first_fit(Mile(-5).., 1, [0, 0]), None);
}

#[test]
fn a_fit_stops_at_the_end_of_its_range() {
    let tree = saw(20_000, 2);
    let range = || Mile(20_000)..Mile(20_040);
    assert!(comparisons(None, || tree.first_fit(range(), 2, [0, 0])) < 1_000);
    assert!(comparisons(None, || tree.last_slot(range(), 2, [0, 0], [0, 0])) < 1_000);
}

#[test]
fn a_fit_on_a_saw_costs_a_walk_at_most_and_jumps_if_it_is_long() {
    let tree = saw(20_000, 1);
    let range = || Mile(0)..Mile(39_999);
    let walk = comparisons(39_999, || tree.profile(range()).count());
    let costs = |length| {
        [
            comparisons(None, || tree.first_fit(range(), length, [0, 0])),
            comparisons(None, || tree.last_slot(range(), length, [0, 0], [0, 0])),
        ]
    };
    let ([first, last], long) = (costs(2), costs(4_000));
    assert!(
        first.max(last) < 3 * walk,
        "{first} and {last} beside {walk}"
    );
    assert!(
        long.iter().all(|&cost| cost < walk / 10),
        "{long:?} beside {walk}"
    );
}
