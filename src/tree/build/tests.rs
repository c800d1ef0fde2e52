use std::ops::Bound::{self, Excluded, Included, Unbounded};

use fastrand::Rng;

use crate::tree::Tree;
use crate::tree::capacity::CACHED_INTERVALS;
use crate::vocabulary::Interval;

type Ends = (Bound<i64>, Bound<i64>);

/// Starts that rise by one after every so many, with ends of each kind.
fn in_order(len: usize, ties: usize, longest: i64, rng: &mut Rng) -> Vec<Ends> {
    let mixes_leanings = rng.bool();
    let draw = |index: usize| {
        let start = (index / ties) as i64;
        let end = start + 2 + rng.i64(0..longest);
        let leans_up = mixes_leanings && rng.bool();
        let from = if leans_up { Excluded } else { Included };
        let to = [Unbounded, Included(end)].get(rng.usize(..20)).copied();
        (from(start), to.unwrap_or(Excluded(end)))
    };
    (0..len).map(draw).collect()
}

/// The tree must be sound, and list the items by start and then as they came.
fn check(ranges: &[Ends]) {
    let weight = |index: usize| index as i32 % 3;
    let items = || (ranges.iter().enumerate()).map(|(index, &ends)| (ends, weight(index), ()));
    let mut expected =
        Vec::from_iter(items().map(|(it, by, ())| (Interval::<i64>::new(it).unwrap(), by)));
    expected.sort_by(|left, right| left.0.from.partial_cmp(&right.0.from).unwrap());
    let pool = rayon::ThreadPoolBuilder::new().num_threads(3).build();
    let on_pool = pool.unwrap().install(|| Tree::par_from_weighted(items()));
    for tree in [Tree::from_weighted(items()).unwrap(), on_pool.unwrap()] {
        assert_eq!(tree.validate(), Ok(()));
        let listed = tree.iter().map(|entry| (entry.interval(), entry.weight()));
        assert_eq!(Vec::from_iter(listed), expected);
    }
}

#[test]
fn items_in_order_are_dealt_as_they_come() {
    let mut rng = Rng::with_seed(1);
    for len in [128, 129, 130, 257, 2_000] {
        for (ties, longest) in [(1, 1), (1, 9), (7, 9), (300, 2), (9_999, 2), (1, 999)] {
            check(&in_order(len, ties, longest, &mut rng));
        }
    }
}

#[test]
fn one_item_out_of_order_may_come_anywhere() {
    let mut rng = Rng::with_seed(2);
    for place in (0..=600).step_by(25).chain(127..=130) {
        for from in [Unbounded, Included(3)] {
            let mut ranges = in_order(600, 3, 9, &mut rng);
            ranges.insert(place, (from, Excluded(50)));
            check(&ranges);
        }
    }
}

#[test]
fn the_last_item_may_precede_the_few_that_were_dealt() {
    for dealt in 0..4 {
        let starts = (0..dealt).chain([9; 130]).chain([-1]);
        check(&Vec::from_iter(
            starts.map(|it| (Included(it), Excluded(20))),
        ));
    }
}

#[test]
fn many_items_in_no_order_are_sorted_in_parts() {
    let mut rng = Rng::with_seed(3);
    let large = 2 * CACHED_INTERVALS + 1;
    for (len, ties, longest) in [
        (5_000, 1, 9),
        (large, 1, 9),
        (large, 4_000, 9),
        (large, 2, 9_999),
    ] {
        let mut ranges = in_order(len, ties, longest, &mut rng);
        ranges.extend([(Unbounded, Unbounded), (Unbounded, Included(-1))]);
        rng.shuffle(&mut ranges);
        check(&ranges);
    }
}
