//! A user's own key with a length of its own type, and the optional methods of `Measure`.

use std::marker::PhantomData;
use std::rc::Rc;

use zipseg::{Key, Measure, Tree};

#[derive(Clone, Copy, Debug, PartialEq, PartialOrd)]
struct Minute(i32);

/// No number, and neither `Send` nor `Sync`.
#[derive(Clone, Copy, Debug, PartialEq, PartialOrd)]
struct Minutes(i32, PhantomData<Rc<()>>);

const fn minutes(count: i32) -> Minutes {
    Minutes(count, PhantomData)
}

impl Key for Minute {}

impl Measure for Minute {
    type Length = Minutes;
    const ZERO_LENGTH: Minutes = minutes(0);

    fn distance_to(self, later: Self) -> Option<Minutes> {
        Some(minutes(later.0 - self.0))
    }

    fn advance(self, length: Minutes) -> Option<Self> {
        Some(Self(self.0 + length.0))
    }

    fn add_lengths(first: Minutes, second: Minutes) -> Option<Minutes> {
        Some(minutes(first.0 + second.0))
    }

    fn retreat(self, length: Minutes) -> Option<Self> {
        Some(Self(self.0 - length.0))
    }

    fn length_to_f64(length: Minutes) -> Option<f64> {
        Some(length.0.into())
    }
}

#[test]
fn a_measure_of_ones_own() {
    fn sent<T: Send + Sync>(value: T) -> T {
        value
    }
    let busy = (0..100).map(|i| (Minute(10 * i)..Minute(10 * i + 7), ()));
    let tree = sent(Tree::from_intervals(busy).unwrap());
    let (day, slot) = (Minute(0)..Minute(2_000), minutes(4));
    assert_eq!(tree.first_slot(day, slot, (), 1), Some(Minute(997)));
    assert_eq!(tree.last_slot(..Minute(500), slot, (), 1), Some(Minute(-4)));
    assert_eq!(tree.mean_sum_in(Minute(0)..Minute(14)), Some(11.0 / 14.0));
    assert_eq!(sent(tree.by_distance(Minute(8))).count(), 100);
}

#[test]
fn built_in_keys_have_the_optional_methods() {
    let earlier: [Option<u8>; 2] = [Measure::retreat(9_u8, 4), Measure::retreat(3_u8, 4)];
    let length: Option<f64> = <u8 as Measure>::length_to_f64(4);
    assert_eq!((earlier, length), ([Some(5), None], Some(4.0)));
}
