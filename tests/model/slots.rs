//! Slots and means against the model, on countable keys.

use std::ops::Bound::Unbounded;

use fastrand::Rng;
use zipseg::{Measure, ScalarWeight};

use super::oracle::{Ends, Load, Span, stretches};
use super::space::Space;
use super::version::Version;
use super::weights::ModelWeight;

/// Every question about slots, against the rooms that a walk key by key finds.
pub fn slots<K, W: ModelWeight>(
    Version { tree, oracle, .. }: &Version<K, W>,
    places: &[u128],
    range: Ends<K>,
    count: u128,
    weight: W,
    capacity: Load,
) where
    K: Measure<Length: TryFrom<u128>>,
{
    let as_length = |count| K::Length::try_from(count).ok().unwrap();
    let key_at = |place| oracle.keys()[0].advance(as_length(place)).unwrap();
    let has_room = |key| (0..3).all(|i| oracle.sum_at(key)[i] + weight.load()[i] <= capacity[i]);
    let length_of = |room: &Span| places[room.end - 1] + 1 - places[room.start];
    let rooms: Vec<Span> = stretches(oracle.span(&range), has_room)
        .into_iter()
        .filter(|(room, has_room)| *has_room && length_of(room) >= count)
        .map(|(room, _)| room)
        .collect();
    let starts = |room: &Span| places[room.start]..=places[room.end - 1] + 1 - count;

    let (length, sum) = (as_length(count), W::sum_of(capacity));
    let question = || format!("{count} weighing {weight:?} in {range:?} under {capacity:?}");
    assert_eq!(
        [
            tree.first_slot(range, length, weight, sum),
            tree.last_slot(range, length, weight, sum)
        ],
        [
            rooms.first().map(|it| key_at(*starts(it).start())),
            rooms.last().map(|it| key_at(*starts(it).end()))
        ],
        "slots of {}",
        question()
    );
    let all = tree
        .slots(range, length, weight, sum)
        .map(|it| oracle.span(&it));
    assert_eq!(Vec::from_iter(all), rooms, "all slots of {}", question());

    // Every seventh key is allowed, up to the last that is asked about.
    let allowed =
        |place: u128| Some(place.next_multiple_of(7)).filter(|it| Some(it) <= places.last());
    let place_of = |key: K| {
        let distance = oracle.keys()[0].distance_to(key).unwrap();
        let nearest = places[oracle.keys().partition_point(|&it| it <= key) - 1];
        (nearest..)
            .find(|&place| as_length(place) == distance)
            .unwrap()
    };
    let expected = rooms
        .iter()
        .map(starts)
        .find_map(|it| allowed(*it.start()).filter(|at| it.contains(at)));
    assert_eq!(
        tree.first_slot_where(range, length, weight, sum, |key| allowed(place_of(key))
            .map(key_at)),
        expected.map(key_at),
        "allowed slots of {}",
        question()
    );
}

pub fn means<K: Measure, W>(version: &Version<K, W>, space: &Space<K>, rng: &mut Rng)
where
    W: ModelWeight + ScalarWeight,
{
    let Version { tree, oracle, .. } = version;
    let keys =
        |span: std::ops::Range<usize>| space.places[span.end - 1] - space.places[span.start] + 1;
    for range in (0..24).map(|_| space.any_range(rng)) {
        let (span, found) = (oracle.span(&range), tree.mean_sum_in(range));
        if span.is_empty() || range.0 == Unbounded || range.1 == Unbounded {
            assert_eq!(found, None, "mean in {range:?}");
            continue;
        }
        let steps = oracle.profile(span.clone()).into_iter();
        let area: i128 = steps.map(|(step, sum)| keys(step) as i128 * sum[0]).sum();
        let expected = area as f64 / keys(span) as f64;
        let error = (found.unwrap() - expected).abs();
        assert!(
            error <= 1e-14 * expected.abs(),
            "mean in {range:?}: {found:?}, not {expected}"
        );
    }
}
