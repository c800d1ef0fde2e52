//! Numbers, chars, addresses and pairs. The weight types are spread over their trees.

use std::net::{Ipv4Addr, Ipv6Addr};

use zipseg::{ErrorKind, Tree};

use super::checks::{measures, steps, tree_with};
use super::space::{Space, edge_f64s};

macro_rules! integer_keys {
    ($($name:ident: $key:ty $(, $weight:ty)?;)*) => {$(
        #[test]
        fn $name() {
            let last = <$key>::MAX.abs_diff(<$key>::MIN) as u128;
            // Vector compares may work in halves, so carries between halves matter.
            let carry = 1 << (<$key>::BITS / 2);
            let key_at = |place| <$key>::MIN.wrapping_add(place as $key);
            let space = Space::around(last, &[carry], key_at);
            steps(&space);
            measures(&space, |count| count as _);
            $(tree_with::<$key, $weight>(&space);)?
        }
    )*};
}

// Those without a weight have their trees in `tests/model`.
integer_keys! {
    i8_keys: i8;
    u8_keys: u8;
    i16_keys: i16, i8;
    u16_keys: u16, u8;
    i32_keys: i32, i16;
    u32_keys: u32, u16;
    i64_keys: i64;
    u64_keys: u64, u32;
    i128_keys: i128, i64;
    u128_keys: u128, u64;
    isize_keys: isize, ();
    usize_keys: usize, ();
}

#[test]
fn float_keys() {
    const ZERO: u128 = f32::INFINITY.to_bits() as u128;
    let singles = Space::around(2 * ZERO, &[], |place| {
        f32::from_bits(place.abs_diff(ZERO) as u32).copysign(if place < ZERO { -1.0 } else { 1.0 })
    });
    steps(&edge_f64s());
    steps(&singles);
    tree_with::<f32, [f32; 3]>(&singles);
}

#[test]
fn char_keys_skip_the_surrogates() {
    let space = Space::around(0x10_FFFF - 0x800, &[0xD800], |place| {
        let skipped = if place < 0xD800 { 0 } else { 0x800 };
        char::from_u32(place as u32 + skipped).unwrap()
    });
    steps(&space);
    measures(&space, |count| count as u32);
    tree_with::<char, ()>(&space);
}

#[test]
fn address_keys() {
    let v4 = Space::around(u32::MAX.into(), &[256], |place| {
        Ipv4Addr::from(place as u32)
    });
    steps(&v4);
    measures(&v4, |count| count as u32);
    tree_with::<_, ()>(&v4);

    let v6 = Space::around(u128::MAX, &[1 << 64], Ipv6Addr::from);
    steps(&v6);
    measures(&v6, |count| count);
    tree_with::<_, ()>(&v6);
}

#[test]
fn pair_keys_carry_into_the_first_part() {
    let space = Space::around(0xFFFF, &[0x100], |place| {
        ((place >> 8) as u8, i8::MIN.wrapping_add(place as i8))
    });
    steps(&space);
    tree_with::<_, ()>(&space);
}

#[test]
fn nan_in_a_pair_is_no_key() {
    let mut tree = Tree::<(u8, f32), u32>::new();
    tree.insert(.., 0).unwrap();
    let error = tree.insert((1, f32::NAN)..(2, 0.0), 0).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::InvalidKey);
    assert_eq!(
        (tree.count_at((1, f32::NAN)), tree.count_at((1, 0.0))),
        (0, 1)
    );
}

#[test]
fn a_nan_in_a_pair_meets_nothing_though_the_points_rise() {
    let tree =
        Tree::<(i32, f32)>::from_intervals((0..200).map(|at| ((at * 50, 0.0).., ()))).unwrap();
    let mut points = Vec::from_iter((0..3_000).map(|at| (at, 0.0)));
    points[1_000].1 = f32::NAN;
    let counts = Vec::from_iter(points.iter().map(|&point| tree.count_at(point)));
    assert_eq!(counts[999..1_002], [20, 0, 21]);
    assert_eq!(tree.par_count_at(&points), counts);
    assert_eq!(tree.par_stab(&points, |_, hits| hits.count()), counts);
}

#[test]
fn a_slot_leaves_room_for_its_unsigned_weight() {
    let tree = Tree::from_weighted([(0..10_u8, 3_u32, 0_u32)]).unwrap();
    let slot = |(weight, capacity)| tree.first_slot(0..20, 5, weight, capacity);
    assert_eq!(
        [(2, 4), (2, 5), (6, 5)].map(slot),
        [Some(10), Some(0), None]
    );
    assert_eq!(
        [2, 6].map(|weight| tree.first_slot(3..9, 0, weight, 5)),
        [Some(3), None]
    );
    assert_eq!(
        [2, 6].map(|weight| tree.last_slot(3..9, 0, weight, 5)),
        [Some(8), None]
    );
}

#[test]
fn single_precision_weights_add_up_in_double_precision() {
    let mut tree = Tree::<f32, u32, [f32; 3]>::new();
    let tiny = f32::from_bits(1);
    for weight in [
        [f32::MAX, f32::MAX, 0.1],
        [f32::MAX, tiny, 0.1],
        [0.0, f32::MIN, 0.0],
    ] {
        tree.insert_weighted(0.0..1.0, weight, 0).unwrap();
    }
    let expected = [2.0 * f64::from(f32::MAX), tiny.into(), 0.2_f32.into()];
    assert_eq!(tree.sum_at(0.5), expected);
}

#[test]
fn every_component_of_a_weight_must_be_finite() {
    let mut tree = Tree::<f32, u32, [f32; 3]>::new();
    for weight in [[f32::NAN, 1.0, 1.0], [1.0, 1.0, f32::NEG_INFINITY]] {
        let error = tree.insert_weighted(.., weight, 0).unwrap_err();
        assert_eq!(error.kind(), ErrorKind::InvalidWeight);
    }
    assert!(tree.is_empty());
}
