//! What every type of key must get right.

use std::time::Duration;

use fastrand::Rng;
use zipseg::{Key, Measure, Tree};

use super::oracle::Oracle;
use super::space::Space;
use super::weights::ModelWeight;

pub fn nanoseconds(count: u128) -> Duration {
    Duration::new(
        (count / 1_000_000_000).try_into().unwrap(),
        (count % 1_000_000_000) as u32,
    )
}

/// The type knows its lowest and highest key, which keys are neighbours, and their ordinals.
pub fn steps<K: Key>(Space { keys, places, .. }: &Space<K>) {
    let (first, last) = (keys[0], keys[keys.len() - 1]);
    assert_eq!((K::lowest(), K::highest()), (Some(first), Some(last)));
    assert_eq!((first.predecessor(), last.successor()), (None, None));
    for (pair, places) in keys.windows(2).zip(places.windows(2)) {
        let neighbours = places[0] + 1 == places[1];
        if let Some([low, high]) = K::ORDINAL.map(|ordinal| [pair[0], pair[1]].map(ordinal)) {
            assert!(low < high || low == high && neighbours, "{pair:?}");
        }
        assert_eq!(pair[0].successor() == Some(pair[1]), neighbours, "{pair:?}");
        assert_eq!(
            pair[1].predecessor() == Some(pair[0]),
            neighbours,
            "{pair:?}"
        );
    }
}

/// The distance between two keys is `length` of the number of steps between them.
pub fn measures<K: Measure>(Space { keys, places, .. }: &Space<K>, length: fn(u128) -> K::Length) {
    let last = places[places.len() - 1];
    for low in 0..keys.len() {
        for high in low..keys.len() {
            let distance = length(places[high] - places[low]);
            assert_eq!(keys[low].distance_to(keys[high]), Some(distance));
            assert_eq!(keys[low].advance(distance), Some(keys[high]));
            assert_eq!(keys[high].retreat(distance), Some(keys[low]));
        }
        if low > 0 {
            assert_eq!(keys[low].advance(length(last - places[low] + 1)), None);
        }
    }
    assert_eq!(K::ZERO_LENGTH, length(0));
    assert_eq!(K::add_lengths(length(2), length(3)), Some(length(5)));
}

/// Random inserts agree with the model at every key.
pub fn tree_with<K: Key, W: ModelWeight>(space: &Space<K>) {
    let rng = &mut Rng::with_seed(1);
    for size in [3, 3, 8, 8, 30, 30, 1_500] {
        let mut tree = Tree::<K, u32, W>::with_seed(rng.u64(..));
        let mut oracle = Oracle::new(space.keys.iter().copied());
        for id in 0..size {
            let (ends, weight) = (space.any_range(rng), W::random(rng));
            let accepted = oracle.insert(ends, weight.load(), id).is_ok();
            assert_eq!(
                tree.insert_weighted(ends, weight, id).is_ok(),
                accepted,
                "{ends:?}"
            );
        }
        for (key, &point) in space.keys.iter().enumerate() {
            assert_eq!(
                W::load_of(tree.sum_at(point)),
                oracle.sum_at(key),
                "{point:?}"
            );
            let hits = tree.stab(point).map(|hit| *hit.value());
            let expected = oracle.overlapping(key..key + 1).map(|item| item.id);
            assert!(hits.eq(expected), "stab {point:?}");
        }
        let everywhere = 0..space.keys.len();
        let highest = oracle.extreme(everywhere.clone(), i128::max);
        assert_eq!(Some(W::load_of(tree.max_sum())), highest);
        let gaps = tree.gaps(..).map(|gap| oracle.span(&gap));
        assert!(gaps.eq(oracle.gaps(everywhere)), "gaps");
    }
}
