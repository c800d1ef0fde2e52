//! Arrays, triples, strings and mixed addresses as keys, and the widest weights.

use std::net::{IpAddr, Ipv4Addr, Ipv6Addr};
use std::time::Duration;

use zipseg::{Key, Measure, Tree};

use super::checks::{steps, tree_with};
use super::space::Space;

#[test]
fn arrays_and_triples_carry() {
    let hashes = Space::around(u128::MAX, &[1 << 8, 1 << 64], u128::to_be_bytes);
    steps(&hashes);
    tree_with::<[u8; 16], ()>(&hashes);
    assert_eq!(Key::successor([0_u8; 0]), None);

    steps(&Space::around(0xFF_FFFF, &[0x100, 0x1_0000], |place| {
        ((place >> 16) as u8, (place >> 8) as u8, place as u8)
    }));
}

#[test]
fn strings_are_dense_from_the_empty_one_on() {
    let mut shards = Tree::from_intervals([("".."m", 0), ("m".."t", 1)]).unwrap();
    shards.insert("ta".., 2).unwrap();
    assert_eq!(
        shards
            .stab("melon")
            .map(|shard| *shard.value())
            .sum::<i32>(),
        1
    );
    assert!(
        shards
            .gaps(..)
            .map(|gap| gap.to_string())
            .eq([r#"["t", "ta")"#])
    );
    assert!(shards.insert(.."", 3).is_err());
}

#[test]
fn ipv6_addresses_follow_the_last_ipv4_one() {
    let address = |place: u128| match u32::try_from(place) {
        Ok(place) => IpAddr::V4(place.into()),
        Err(_) => IpAddr::V6((place - (1 << 32)).into()),
    };
    let places = [
        0,
        7,
        (1 << 32) - 2,
        (1 << 32) - 1,
        1 << 32,
        (1 << 32) + 1,
        1 << 100,
    ];
    for low in places {
        assert_eq!(address(low).successor(), Some(address(low + 1)));
        assert_eq!(address(low + 1).predecessor(), Some(address(low)));
        for high in places.into_iter().filter(|&high| low <= high) {
            assert_eq!(address(low).distance_to(address(high)), Some(high - low));
            assert_eq!(address(low).advance(high - low), Some(address(high)));
            assert_eq!(address(high).retreat(high - low), Some(address(low)));
        }
    }
    let (first, last) = (
        IpAddr::from(Ipv4Addr::UNSPECIFIED),
        Ipv6Addr::from(u128::MAX).into(),
    );
    assert_eq!(
        (IpAddr::lowest(), IpAddr::highest()),
        (Some(first), Some(last))
    );
    assert_eq!(
        (first.distance_to(last), last.advance(1), first.retreat(1)),
        (None, None, None)
    );
    assert_eq!(last.retreat(u128::MAX), Some(address(1 << 32)));
}

#[test]
fn sizes_never_overflow_and_durations_saturate() {
    let sizes = Tree::from_weighted([(0..2_u8, usize::MAX, ()), (1..3, usize::MAX, ())]).unwrap();
    assert_eq!(sizes.sum_at(1), 2 * usize::MAX as u128);
    let signed = Tree::from_weighted([(0..2_u8, isize::MIN, ()), (1..3, isize::MIN, ())]).unwrap();
    assert_eq!(signed.sum_at(1), 2 * isize::MIN as i128);

    let (mut costs, second) = (Tree::new(), Duration::from_secs(1));
    costs.insert_weighted(0..2_u8, 3 * second, ()).unwrap();
    let longest = costs.insert_weighted(1..3, Duration::MAX, ()).unwrap();
    assert_eq!(
        (costs.sum_at(0), costs.max_sum()),
        (3 * second, Duration::MAX)
    );
    costs.remove(longest);
    assert_eq!(
        (costs.max_sum(), costs.mean_sum_in(0..4)),
        (3 * second, Some(1.5))
    );
    assert_eq!(costs.first_slot(.., 1, second, 3 * second), Some(2));
}
