//! Lengths and distances on floats, which go by the values of the ends.

use std::ops::Bound::{Excluded, Included};
use std::ops::RangeBounds;

use fastrand::Rng;
use zipseg::Tree;

use super::space::open_or_closed;

type Floats = Tree<f64, u32, f64>;

#[test]
fn a_length_that_does_not_fit_its_type_is_none() {
    let bytes = Tree::<u8, u32, i32>::from_weighted([(0..=255, 1, 0)]).unwrap();
    assert_eq!(
        (bytes.covered_len(..), bytes.covered_len(1..)),
        (None, Some(255))
    );

    for range in [f64::MIN..=f64::MAX, 0.0..=f64::INFINITY] {
        let floats = Floats::from_weighted([(range, 1.0, 0)]).unwrap();
        assert_eq!(
            (floats.covered_len(..), floats.covered_len(1.0..3.5)),
            (None, Some(2.5))
        );
    }
}

#[test]
fn float_lengths_that_are_no_lengths_fit_nowhere() {
    let tree = Floats::new();
    for length in [f64::NAN, -1.0, f64::NEG_INFINITY] {
        assert_eq!(tree.first_fit(0.0..9.0, length, 1.0), None, "{length}");
    }
}

#[test]
fn a_fit_after_a_closed_end_starts_at_the_next_float() {
    let tree = Floats::from_weighted([(0.0..=1.0, 1.0, 0)]).unwrap();
    assert_eq!(tree.first_fit(0.0..9.0, 2.0, 0.0), Some(1f64.next_up()));
    let after_two = (Excluded(2.0), Included(9.0));
    assert_eq!(tree.first_fit(after_two, 2.0, 0.0), Some(2f64.next_up()));
}

/// Whole ends keep the arithmetic exact, and let a few points stand for all the others.
#[test]
fn float_measures_match_a_search_over_whole_numbers() {
    for seed in 0..150 {
        let rng = &mut Rng::with_seed(seed);
        let mut tree = Floats::with_seed(seed);
        let mut ranges = Vec::new();
        for id in 0..rng.u32(1..90) {
            let start = f64::from(rng.u8(..200));
            let end = start + f64::from(rng.u8(1..5));
            let range = (open_or_closed(start, rng), open_or_closed(end, rng));
            tree.insert_weighted(range, 1.0, id).unwrap();
            ranges.push((range, start, end));
        }
        let count_at = |point: f64| ranges.iter().filter(|item| item.0.contains(&point)).count();
        let whole = || (0..220).map(f64::from);

        let covered = whole().filter(|point| count_at(point + 0.5) > 0).count();
        assert_eq!(tree.covered_len(..), Some(covered as f64), "seed {seed}");

        for point in whole().filter(|&point| count_at(point) == 0) {
            // A tie goes to the interval below.
            let rank = |&(_, start, end): &(_, f64, f64)| {
                ((start - point).max(point - end) as u8, start >= point)
            };
            let found = *tree.nearest(point).unwrap().value() as usize;
            assert_eq!(
                *tree.by_distance(point).next().unwrap().value() as usize,
                found
            );
            assert_eq!(
                Some(rank(&ranges[found])),
                ranges.iter().map(rank).min(),
                "seed {seed}"
            );
        }

        let (length, limit) = (f64::from(rng.u8(1..12)), rng.usize(..2));
        let probes: Vec<f64> = whole().flat_map(|point| [point, point.next_up()]).collect();
        let too_high: Vec<f64> = probes
            .iter()
            .copied()
            .filter(|&at| count_at(at) > limit)
            .collect();
        let expected = probes.into_iter().find(|&start| {
            let slot = start..start + length;
            start >= 16.0 && slot.end <= 210.0 && !too_high.iter().any(|at| slot.contains(at))
        });
        assert_eq!(
            tree.first_fit(16.0..210.0, length, limit as f64),
            expected,
            "seed {seed}"
        );
    }
}
