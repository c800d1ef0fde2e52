//! Intervals and errors.

use std::ops::Bound::{self, Excluded, Included, Unbounded};
use std::ops::RangeBounds;

use zipseg::*;

#[test]
fn intervals_are_ranges() {
    let interval: Interval<i32> = Interval::new((Excluded(1), Unbounded)).unwrap();
    assert_eq!(interval.start_bound(), Excluded(&1));
    assert_eq!(interval.end_bound(), Unbounded);
    assert!(interval.contains(&2) && !interval.contains(&1));
    assert_eq!(format!("{interval:>8}|{interval:?}"), "  (1, ∞)|(1, ∞)");
    assert_ne!(Interval::new(1..5), Interval::new(1..=4));
    assert_eq!(Interval::new(interval), Ok(interval));
}

#[test]
fn intervals_meet_and_have_lengths() {
    let shift = Interval::new(9_u32..17).unwrap();
    let ends: [Bound<u32>; 2] = [shift.start(), shift.end()];
    assert_eq!(ends, [Included(9), Excluded(17)]);
    let overlaps: bool = shift.overlaps(16..);
    let shared: Option<Interval<u32>> = shift.intersection(12..=20);
    let length: Option<u32> = shift.length();
    assert_eq!((overlaps, length), (true, Some(8)));
    assert_eq!(shared, Interval::new(12..17).ok());
    assert!(Some(shift) < shared);
}

#[test]
fn errors_keep_their_kinds_and_words() {
    let mut tree = Tree::<f64, (), f64>::new();
    let stale = tree.insert_weighted(0.0..1.0, 1.0, ()).unwrap();
    tree.clear();
    let errors: [Error; 5] = [
        tree.insert_weighted(5.0..5.0, 1.0, ()),
        tree.insert_weighted(9.0..2.0, 1.0, ()),
        tree.insert_weighted(f64::NAN.., 1.0, ()),
        tree.insert_weighted(.., f64::INFINITY, ()),
        tree.move_to(stale, ..),
    ]
    .map(Result::unwrap_err);
    let numbers = errors.each_ref().map(|error| match error.kind() {
        ErrorKind::Empty => 0,
        ErrorKind::Inverted => 1,
        ErrorKind::InvalidKey => 2,
        ErrorKind::InvalidWeight => 3,
        ErrorKind::NotFound => 4,
        ErrorKind::Full => 5,
        _ => 6,
    });
    assert_eq!(numbers, [0, 1, 2, 3, 4]);
    assert_eq!(errors[0].index(), None::<usize>);

    let error = Tree::from_intervals([(1..2, ()), (3..3, ())]).unwrap_err();
    assert_eq!(error.index(), Some(1));
    assert_eq!(
        error.to_string(),
        "item 1: the interval [3, 3) holds no key; for that key alone, write 3..=3"
    );
}
