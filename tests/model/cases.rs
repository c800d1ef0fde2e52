//! Edits, stabs and errors with known answers. Most have broken some interval library.

use std::ops::Bound::{Excluded, Included, Unbounded};

use zipseg::{ErrorKind, Key, Tree};

use super::IS_OPTIMIZED;
use super::oracle::Ends;
use super::version::ends_of;

fn refusal<K: Key>(mut tree: Tree<K, u32, i32>, ends: Ends<K>) -> (ErrorKind, String) {
    let error = tree.insert_weighted(ends, 1, 0).unwrap_err();
    assert!(tree.is_empty());
    (error.kind(), error.to_string())
}

/// Asserts that no query finds anything in `range`, which holds no key.
fn assert_matches_nothing(tree: &Tree<f64, u32, f64>, range: Ends<f64>) {
    assert_eq!(tree.overlapping(range).count(), 0);
    assert_eq!(tree.count_overlapping(range), 0);
    assert_eq!(tree.par_count_overlapping(&[range]), [0]);
    assert!(!tree.overlaps(range));
    assert_eq!(
        (tree.max_sum_in(range), tree.min_sum_in(range)),
        (None, None)
    );
    assert!(tree.peak_in(range).is_none() && tree.trough_in(range).is_none());
    assert_eq!(tree.profile(range).count(), 0);
    assert_eq!(tree.covered(range).count() + tree.gaps(range).count(), 0);
    assert_eq!(tree.covered_len(range), Some(0.0));
    assert_eq!(tree.first_fit(range, 0.0, 9.0), None);
    assert_eq!(tree.clone().remove_overlapping(range), 0);
}

#[test]
fn a_point_that_shares_its_lower_end() {
    let mut tree = Tree::<i64, u32>::new();
    let long = tree.insert(1..=5, 0).unwrap();
    let point = tree.insert(1..=1, 1).unwrap();
    assert_eq!(tree.count_at(1), 2);
    assert_eq!(tree.remove(long), Some(0));
    assert_eq!(tree.count_at(1), 1);
    assert_eq!(tree.remove(point), Some(1));
    assert_eq!(tree.count_at(1), 0);
    assert!(tree.is_empty());
}

#[test]
fn equal_intervals_leave_one_at_a_time() {
    let mut tree = Tree::<i64, u32>::new();
    let handles =
        [1..9, 1..9, 1..9, 2..9, 2..9, 2..9, 12..14].map(|range| tree.insert(range, 0).unwrap());
    tree.remove(handles[6]);
    tree.remove(handles[4]);
    assert_eq!(tree.count_at(5), 5);
}

#[test]
fn removing_an_enclosing_interval_leaves_what_it_enclosed() {
    let mut tree = Tree::<i64, u32>::new();
    let outer = tree.insert(0..100, 0).unwrap();
    tree.insert(10..20, 1).unwrap();
    tree.insert(30..40, 2).unwrap();
    tree.remove(outer);
    assert_eq!(tree.stab(50).count(), 0);
    assert_eq!(
        tree.stab(35)
            .map(|entry| *entry.value())
            .collect::<Vec<_>>(),
        [2]
    );
}

#[test]
fn an_emptied_tree_answers_every_query() {
    let mut tree = Tree::<i64, u32>::default();
    let handle = tree.insert(3..9, 7).unwrap();
    let mut cleared = tree.clone();
    cleared.clear();
    assert_eq!(tree.remove(handle), Some(7));
    for mut tree in [tree, cleared, Tree::new()] {
        assert_eq!(tree.remove(handle), None);
        assert_eq!(
            (tree.len(), tree.count_at(5), tree.sum_at(5), tree.max_sum()),
            (0, 0, 0, 0)
        );
        assert_eq!(
            tree.iter().count() + tree.stab(5).count() + tree.overlapping(..).count(),
            0
        );
        assert_eq!(tree.par_count_at(&[5]), [0]);
        assert!(
            tree.next_after(0)
                .or(tree.last_before(255))
                .or(tree.nearest(5))
                .is_none()
        );
        assert_eq!(ends_of(tree.peak().interval), (Unbounded, Unbounded));
        assert_eq!(
            tree.gaps(2..7).map(ends_of).collect::<Vec<_>>(),
            [ends_of(2..7)]
        );
        assert_eq!(
            (tree.covered_len(..), tree.first_fit(2..7, 5, 0)),
            (Some(0), Some(2))
        );
        assert_eq!(tree.remove_overlapping(..), 0);
        assert_eq!(tree.validate(), Ok(()));
    }
}

#[test]
fn the_highest_and_lowest_keys_are_found() {
    let bytes = Tree::<u8, u32, i32>::from_weighted([(255..=255, 1, 0)]).unwrap();
    assert_eq!((bytes.count_at(254), bytes.count_at(255)), (0, 1));
    assert_eq!(bytes.stab(255).count(), 1);

    let whole = Tree::<i64, u32>::from_intervals([(i64::MIN..=i64::MAX, 0)]).unwrap();
    for key in [i64::MIN, 0, i64::MAX] {
        assert_eq!(
            (
                whole.count_at(key),
                whole.sum_at(key),
                whole.stab(key).count()
            ),
            (1, 1, 1)
        );
    }
    assert_eq!(whole.gaps(..).count(), 0);
    assert_eq!(whole.min_sum_in(..), Some(1));
}

#[test]
fn ascending_inserts_need_no_deep_stack() {
    let job = || {
        let len = if IS_OPTIMIZED { 1_000_000 } else { 50_000 };
        let mut tree = Tree::<i64, u32>::with_seed(1);
        for start in 0..len {
            tree.insert(start..start + 3, 0).unwrap();
        }
        assert_eq!(
            (tree.count_at(len - 1), tree.stab(0).count(), tree.max_sum()),
            (3, 1, 3)
        );
    };
    let small_stack = std::thread::Builder::new().stack_size(256 * 1024);
    small_stack.spawn(job).unwrap().join().unwrap();
}

#[test]
fn ranges_without_a_key_are_refused() {
    let bytes = |ends| refusal::<u8>(Tree::new(), ends);
    let (kind, message) = bytes((Included(9), Excluded(2)));
    assert_eq!(kind, ErrorKind::Inverted);
    assert!(message.contains('9') && message.contains('2'), "{message}");

    let (kind, message) = bytes(ends_of(5..5));
    assert_eq!(kind, ErrorKind::Empty);
    assert!(message.contains("5..=5"), "{message}");

    for ends in [
        (Excluded(4), Excluded(5)),
        ends_of(..0),
        (Excluded(255), Unbounded),
    ] {
        assert_eq!(bytes(ends).0, ErrorKind::Empty);
    }
}

#[test]
fn a_bulk_build_names_the_first_bad_item() {
    let items = (0..50_000).map(|index| match index {
        31_234 | 45_678 => (5..5, 0),
        _ => (1..2, 0),
    });
    let error = Tree::<i64, u32>::from_intervals(items).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::Empty);
    let boxed: Box<dyn std::error::Error + Send + Sync> = error.into();
    assert!(boxed.to_string().contains("31234"), "{boxed}");
}

#[test]
fn overlap_needs_a_key_in_common() {
    let after_four = (Excluded(4), Included(9));
    let integers = Tree::<i64, u32>::from_intervals([(0..5, 0)]).unwrap();
    assert!(!integers.overlaps(after_four));
    let floats = Tree::<f64, u32, f64>::from_weighted([(0.0..5.0, 1.0, 0)]).unwrap();
    assert!(floats.overlaps((Excluded(4.0), Included(9.0))));
}

#[test]
fn nan_is_no_key() {
    let mut tree = Tree::<f64, u32, f64>::new();
    for start in 0..200 {
        tree.insert_weighted(f64::from(start)..=500.0, 1.0, 0)
            .unwrap();
    }
    let everything = tree.insert_weighted(.., 1.0, 0).unwrap();
    for nan in [f64::NAN, -f64::NAN] {
        assert_eq!(
            (tree.count_at(nan), tree.sum_at(nan), tree.stab(nan).count()),
            (0, 0.0, 0)
        );
        assert!(
            tree.next_after(nan)
                .or(tree.last_before(nan))
                .or(tree.nearest(nan))
                .is_none()
        );

        let points = [3.0, nan, 1.0].repeat(3_000);
        assert_eq!(tree.par_count_at(&points), [5, 0, 3].repeat(3_000));
        assert_eq!(tree.par_sum_at(&points), [5.0, 0.0, 3.0].repeat(3_000));
        assert_eq!(
            tree.par_stab(&points, |_, hits| hits.count()),
            [5, 0, 3].repeat(3_000)
        );

        for ends in [
            ends_of(nan..1.0),
            ends_of(1.0..=nan),
            ends_of(nan..),
            ends_of(..nan),
        ] {
            assert_matches_nothing(&tree, ends);
            let inserted = tree.insert_weighted(ends, 1.0, 0);
            for error in [
                inserted.unwrap_err(),
                tree.move_to(everything, ends).unwrap_err(),
            ] {
                assert_eq!(error.kind(), ErrorKind::InvalidKey);
            }
        }
    }
    assert_eq!(tree.len(), 201);
    assert!(tree.get(everything).is_some());
}

#[test]
fn empty_and_inverted_ranges_match_nothing() {
    let tree = Tree::from_weighted([(.., 1.0, 0)]).unwrap();
    for range in [
        ends_of(5.0..5.0),
        ends_of(9.0..=2.0),
        ends_of(-0.0..0.0),
        ends_of(..f64::NEG_INFINITY),
        (Excluded(1.0), Excluded(1f64.next_up())),
    ] {
        assert_matches_nothing(&tree, range);
    }
}

#[test]
fn the_two_zeros_are_one_key_and_come_back_as_given() {
    let items = [
        (0.0..=-0.0, 1.0, 0),
        (-0.0..=0.0, 1.0, 1),
        (0.0..=0.0, 1.0, 2),
    ];
    let tree = Tree::<f64, u32, f64>::from_weighted(items).unwrap();
    for zero in [0.0, -0.0] {
        let hits: Vec<String> = tree
            .stab(zero)
            .map(|hit| format!("{:?}", ends_of(hit.interval())))
            .collect();
        let given =
            [0.0..=-0.0, -0.0..=0.0, 0.0..=0.0].map(|range| format!("{:?}", ends_of(range)));
        assert_eq!(hits, given);
    }
}

#[test]
fn intervals_display_their_ends() {
    let ends = [ends_of(1..5), ends_of(2..=5), (Excluded(3), Excluded(5))];
    let tree = Tree::<i64, u32>::from_intervals(ends.map(|ends| (ends, 77))).unwrap();
    let shown: Vec<String> = tree
        .iter()
        .map(|entry| entry.interval().to_string())
        .collect();
    assert_eq!(shown, ["[1, 5)", "[2, 5]", "(3, 5)"]);
    assert!(format!("{tree:?}").contains("77"));
}

#[test]
fn a_seed_fixes_the_shape() {
    let drawing = |seed| {
        let mut tree = Tree::<i64, u32>::with_seed(seed);
        for start in 0..600 {
            tree.insert(start..start + 9, 0).unwrap();
        }
        tree.to_dot()
    };
    let dot = drawing(1);
    assert!(dot.starts_with("digraph") && dot.contains("->"));
    assert_eq!(dot, drawing(1));
    assert_ne!(dot, drawing(2));
}
