//! More questions for a tree and its model: by position, by shape and by distance.

use std::collections::VecDeque;
use std::fmt::Debug;

use fastrand::Rng;
use zipseg::{Entry, Key, Measure};

use super::oracle::{Ends, Item, Span, stretches};
use super::version::{Version, ends_of};
use super::weights::ModelWeight;

pub fn ids<'a, K: Key, W: ModelWeight>(
    entries: impl Iterator<Item = Entry<'a, K, u32, W>>,
) -> Vec<u32> {
    entries.map(|entry| *entry.value()).collect()
}

/// Takes items from either end at random, which must be those that a plain walk gives.
pub fn from_both_ends<T: PartialEq + Debug>(
    mut items: impl DoubleEndedIterator<Item = T> + Clone,
    rng: &mut Rng,
) {
    let mut expected: VecDeque<T> = items.clone().collect();
    assert_eq!(items.clone().last().as_ref(), expected.back());
    let from_back = rng.u8(1..=4);
    for _ in 0..expected.len().min(200) + 2 {
        match rng.u8(..4) < from_back {
            true => assert_eq!(items.next_back(), expected.pop_back()),
            false => assert_eq!(items.next(), expected.pop_front()),
        }
    }
    assert!(items.eq(expected));
}

pub fn order<K: Key, W: ModelWeight>(version: &Version<K, W>, rng: &mut Rng) {
    let Version { tree, oracle, .. } = version;
    let items = oracle.items();
    let id = |entry: Option<Entry<'_, K, u32, W>>| entry.map(|entry| *entry.value());
    let all: Vec<u32> = items.iter().map(|item| item.id).collect();
    assert_eq!(
        [id(tree.first()), id(tree.last())],
        [all.first(), all.last()].map(|it| it.copied())
    );
    assert!(tree.iter().map(|entry| entry.handle()).is_sorted());
    assert_eq!(
        Vec::from_iter(tree.clone().into_items().map(|(.., id)| id)),
        all
    );

    let last_key = items.iter().map(|item| item.span.end).max();
    let expected = items
        .first()
        .zip(last_key)
        .map(|(first, end)| first.span.start..end);
    assert_eq!(tree.span().map(|span| oracle.span(&span)), expected);

    let (mut entries, mut expected) = (tree.iter(), all.iter().copied());
    for _ in 0..12 {
        let most = [0, 3, all.len() / 4][rng.usize(..3)];
        let skipped = rng.usize(..=most);
        match rng.u8(..3) {
            0 => assert_eq!(id(entries.nth_back(skipped)), expected.nth_back(skipped)),
            _ => assert_eq!(id(entries.nth(skipped)), expected.nth(skipped)),
        }
        assert_eq!(entries.len(), expected.len());
        let total = |sum: u64, entry: Entry<'_, K, u32, W>| sum + u64::from(*entry.value());
        assert_eq!(
            entries.clone().fold(0, total),
            expected.clone().map(u64::from).sum()
        );
    }
    assert!(ids(entries.rev()).into_iter().eq(expected.rev()));
}

pub fn shapes<K: Key, W: ModelWeight>(version: &Version<K, W>, range: Ends<K>, rng: &mut Rng) {
    let Version { tree, oracle, .. } = version;
    // A random range is seldom one that the tree holds.
    for range in [range]
        .into_iter()
        .chain(rng.choice(oracle.items()).map(|item| item.ends))
    {
        let Span { start, end } = oracle.span(&range);
        let expected = |wanted: &dyn Fn(&Span) -> bool| -> Vec<u32> {
            let items = oracle.overlapping(start..end);
            items
                .filter(|item| wanted(&item.span))
                .map(|item| item.id)
                .collect()
        };
        assert_eq!(
            ids(tree.find(range)),
            expected(&|it| *it == (start..end)),
            "find {range:?}"
        );
        let inside = expected(&|it| start <= it.start && it.end <= end);
        assert_eq!(ids(tree.within(range)), inside, "within {range:?}");
        let around = expected(&|it| it.start <= start && end <= it.end);
        assert_eq!(ids(tree.containing(range)), around, "containing {range:?}");

        let loads = || oracle.overlapping(start..end).map(|item| item.load);
        let sum = std::array::from_fn(|part| loads().map(|load| load[part]).sum());
        assert_eq!(
            W::load_of(tree.sum_overlapping(range)),
            sum,
            "sum over {range:?}"
        );
        let is_kept = |id: u32| id % 3 < 2;
        let kept = || {
            oracle
                .overlapping(start..end)
                .filter(|item| is_kept(item.id))
        };
        assert_eq!(
            W::load_of(tree.sum_matching(range, |entry| is_kept(*entry.value()))),
            std::array::from_fn(|part| kept().map(|item| item.load[part]).sum())
        );
    }
    if let Some(entry) = tree.iter().nth(rng.usize(..=tree.len())) {
        let (own, other) = (oracle.span(&entry.interval()), oracle.span(&range));
        let shared = Some(own.start.max(other.start)..own.end.min(other.end));
        let found = entry
            .interval()
            .intersection(range)
            .map(|it| oracle.span(&it));
        assert_eq!(found, shared.filter(|span| !span.is_empty()));
        assert_eq!(entry.interval().overlaps(range), found.is_some());
        assert_eq!(
            (entry.interval().start(), entry.interval().end()),
            ends_of(entry.interval())
        );
    }
}

pub fn pieces<K: Key, W: ModelWeight>(version: &Version<K, W>, range: Ends<K>) {
    let Version { tree, oracle, .. } = version;
    let borders = oracle
        .items()
        .iter()
        .flat_map(|item| [item.span.start, item.span.end]);
    let mut borders: Vec<usize> = borders.collect();
    borders.sort_unstable();
    let spans = stretches(oracle.span(&range), |key| {
        borders.partition_point(|&at| at <= key)
    });
    let expected = spans
        .into_iter()
        .map(|(span, _)| (span.clone(), oracle.sum_at(span.start)));
    let found = tree
        .pieces(range)
        .map(|it| (oracle.span(&it.interval), W::load_of(it.sum)));
    assert_eq!(
        Vec::from_iter(found),
        Vec::from_iter(expected),
        "pieces of {range:?}"
    );
}

/// On countable keys, where `places` tells how far apart they are.
pub fn distances<K: Measure, W: ModelWeight>(
    version: &Version<K, W>,
    places: &[u128],
    range: Ends<K>,
    key: usize,
) {
    let Version { tree, oracle, .. } = version;
    // Of two that are equally far, the one below wins.
    let distance = |item: &Item<K>, span: &Span| {
        let down = places[span.start].saturating_sub(places[item.span.end - 1]);
        let up = places[item.span.start].saturating_sub(places[span.end - 1]);
        (down + up, up > 0)
    };
    let mut sorted: Vec<_> = oracle.items().iter().collect();
    sorted.sort_by_cached_key(|item| distance(item, &(key..key + 1)));
    let expected: Vec<u32> = sorted.iter().map(|item| item.id).collect();
    assert_eq!(
        ids(tree.by_distance(oracle.keys()[key])),
        expected,
        "by distance from {key}"
    );

    let span = oracle.span(&range);
    let items = || oracle.items().iter().filter(|_| !span.is_empty());
    let found = tree.nearest_to(range).map(|entry| *entry.value());
    let least = items().min_by_key(|item| distance(item, &span));
    assert_eq!(found, least.map(|item| item.id), "nearest to {range:?}");
}
