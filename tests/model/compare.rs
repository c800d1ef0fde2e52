//! Asks a tree and its model the same questions.

use fastrand::Rng;
use zipseg::{Interval, Key, Measure, ScalarWeight, Segment};

use super::compare_shapes::{distances, from_both_ends, ids, order, pieces, shapes};
use super::oracle::{Ends, Load, Span};
use super::slots::slots;
use super::space::Space;
use super::version::{Version, ends_of};
use super::weights::ModelWeight;

/// One group of questions. A test lists the groups that its key and weight types can answer.
pub type Comparison<K, W> = fn(&Version<K, W>, &Space<K>, &mut Rng);

fn ranges<K: Key>(space: &Space<K>, rng: &mut Rng) -> Vec<Ends<K>> {
    let random = (0..24).map(|_| space.any_range(rng));
    random.chain([ends_of(..)]).collect()
}

/// The keys for questions that cost the model a scan of all intervals.
fn some_keys<K>(space: &Space<K>, rng: &mut Rng) -> Vec<usize> {
    let count = space.keys.len();
    let random = (0..24).map(|_| rng.usize(..count));
    random.chain([0, count - 1]).collect()
}

impl<K: Key, W: ModelWeight> Version<K, W> {
    fn span_of(&self, interval: Interval<K>) -> Span {
        self.oracle.span(&interval)
    }

    fn stretch_of(&self, segment: Segment<K, W::Sum>) -> (Span, Load) {
        (self.span_of(segment.interval), W::load_of(segment.sum))
    }

    fn ids_in(&self, span: Span) -> Vec<u32> {
        self.oracle.overlapping(span).map(|item| item.id).collect()
    }
}

/// Everything that any tree can answer, but batches.
pub fn queries<K: Key, W: ModelWeight>(version: &Version<K, W>, space: &Space<K>, rng: &mut Rng) {
    assert_eq!(version.tree.validate(), Ok(()));
    entries(version);
    order(version, rng);
    sums_at_every_key(version);
    for key in some_keys(space, rng) {
        entries_around(version, key);
    }
    for range in ranges(space, rng) {
        overlaps(version, range);
        load(version, range);
        shapes(version, range, rng);
        pieces(version, range);
    }
    for range in ranges(space, rng).into_iter().rev().take(4) {
        let tree = &version.tree;
        from_both_ends(tree.profile(range), rng);
        from_both_ends(tree.pieces(range), rng);
        from_both_ends(tree.covered(range), rng);
        from_both_ends(tree.gaps(range), rng);
        excesses(version, range, rng);
    }
}

fn entries<K: Key, W: ModelWeight>(version: &Version<K, W>) {
    let Version { tree, oracle, .. } = version;
    assert_eq!(tree.len(), oracle.items().len());
    assert_eq!(tree.is_empty(), oracle.items().is_empty());
    assert_eq!(tree.iter().count(), oracle.items().len());
    for (listed, item) in tree.iter().zip(oracle.items()) {
        let handle = version.handles[&item.id];
        for entry in [listed, tree.get(handle).expect("a live handle")] {
            assert_eq!(*entry.value(), item.id);
            assert_eq!(ends_of(entry.interval()), item.ends);
            assert_eq!(entry.weight().load(), item.load);
            assert_eq!(entry.handle(), handle);
        }
    }
    for &handle in version.stale.iter().rev().take(100) {
        assert!(tree.get(handle).is_none(), "{handle:?} is stale");
    }
}

fn sums_at_every_key<K: Key, W: ModelWeight>(Version { tree, oracle, .. }: &Version<K, W>) {
    for (key, &point) in oracle.keys().iter().enumerate() {
        assert_eq!(
            tree.count_at(point),
            oracle.count_at(key),
            "count at {point:?}"
        );
        assert_eq!(
            W::load_of(tree.sum_at(point)),
            oracle.sum_at(key),
            "sum at {point:?}"
        );
    }
    let highest = oracle.extreme(0..oracle.keys().len(), i128::max);
    assert_eq!(Some(W::load_of(tree.max_sum())), highest, "max_sum");
}

fn entries_around<K: Key, W: ModelWeight>(version: &Version<K, W>, key: usize) {
    let Version { tree, oracle, .. } = version;
    let point = oracle.keys()[key];
    assert_eq!(
        ids(tree.stab(point)),
        version.ids_in(key..key + 1),
        "stab {point:?}"
    );
    let next = tree.next_after(point).map(|entry| *entry.value());
    assert_eq!(
        next,
        oracle.next_after(key).map(|item| item.id),
        "next after {point:?}"
    );
    let last = tree.last_before(point).map(|entry| *entry.value());
    let right = oracle.last_before(key).first().map(|item| item.id);
    assert_eq!(last, right, "last before {point:?}");
}

fn overlaps<K: Key, W: ModelWeight>(version: &Version<K, W>, range: Ends<K>) {
    let tree = &version.tree;
    let hits = version.ids_in(version.oracle.span(&range));
    assert_eq!(ids(tree.overlapping(range)), hits, "overlapping {range:?}");
    assert_eq!(
        tree.count_overlapping(range),
        hits.len(),
        "count in {range:?}"
    );
    assert_eq!(tree.overlaps(range), !hits.is_empty(), "overlaps {range:?}");
}

fn load<K: Key, W: ModelWeight>(version: &Version<K, W>, range: Ends<K>) {
    let Version { tree, oracle, .. } = version;
    let span = || oracle.span(&range);
    let highest = tree.max_sum_in(range).map(W::load_of);
    assert_eq!(
        highest,
        oracle.extreme(span(), i128::max),
        "max in {range:?}"
    );
    let lowest = tree.min_sum_in(range).map(W::load_of);
    assert_eq!(
        lowest,
        oracle.extreme(span(), i128::min),
        "min in {range:?}"
    );

    let profile: Vec<_> = tree
        .profile(range)
        .map(|step| version.stretch_of(step))
        .collect();
    assert_eq!(profile, oracle.profile(span()), "profile of {range:?}");
    let covered: Vec<_> = tree
        .covered(range)
        .map(|part| version.span_of(part))
        .collect();
    assert_eq!(covered, oracle.covered(span()), "covered in {range:?}");
    let gaps: Vec<_> = tree.gaps(range).map(|gap| version.span_of(gap)).collect();
    assert_eq!(gaps, oracle.gaps(span()), "gaps in {range:?}");
    assert_eq!(
        tree.covers(range),
        !span().is_empty() && gaps.is_empty(),
        "covers {range:?}"
    );
}

pub fn excesses<K: Key, W: ModelWeight>(version: &Version<K, W>, range: Ends<K>, rng: &mut Rng) {
    let Version { tree, oracle, .. } = version;
    let limit = oracle.sum_at(rng.usize(..oracle.keys().len()));
    let mut expected = oracle.profile(oracle.span(&range));
    expected.retain(|(_, sum)| (0..3).any(|i| sum[i] > limit[i]));
    let above = || tree.profile_above(range, W::sum_of(limit));
    let found = Vec::from_iter(above().map(|step| version.stretch_of(step)));
    assert_eq!(found, expected, "above {limit:?} in {range:?}");
    let mut profile = tree.profile(range);
    assert!(above().all(|step| profile.any(|it| it == step)));
    from_both_ends(above(), rng);
}

pub fn peaks<K: Key, W>(version: &Version<K, W>, space: &Space<K>, rng: &mut Rng)
where
    W: ModelWeight + ScalarWeight,
{
    let Version { tree, oracle, .. } = version;
    let overall = oracle.first_extreme(0..space.keys.len(), i128::max);
    assert_eq!(Some(version.stretch_of(tree.peak())), overall, "peak");
    for range in ranges(space, rng) {
        let expected = |pick| oracle.first_extreme(oracle.span(&range), pick);
        let peak = tree.peak_in(range).map(|peak| version.stretch_of(peak));
        assert_eq!(peak, expected(i128::max), "peak in {range:?}");
        let trough = tree
            .trough_in(range)
            .map(|trough| version.stretch_of(trough));
        assert_eq!(trough, expected(i128::min), "trough in {range:?}");
        let heaviest = |span| {
            oracle
                .overlapping(span)
                .max_by_key(|item| item.load)
                .map(|item| item.id)
        };
        let found = tree.heaviest_overlapping(range).map(|entry| *entry.value());
        assert_eq!(
            found,
            heaviest(oracle.span(&range)),
            "heaviest in {range:?}"
        );
        let key = rng.usize(..space.keys.len());
        let found = tree
            .heaviest_at(space.keys[key])
            .map(|entry| *entry.value());
        assert_eq!(found, heaviest(key..key + 1), "heaviest at {key}");
    }
}

/// Distances and lengths, on countable keys.
pub fn lengths<K, W: ModelWeight>(version: &Version<K, W>, space: &Space<K>, rng: &mut Rng)
where
    K: Measure<Length: TryFrom<u128> + PartialEq + std::fmt::Debug>,
{
    let Version { tree, oracle, .. } = version;
    let Space { keys, places, .. } = space;
    let as_length = |count: u128| K::Length::try_from(count).ok();
    for key in some_keys(space, rng) {
        let point = keys[key];
        let nearest = tree.nearest(point).map(|entry| *entry.value());
        let right = oracle.nearest(key, places).first().map(|item| item.id);
        assert_eq!(nearest, right, "nearest {point:?}");
    }
    for range in ranges(space, rng) {
        distances(version, places, range, rng.usize(..keys.len()));
        let expected = oracle.covered_len(range, places).and_then(as_length);
        assert_eq!(
            tree.covered_len(range),
            expected,
            "covered length of {range:?}"
        );

        let [a, b] = [(); 2].map(|()| rng.usize(..keys.len()));
        for count in [rng.u128(..4), rng.u128(..24), places[a].abs_diff(places[b])] {
            // A limit at or just under a sum that occurs is the one most likely to go wrong.
            let near = oracle.sum_at(rng.usize(..keys.len()));
            let near = near.map(|part| part + rng.i128(-1..=1));
            let limit = W::load_of(W::sum_of(near));
            let found = tree.first_fit(range, as_length(count).unwrap(), W::sum_of(limit));
            let expected = oracle.first_fit(oracle.span(&range), count, limit, places);
            let expected = expected.map(|key| keys[key]);
            assert_eq!(found, expected, "fit {count} in {range:?} under {limit:?}");
            if count > 0 {
                slots(version, places, range, count, W::random(rng), limit);
            }
        }
    }
}

/// Batches of many sizes, sorted or not, must answer as single queries do.
pub fn batches<K: Key, W>(version: &Version<K, W>, space: &Space<K>, rng: &mut Rng)
where
    W: ModelWeight<Sum: Send>,
{
    let Version { tree, oracle, .. } = version;
    let most = [1, 40, 40, 300, 300, 6_000][rng.usize(..6)];
    let size = rng.usize(..=most);
    let mut keys: Vec<usize> = (0..size).map(|_| rng.usize(..space.keys.len())).collect();
    if rng.bool() {
        keys.sort_unstable();
    }
    let points: Vec<K> = keys.iter().map(|&key| space.keys[key]).collect();

    let counts: Vec<usize> = keys.iter().map(|&key| oracle.count_at(key)).collect();
    assert_eq!(tree.par_count_at(&points), counts);
    let sums: Vec<Load> = tree
        .par_sum_at(&points)
        .into_iter()
        .map(W::load_of)
        .collect();
    assert!(
        sums.into_iter()
            .eq(keys.iter().map(|&key| oracle.sum_at(key))),
        "par_sum_at"
    );

    let listed = tree.par_stab(&points, |point, hits| (point, ids(hits.take(8))));
    let singly = points
        .iter()
        .map(|&point| (point, ids(tree.stab(point).take(8))));
    assert_eq!(listed, singly.collect::<Vec<_>>());

    let ranges: Vec<Ends<K>> = (0..size).map(|_| space.any_range(rng)).collect();
    let singly = ranges.iter().map(|&range| tree.count_overlapping(range));
    assert_eq!(
        tree.par_count_overlapping(&ranges),
        singly.collect::<Vec<_>>()
    );
}
