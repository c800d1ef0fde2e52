//! Slots with known answers, and with measures and sums that round.

use std::cell::Cell;
use std::convert::identity;
use std::ops::Bound::{Excluded, Included};

use fastrand::Rng;
use zipseg::{Interval, Key, Measure, Tree};

type Floats = Tree<f64, u32, f64>;

#[test]
fn a_float_sum_has_room_if_it_is_reported_as_within_the_capacity() {
    let (tiny, epsilon) = (f64::from_bits(1), f64::EPSILON);
    let weights = [
        0.0,
        0.1,
        0.2,
        0.3,
        1.0,
        epsilon / 2.0,
        1.0 + epsilon,
        tiny,
        1e-300,
        1e292,
        f64::MAX,
    ];
    let weights = || weights.into_iter().flat_map(|it| [it, -it]);
    for (held, added) in weights().flat_map(|held| weights().map(move |added| (held, added))) {
        let tree = Floats::from_weighted([(0.0..1.0, held, 0)]).unwrap();
        let sum = held + added;
        for capacity in [sum.next_down(), sum, sum.next_up(), f64::MAX, f64::NAN] {
            let slot = tree.first_slot(0.0..1.0, 1.0, added, capacity);
            assert_eq!(
                slot.is_some(),
                sum <= capacity,
                "{held:e} + {added:e} under {capacity:e}"
            );
        }
    }
}

/// Far from zero a float window ends early or late, so the longest room need not be the one that fits.
#[test]
fn float_windows_fit_where_a_walk_says_so() {
    for seed in 0..12 {
        let rng = &mut Rng::with_seed(seed);
        let (mut tree, mut handles) = (Floats::with_seed(seed), Vec::new());
        for _ in 0..600 {
            let start = [0.0, 2e15, 9e15][rng.usize(..3)] + f64::from(rng.u16(..1_500)) / 10.0;
            let end = [Excluded, Included][seed as usize % 2](start + 1.0 + rng.f64() * 3.0);
            handles.extend(tree.insert_weighted(
                (Included(start), end),
                f64::from(rng.u8(1..4)) / 10.0,
                0,
            ));
            if rng.u8(..4) == 0 {
                tree.remove(handles.swap_remove(rng.usize(..handles.len())));
            }
            let from = [0.0, 2e15, 9e15][rng.usize(..3)];
            let (range, limit) = (from..from + 150.0, f64::from(rng.u8(..5)) / 10.0);
            let length = f64::from(rng.u8(1..50)) / 10.0;
            let first_key = |part: Interval<f64>| match part.start() {
                Excluded(key) => key.next_up(),
                Included(key) => key,
                _ => unreachable!("the range has a start"),
            };
            let mut starts = tree.profile(range.clone()).map(|it| first_key(it.interval));
            let expected = starts.find(|&start| {
                let window = start..(start + length).max(start.next_up());
                window.end <= range.end && tree.max_sum_in(window).unwrap() <= limit
            });
            assert_eq!(
                tree.first_fit(range, length, limit),
                expected,
                "seed {seed}"
            );
        }
    }
}

/// Dense as far as the tree knows. Windows from 500 on end at whole tens, and so are shorter.
#[derive(Clone, Copy, Debug, PartialEq, PartialOrd)]
struct Coarse(u32);

thread_local! {
    static ADVANCES: Cell<usize> = const { Cell::new(0) };
}

impl Key for Coarse {}

impl Measure for Coarse {
    type Length = u32;
    const ZERO_LENGTH: u32 = 0;

    fn distance_to(self, later: Self) -> Option<u32> {
        later.0.checked_sub(self.0)
    }

    fn advance(self, length: u32) -> Option<Self> {
        ADVANCES.set(ADVANCES.get() + 1);
        let end = self.0 + length;
        Some(Self(if end < 500 {
            end
        } else {
            (end - end % 10).max(self.0)
        }))
    }

    fn add_lengths(first: u32, second: u32) -> Option<u32> {
        first.checked_add(second)
    }
}

/// Rooms of two keys at 10, 20 and so on.
fn saw(teeth: u32) -> Tree<Coarse> {
    let tooth = |i| (Coarse(10 * i + 2)..Coarse(10 * i + 10), (), ());
    Tree::from_weighted_with_seed(1, (0..teeth).map(tooth)).unwrap()
}

#[test]
fn a_short_room_is_found_where_a_coarse_measure_fits_it() {
    let tree = saw(300);
    let from_zero = |length| tree.first_fit(Coarse(0).., length, 0);
    assert_eq!(
        [40, 10, 9, 3, 2].map(from_zero),
        [3_000, 3_000, 500, 500, 0].map(|it| Some(Coarse(it)))
    );
}

#[test]
fn later_searches_do_not_walk_the_plan_again() {
    let mut tree = saw(20_000);
    let steps = |tree: &Tree<Coarse>| {
        ADVANCES.set(0);
        assert_eq!(
            tree.first_slot(Coarse(5).., 10, (), 1),
            Some(Coarse(200_000))
        );
        assert_eq!(tree.last_slot(Coarse(5)..Coarse(200_000), 10, (), 1), None);
        ADVANCES.get()
    };
    assert!(steps(&tree) > 20_000);
    let (mut writer, _) = zipseg::shared(tree.clone());
    for round in 1..200 {
        let (mut tx, at) = (writer.begin(), 970 * round + 3);
        for tree in [&mut tree, &mut *tx] {
            let handle = tree.insert(Coarse(at)..Coarse(at + 4), ()).unwrap();
            (round % 2 == 0).then(|| tree.remove(handle));
            assert!(steps(tree) < 4_000, "round {round}");
        }
        let known = steps(&tx);
        tx.commit();

        // This only copies a path, into spare blocks.
        let mut tx = writer.begin();
        let handle = tx.next_after(Coarse(at)).unwrap().handle();
        let again = steps(&tx);
        tx.get_mut(handle).unwrap();
        assert!(again <= known && steps(&tx) == again, "round {round}");
        tx.commit();
    }
}

/// A key of 128 bits whose lengths have a given type.
macro_rules! wide_key {
    ($key:ident, $length:ty, $from_number:expr, $to_number:expr) => {
        #[derive(Clone, Copy, Debug, PartialEq, PartialOrd)]
        struct $key(u128);

        impl Key for $key {}

        impl Measure for $key {
            type Length = $length;
            const ZERO_LENGTH: $length = $from_number(0);

            fn distance_to(self, later: Self) -> Option<$length> {
                later.0.checked_sub(self.0).map($from_number)
            }

            fn advance(self, length: $length) -> Option<Self> {
                ADVANCES.set(ADVANCES.get() + 1);
                self.0.checked_add($to_number(length)).map(Self)
            }

            fn add_lengths(first: $length, second: $length) -> Option<$length> {
                $to_number(first)
                    .checked_add($to_number(second))
                    .map($from_number)
            }

            fn length_to_f64(length: $length) -> Option<f64> {
                Some($to_number(length) as f64)
            }
        }
    };
}

#[derive(Clone, Copy, Debug, PartialEq, PartialOrd)]
struct Ticks(u128);

wide_key!(Address, u128, identity::<u128>, identity::<u128>);
wide_key!(Moment, Ticks, Ticks, |it: Ticks| it.0);

/// So long that a float cannot tell it from the next length.
const ROOM: u128 = 1 << 100;

fn wide_saw<K: Key>(key: fn(u128) -> K) -> Tree<K> {
    let tooth = |i: u128| (key((2 * i + 1) * ROOM)..key((2 * i + 2) * ROOM), (), ());
    Tree::from_weighted_with_seed(1, (0..5_000).map(tooth)).unwrap()
}

#[test]
fn a_search_that_failed_for_a_wide_length_is_not_made_again() {
    let (tree, plan) = (wide_saw(Address), Address(0)..Address(10_000 * ROOM));
    let steps = || {
        ADVANCES.set(0);
        assert_eq!(tree.first_fit(plan.clone(), ROOM + 1, 0), None);
        ADVANCES.get()
    };
    let [first, again] = [steps(), steps()];
    assert!(first > 5_000 && again < 200, "{first}, then {again}");
}

#[test]
fn a_length_that_failed_hides_no_shorter_one_that_rounds_to_the_same_float() {
    // The first half is taken, so that the search must trust what it remembers to get past it.
    let mut tree = wide_saw(Moment);
    tree.insert(Moment(0)..Moment(5_000 * ROOM), ()).unwrap();
    let fit = |length| tree.first_fit(Moment(0)..Moment(10_000 * ROOM), Ticks(length), 0);
    assert_eq!(
        [ROOM + 1, ROOM].map(fit),
        [None, Some(Moment(5_000 * ROOM))]
    );
}

#[test]
fn a_rule_that_goes_backwards_or_never_rests_ends_the_search() {
    let tree = Tree::<u8, u32, i32>::from_weighted([(0..9, 1, 0), (12..20, 1, 0)]).unwrap();
    let slot = |rule: fn(u8) -> Option<u8>| tree.first_slot_where(.., 3, 1, 1, rule);
    assert_eq!(
        [slot(Some), slot(|key| key.checked_add(1))],
        [Some(9), Some(21)]
    );
    assert_eq!(
        [
            slot(|_| None),
            slot(|key| Some(key - 1)),
            slot(|_| Some(10))
        ],
        [None; 3]
    );
    assert_eq!(
        Floats::new().first_slot_where(0.0.., 1.0, 1.0, 1.0, |_| Some(f64::NAN)),
        None
    );
}

#[test]
fn slots_of_no_length_are_all_rooms_and_have_the_ends_of_gaps() {
    let ranges = [
        (Included(0.0), Excluded(1.0)),
        (Excluded(1.0), Included(2.0)),
    ];
    let tree = Floats::from_weighted(ranges.map(|range| (range, 1.0, 0))).unwrap();
    assert!(tree.slots(.., 0.0, 1.0, 1.0).eq(tree.gaps(..)));
    assert_eq!(
        format!("{:?}", tree.slots(.., 0.5, 1.0, 1.0)),
        "[(-∞, 0.0), (2.0, ∞)]"
    );
    for (length, weight) in [
        (-1.0, 1.0),
        (f64::NAN, 1.0),
        (1.0, f64::INFINITY),
        (0.0, 2.0),
    ] {
        assert_eq!(tree.slots(.., length, weight, 1.0).next(), None);
    }
}

#[test]
fn a_plan_that_has_run_empty_goes_on() {
    let mut tree = Tree::<u8, u32, i32>::from_weighted([(0..4, 2, 0), (1..4, 1, 1)]).unwrap();
    assert_eq!((tree.remove_before(4), tree.validate()), (2, Ok(())));
    assert_eq!(
        (&tree, tree.span(), tree.max_sum()),
        (&Tree::new(), None, 0)
    );
    assert_eq!(tree.first_slot(2.., 3, 1, 1), Some(2));
    let empty = tree.clone();
    tree.insert_weighted(2..5, 1, 2).unwrap();
    assert_eq!(
        (tree.first_slot(2.., 3, 1, 1), empty.iter().count()),
        (Some(5), 0)
    );
}
