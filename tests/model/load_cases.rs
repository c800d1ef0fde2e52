//! Peaks, gaps and neighbours with known answers.

use std::ops::Range;

use zipseg::{Change, Tree};

use super::version::ends_of;

fn weighted<const N: usize>(items: [(Range<u8>, i32); N]) -> Tree<u8, u32, i32> {
    let numbered = items.into_iter().zip(0..);
    Tree::from_weighted(numbered.map(|((range, weight), id)| (range, weight, id))).unwrap()
}

#[test]
fn nothing_lies_between_intervals_that_touch() {
    let tree = weighted([(3..5, 1), (5..7, 1)]);
    for extreme in [tree.peak(), tree.trough_in(3..7).unwrap()] {
        assert_eq!((ends_of(extreme.interval), extreme.sum), (ends_of(3..7), 1));
    }
    assert_eq!(tree.profile(3..7).count(), 1);
    assert_eq!(tree.gaps(3..7).count(), 0);
}

#[test]
fn nothing_lies_between_neighbouring_integers() {
    let tree = Tree::<i64, u32>::from_intervals([(3..=4, 0), (5..=6, 1)]).unwrap();
    let gaps: Vec<_> = tree.gaps(3..=9).collect();
    assert_eq!(gaps.len(), 1);
    let keys = (0..20).filter(|key| std::ops::RangeBounds::contains(&gaps[0], key));
    assert_eq!(keys.collect::<Vec<_>>(), [7, 8, 9]);
    assert_eq!(tree.min_sum_in(3..=6), Some(1));
}

#[test]
fn weight_zero_still_covers() {
    let tree = weighted([(0..5, 0)]);
    assert_eq!(
        (tree.count_at(2), tree.sum_at(2), tree.stab(2).count()),
        (1, 0, 1)
    );
    assert_eq!(tree.gaps(0..5).count(), 0);
    assert_eq!(tree.covered_len(..), Some(5));
    assert_eq!(tree.profile(..).count(), 1);
}

#[test]
fn answers_keep_ends_at_the_first_and_last_key() {
    let tree = Tree::<u8, u32, i32>::from_weighted([(0..=4, 2, 0), (250..=255, 1, 1)]).unwrap();
    assert_eq!(tree.peak().interval.to_string(), "[0, 4]");
    let covered = tree.covered(..).map(|part| part.to_string());
    assert_eq!(covered.collect::<Vec<_>>(), ["[0, 4]", "[250, 255]"]);
    assert_eq!(tree.covered_len(..), Some(11));
}

#[test]
fn the_peak_falls_when_its_interval_leaves() {
    let mut tree = weighted([(0..100, 9), (10..20, 1), (30..40, 2)]);
    assert_eq!(tree.max_sum(), 11);
    let first = tree.iter().next().unwrap().handle();
    tree.remove(first);
    assert_eq!(
        (ends_of(tree.peak().interval), tree.peak().sum),
        (ends_of(30..40), 2)
    );
}

#[test]
fn uncovered_keys_take_part_with_sum_zero() {
    let mut tree = weighted([(0..255, -4)]);
    assert_eq!(tree.max_sum(), 0);
    tree.insert_weighted(255..=255, -1, 1).unwrap();
    assert_eq!(tree.max_sum(), -1);
}

#[test]
fn vector_extremes_go_by_component() {
    let items = [(0..4, [5, 1], 0), (4..8, [1, 7], 1), (8..12, [2, 2], 2)];
    let tree = Tree::<i8, u32, [i32; 2]>::from_weighted(items).unwrap();
    assert_eq!(tree.max_sum(), [5, 7]);
    assert_eq!(tree.min_sum_in(0..12), Some([1, 1]));
    assert_eq!(tree.first_fit(0..20, 4, [4, 6]), Some(8));
    assert_eq!(tree.first_fit(0..20, 4, [4, 7]), Some(4));
}

#[test]
fn the_nearest_is_a_covering_one_and_then_the_lower() {
    let tree = weighted([(0..5, 1), (10..15, 1), (16..17, 1)]);
    let nearest = [4, 6, 7, 8, 14, 15, 16, 200].map(|key| *tree.nearest(key).unwrap().value());
    assert_eq!(nearest, [0, 0, 0, 1, 1, 1, 2, 2]);
}

#[test]
fn a_move_is_one_removal_and_one_addition() {
    let old = weighted([(0..5, 1), (10..15, 1)]);
    let mut new = old.clone();
    assert_eq!(new.changes_since(&old).count(), 0);
    new.move_to(old.stab(12).next().unwrap().handle(), 20..25)
        .unwrap();
    let mut changes: Vec<String> = new
        .changes_since(&old)
        .map(|change| match change {
            Change::Added(entry) => format!("+{}", entry.interval()),
            Change::Removed(entry) => format!("-{}", entry.interval()),
        })
        .collect();
    changes.sort();
    assert_eq!(changes, ["+[20, 25)", "-[10, 15)"]);
}

#[test]
fn of_equally_near_intervals_every_call_gives_the_first() {
    let tree = weighted([(0..2, 1), (1..2, 1)]);
    let found = [
        tree.nearest(3),
        tree.nearest_to(3..5),
        tree.last_before(3),
        tree.by_distance(3).next(),
    ];
    assert_eq!(found.map(|entry| *entry.unwrap().value()), [0; 4]);
}

#[test]
fn payloads_that_are_unequal_to_themselves_show_only_in_copied_runs() {
    let old =
        Tree::from_weighted_with_seed(1, (0..1_000_i64).map(|at| (at..=at, (), f64::NAN))).unwrap();
    assert_eq!(old.diff(&old.clone()).count(), 0);
    for at in (0..1_000).step_by(7) {
        let mut new = old.clone();
        new.insert(at..=at, 1.0).unwrap();
        let is_copied = |it: &zipseg::Entry<'_, i64, f64>| {
            !std::ptr::eq(it.value(), new.get(it.handle()).unwrap().value())
        };
        let copied = old.iter().filter(is_copied).count();
        assert_eq!(new.diff(&old).count(), 2 * copied + 1, "at {at}");
        assert!(copied < 100);
    }
}
