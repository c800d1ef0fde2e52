//! Keys with heads get the same edits and questions as a twin tree, whose plain keys have the same
//! order and the same neighbours. The other modules check such trees against brute force.

use std::ops::Bound::{self, Excluded, Included, Unbounded};
use std::ops::RangeBounds;

use fastrand::Rng;
use zipseg::{AnyKey, Change, Entry, Handle, Interval, Key, Ref, Segment, Tree};

/// One of the stems, and then so many zeros.
#[derive(Clone, Copy, Debug, PartialEq, PartialOrd)]
struct Place<const DENSE: bool>(usize, usize);

impl<const DENSE: bool> Key for Place<DENSE> {
    fn lowest() -> Option<Self> {
        (!DENSE).then_some(Self(0, 0))
    }

    fn successor(self) -> Option<Self> {
        (!DENSE).then_some(Self(self.0, self.1 + 1))
    }

    fn predecessor(self) -> Option<Self> {
        (!DENSE && self.1 > 0).then(|| Self(self.0, self.1 - 1))
    }
}

type Ends<K> = (Bound<K>, Bound<K>);

fn lent<K: AnyKey>((start, end): &Ends<K>) -> Ends<Ref<'_, K>> {
    (start.as_ref().map(K::lend), end.as_ref().map(K::lend))
}

#[derive(Clone)]
struct Twins<K: AnyKey, const DENSE: bool> {
    owned: Tree<K, u32, i32>,
    plain: Tree<Place<DENSE>, u32, i32>,
}

pub struct History<K, const DENSE: bool> {
    /// Sorted texts that do not end with a zero, from the empty one on.
    stems: Vec<String>,
    make: fn(String) -> K,
    rng: Rng,
    next_id: u32,
}

impl<K: AnyKey + PartialEq, const DENSE: bool> History<K, DENSE> {
    pub fn new(texts: impl Iterator<Item = String>, make: fn(String) -> K, seed: u64) -> Self {
        let stems = texts.map(|text| text.trim_end_matches('\0').to_owned());
        let mut stems = Vec::from_iter(stems.chain([String::new()]));
        stems.sort();
        stems.dedup();
        Self {
            stems,
            make,
            rng: Rng::with_seed(seed),
            next_id: 0,
        }
    }

    fn key(&self, Place(stem, zeros): Place<DENSE>) -> K {
        (self.make)(self.stems[stem].clone() + &"\0".repeat(zeros))
    }

    fn ends(&self, range: impl RangeBounds<Place<DENSE>>) -> Ends<K> {
        [range.start_bound(), range.end_bound()]
            .map(|end| end.map(|&it| self.key(it)))
            .into()
    }

    fn place(&mut self) -> Place<DENSE> {
        Place(self.rng.usize(..self.stems.len()), self.rng.usize(..3))
    }

    /// It may be empty or inverted.
    fn range(&mut self) -> Ends<Place<DENSE>> {
        let start = self.place();
        let reach = [0, 0, 1, 3, 9, self.stems.len()][self.rng.usize(..6)];
        let stem = (start.0 + self.rng.usize(..=reach)).min(self.stems.len() - 1);
        let end = Place(stem, self.rng.usize(..4));
        let bound = |(key, is_usually_closed): (_, bool)| match self.rng.u8(..40) {
            0 if reach > 3 => Unbounded,
            kind if (kind < 8) != is_usually_closed => Included(key),
            _ => Excluded(key),
        };
        [(start, true), (end, false)].map(bound).into()
    }

    fn items(&mut self, count: usize) -> Vec<(Ends<Place<DENSE>>, i32, u32)> {
        let mut items = Vec::new();
        while items.len() < count {
            let range = self.range();
            if Interval::<Place<DENSE>>::new(range).is_ok() {
                self.next_id += 1;
                items.push((range, self.rng.i32(-2..6), self.next_id));
            }
        }
        items
    }

    fn owned_items(&self, items: &[(Ends<Place<DENSE>>, i32, u32)]) -> Vec<(Ends<K>, i32, u32)> {
        Vec::from_iter(
            items
                .iter()
                .map(|&(range, weight, id)| (self.ends(range), weight, id)),
        )
    }

    fn victim(&mut self, twins: &Twins<K, DENSE>) -> Option<(Handle<K>, Handle<Place<DENSE>>)> {
        let position = self.rng.usize(..=twins.plain.len());
        Some((
            twins.owned.iter().nth(position)?.handle(),
            twins.plain.iter().nth(position)?.handle(),
        ))
    }

    fn edit(&mut self, twins: &mut Twins<K, DENSE>, percent_inserts: u8) {
        let (victim, range, weight) = (self.victim(twins), self.range(), self.rng.i32(-2..6));
        let (Twins { owned, plain }, ends) = (twins, self.ends(range));
        let kind = |error: zipseg::Error| error.kind();
        match (victim, self.rng.u8(..8)) {
            (Some((own, twin)), 0) => assert_eq!(
                owned.move_to(own, ends).err().map(kind),
                plain.move_to(twin, range).err().map(kind)
            ),
            (Some((own, twin)), 1) => {
                assert_eq!(owned.get_mut(own.clone()), plain.get_mut(twin));
                assert_eq!(
                    owned.set_weight(own, weight),
                    plain.set_weight(twin, weight)
                );
            }
            (Some((own, twin)), 2) => {
                let is_odd = |id: &u32| id % 2 == 1;
                let first = plain
                    .find(twin.interval())
                    .map(|it| *it.value())
                    .find(is_odd);
                assert_eq!(owned.remove_where(own.interval().lend(), is_odd), first);
                assert_eq!(plain.remove_where(twin.interval(), is_odd), first);
            }
            (Some((own, twin)), _) if self.rng.u8(..100) >= percent_inserts => {
                assert_eq!(owned.remove(own.clone()), plain.remove(twin));
                assert!(owned.get(own).is_none());
            }
            _ => {
                self.next_id += 1;
                assert_eq!(
                    owned
                        .insert_weighted(ends, weight, self.next_id)
                        .err()
                        .map(kind),
                    plain
                        .insert_weighted(range, weight, self.next_id)
                        .err()
                        .map(kind)
                );
            }
        }
    }

    fn bulk_edit(&mut self, Twins { owned, plain }: &mut Twins<K, DENSE>, kind: u8) {
        let (range, place) = (self.range(), self.place());
        let ends = self.ends(range);
        match kind {
            0 => assert_eq!(owned.cut_out(lent(&ends)), plain.cut_out(range)),
            1 => assert_eq!(
                owned.remove_overlapping(lent(&ends)),
                plain.remove_overlapping(range)
            ),
            2 => assert_eq!(
                owned.remove_before(self.key(place).lend()),
                plain.remove_before(place)
            ),
            3 => {
                let modulus = self.rng.u32(2..9);
                owned.retain(|entry| entry.value() % modulus == 0);
                plain.retain(|entry| entry.value() % modulus == 0);
            }
            _ => {
                let count = self.rng.usize(..=plain.len());
                let items = self.items(count);
                let handles = owned.try_extend(self.owned_items(&items)).unwrap();
                assert!(
                    handles
                        .into_iter()
                        .map(|it| *owned.get(it).unwrap().value())
                        .eq(items.iter().map(|it| it.2))
                );
                plain.try_extend(items).unwrap();
            }
        }
    }

    fn same_entries<'a>(
        &self,
        owned: impl IntoIterator<Item = Entry<'a, K, u32, i32>>,
        plain: impl IntoIterator<Item = Entry<'a, Place<DENSE>, u32, i32>>,
    ) {
        let owned = owned.into_iter().map(|it| (*it.value(), it.weight()));
        let plain = plain.into_iter().map(|it| (*it.value(), it.weight()));
        assert_eq!(Vec::from_iter(owned), Vec::from_iter(plain));
    }

    fn same_intervals(
        &self,
        owned: impl IntoIterator<Item = Interval<K>>,
        plain: impl IntoIterator<Item = Interval<Place<DENSE>>>,
    ) {
        let owned = owned.into_iter().map(|it| (it.start(), it.end()));
        assert_eq!(
            Vec::from_iter(owned),
            Vec::from_iter(plain.into_iter().map(|it| self.ends(it)))
        );
    }

    fn same_segments(
        &self,
        owned: impl IntoIterator<Item = Segment<K, i64>>,
        plain: impl IntoIterator<Item = Segment<Place<DENSE>, i64>>,
    ) {
        let owned = owned
            .into_iter()
            .map(|it| ((it.interval.start(), it.interval.end()), it.sum));
        let plain = plain.into_iter().map(|it| (self.ends(it.interval), it.sum));
        assert_eq!(Vec::from_iter(owned), Vec::from_iter(plain));
    }

    fn compare(&mut self, Twins { owned, plain }: &Twins<K, DENSE>) {
        assert_eq!(owned.validate(), Ok(()));
        self.same_entries(owned, plain);
        self.same_intervals(
            owned.clone().into_items().map(|it| it.0),
            plain.iter().map(|it| it.interval()),
        );
        self.same_intervals(owned.span(), plain.span());
        self.same_segments([owned.peak()], [plain.peak()]);
        self.same_intervals(owned.gaps(..), plain.gaps(..));
        for entry in owned.iter().step_by(9) {
            assert_eq!(
                entry.interval().to_string(),
                entry.handle().interval().lend().to_string()
            );
        }
        for _ in 0..12 {
            let (place, range) = (self.place(), self.range());
            let (key, ends) = (self.key(place), self.ends(range));
            let (point, asked) = (key.lend(), lent(&ends));
            self.same_entries(
                owned.stab(point),
                plain.iter().filter(|it| it.interval().contains(&place)),
            );
            self.same_entries(owned.next_after(point), plain.next_after(place));
            self.same_entries(owned.last_before(point), plain.last_before(place));
            self.same_entries(owned.overlapping(asked), plain.overlapping(range));
            self.same_entries(owned.containing(asked), plain.containing(range));
            self.same_entries(owned.within(asked), plain.within(range));
            self.same_entries(owned.find(asked), plain.find(range));
            self.same_entries(
                owned.heaviest_at(point),
                plain.stab(place).max_by_key(Entry::weight),
            );
            self.same_entries(
                owned.heaviest_overlapping(asked),
                plain.overlapping(range).max_by_key(Entry::weight),
            );
            assert_eq!(owned.covers(asked), plain.covers(range));
            assert_eq!(
                (owned.count_at(point), owned.sum_at(point)),
                (plain.count_at(place), plain.sum_at(place))
            );
            assert_eq!(
                owned.count_overlapping(asked),
                plain.count_overlapping(range)
            );
            assert_eq!(owned.sum_overlapping(asked), plain.sum_overlapping(range));
            assert_eq!(owned.max_sum_in(asked), plain.max_sum_in(range));
            self.same_segments(owned.trough_in(asked), plain.trough_in(range));
            self.same_segments(owned.profile(asked).take(20), plain.profile(range).take(20));
            self.same_segments(
                owned.pieces(asked).rev().take(5),
                plain.pieces(range).rev().take(5),
            );
            self.same_segments(
                owned.profile_above(asked, 4).take(5),
                plain.profile_above(range, 4).take(5),
            );
            self.same_intervals(owned.covered(asked).rev(), plain.covered(range).rev());
        }
    }

    fn compare_batches(&mut self, Twins { owned, plain }: &Twins<K, DENSE>, len: usize) {
        let (places, ranges): (Vec<_>, Vec<_>) =
            (0..len).map(|_| (self.place(), self.range())).unzip();
        let keys = Vec::from_iter(places.iter().map(|&place| self.key(place)));
        let ends = Vec::from_iter(ranges.iter().map(|&range| self.ends(range)));
        let (points, asked) = (
            Vec::from_iter(keys.iter().map(K::lend)),
            Vec::from_iter(ends.iter().map(lent)),
        );
        assert_eq!(owned.par_count_at(&points), plain.par_count_at(&places));
        assert_eq!(owned.par_sum_at(&points), plain.par_sum_at(&places));
        assert_eq!(
            owned.par_count_overlapping(&asked),
            plain.par_count_overlapping(&ranges)
        );
        assert_eq!(
            owned.par_stab(&points, |_, hits| Vec::from_iter(
                hits.map(|it| *it.value())
            )),
            plain.par_stab(&places, |_, hits| Vec::from_iter(
                hits.map(|it| *it.value())
            ))
        );
    }

    pub fn play(&mut self, size: usize, is_sorted: bool) {
        let mut items = self.items(size);
        if is_sorted {
            items.sort_by(|left, right| {
                let [left, right] =
                    [left, right].map(|it| Interval::<Place<DENSE>>::new(it.0).unwrap());
                left.partial_cmp(&right).unwrap()
            });
            // Those without a start come last, so that what was dealt in order is taken back.
            let unbounded = items.partition_point(|it| it.0.0 == Unbounded);
            items.rotate_left(unbounded);
        }
        let mut twins = Twins {
            owned: Tree::from_weighted_with_seed(self.rng.u64(..), self.owned_items(&items))
                .unwrap(),
            plain: Tree::from_weighted_with_seed(1, items).unwrap(),
        };
        self.compare(&twins);
        for (percent_inserts, commits) in
            [(90, false), (50, true), (0, false), (0, true), (100, true)]
        {
            let old = twins.clone();
            let mut writer = commits.then(|| zipseg::shared(twins.owned.clone()).0);
            for _ in 0..size {
                let Some(writer) = &mut writer else {
                    self.edit(&mut twins, percent_inserts);
                    continue;
                };
                // The draft brings the writer's spare nodes along.
                let mut tx = writer.begin();
                twins.owned = std::mem::take(&mut *tx);
                self.edit(&mut twins, percent_inserts);
                *tx = std::mem::take(&mut twins.owned);
                tx.commit();
                twins.owned = writer.snapshot().tree().clone();
            }
            self.compare(&twins);
            assert_eq!(
                changes(&twins.owned, &old.owned),
                changes(&twins.plain, &old.plain)
            );
            self.same_entries(&old.owned, &old.plain);
        }
        self.compare_batches(&twins, size.min(1_100));
        for kind in 0..5 {
            let mut branch = twins.clone();
            self.bulk_edit(&mut branch, kind);
            self.compare(&branch);
        }
    }
}

fn changes<K: AnyKey>(new: &Tree<K, u32, i32>, old: &Tree<K, u32, i32>) -> Vec<(bool, u32)> {
    let change = |change: Change<'_, K, u32, i32>| match change {
        Change::Added(entry) => (true, *entry.value()),
        Change::Removed(entry) => (false, *entry.value()),
    };
    new.diff(old).map(change).collect()
}
