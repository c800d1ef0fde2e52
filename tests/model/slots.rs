//! Slots and means against the model, on countable keys.

use std::ops::Bound::Unbounded;

use fastrand::Rng;
use zipseg::{Measure, ScalarWeight};

use super::oracle::{Ends, Load, stretches};
use super::space::Space;
use super::version::Version;
use super::weights::ModelWeight;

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
    let starts: Vec<[u128; 2]> = stretches(oracle.span(&range), has_room)
        .into_iter()
        .filter(|&(_, has_room)| has_room)
        .map(|(room, _)| (places[room.start], places[room.end - 1] + 1))
        .filter(|(start, end)| end - start >= count)
        .map(|(start, end)| [start, end - count])
        .collect();

    let (length, sum) = (as_length(count), W::sum_of(capacity));
    assert_eq!(
        [
            tree.first_slot(range, length, weight, sum),
            tree.last_slot(range, length, weight, sum)
        ],
        [
            starts.first().map(|it| key_at(it[0])),
            starts.last().map(|it| key_at(it[1]))
        ],
        "slots of {count} weighing {weight:?} in {range:?} under {capacity:?}"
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
