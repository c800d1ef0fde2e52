//! Every question and edit, on keys around leap seconds: at the end of a minute, after another
//! second, and after the very last time.

use std::ops::Bound::{self, Excluded, Included, Unbounded};
use std::ops::RangeBounds;
use std::time::Duration;

use chrono::{DateTime, NaiveDateTime, Timelike, Utc};
use fastrand::Rng;
use zipseg::{Entry, Interval, Key, Measure};

use super::oracle::{Ends, Item, Oracle, Span, stretches};
use super::space::Space;

type Time = DateTime<Utc>;
type Tree = zipseg::Tree<Time, u32>;

const SECOND: u128 = 1_000_000_000;
const FIRST: i64 = NaiveDateTime::MIN.and_utc().timestamp();

/// Each second is followed by a leap second.
fn time_at(place: u128) -> Time {
    let whole = DateTime::from_timestamp(FIRST + (place / (2 * SECOND)) as i64, 0).unwrap();
    (whole
        .naive_utc()
        .with_nanosecond((place % (2 * SECOND)) as u32)
        .unwrap())
    .and_utc()
}

fn is_leap(time: Time) -> bool {
    time.nanosecond() >= SECOND as u32
}

/// Ends at the first, a middle and the last nanosecond of some seconds and their leap seconds.
fn space() -> Space<Time> {
    let last = (NaiveDateTime::MAX.and_utc().timestamp() - FIRST) as u128;
    let halves = [30, 31, 59, 60, last]
        .into_iter()
        .flat_map(|second| [2 * second, 2 * second + 1]);
    let ends =
        halves.flat_map(|half| [0, SECOND / 2, SECOND - 1].map(|nanos| half * SECOND + nanos));
    // Loads pass over a leap second, so the key before it stands for what lies below the next end.
    let below = [29, 58, last - 1].map(|second| (2 * second + 1) * SECOND - 1);
    let mut space = Space::new((2 * last + 2) * SECOND - 1, ends.chain(below), time_at);
    space.ends.retain(|end| !below.map(time_at).contains(end));
    space
}

struct Model {
    tree: Tree,
    oracle: Oracle<Time>,
}

fn ids<'a>(entries: impl IntoIterator<Item = Entry<'a, Time, u32>>) -> Vec<u32> {
    entries.into_iter().map(|entry| *entry.value()).collect()
}

impl Model {
    /// Whether the keys between two ends count: all do, unless they are a whole leap second that
    /// neither end lies in.
    fn are_apart(&self, mut keys: Span, ends: [Bound<Time>; 2]) -> bool {
        let is_named = ends
            .iter()
            .any(|end| matches!(end, Included(it) | Excluded(it) if is_leap(*it)));
        keys.any(|key| is_named || !is_leap(self.oracle.keys()[key]))
    }

    fn encloses(&self, outer: Ends<Time>, inner: Ends<Time>) -> bool {
        let (wide, narrow) = (self.oracle.span(&outer), self.oracle.span(&inner));
        wide.start.max(narrow.start) < wide.end.min(narrow.end)
            && !self.are_apart(narrow.start..wide.start, [inner.0, outer.0])
            && !self.are_apart(wide.end..narrow.end, [inner.1, outer.1])
    }

    fn check_intervals(&self, range: Ends<Time>) {
        let Self { tree, oracle } = self;
        let hits = |wanted: &dyn Fn(&Item<Time>) -> bool| {
            Vec::from_iter(
                oracle
                    .overlapping(oracle.span(&range))
                    .filter(|it| wanted(it))
                    .map(|it| it.id),
            )
        };
        let all = hits(&|_| true);
        assert_eq!(ids(tree.overlapping(range)), all, "overlapping {range:?}");
        let counts = [
            tree.count_overlapping(range),
            tree.sum_overlapping(range),
            tree.par_count_overlapping(&[range])[0],
        ];
        assert_eq!(counts, [all.len(); 3], "counts in {range:?}");
        let inside = |it: &Item<Time>| self.encloses(range, it.ends);
        let around = |it: &Item<Time>| self.encloses(it.ends, range);
        assert_eq!(ids(tree.within(range)), hits(&inside), "within {range:?}");
        assert_eq!(
            ids(tree.containing(range)),
            hits(&around),
            "containing {range:?}"
        );
        assert_eq!(tree.containing(range).count(), hits(&around).len());
        assert_eq!(
            ids(tree.find(range)),
            hits(&|it| inside(it) && around(it)),
            "find {range:?}"
        );
        assert!(all.is_empty() || ids(tree.nearest_to(range)) == all[..1]);
    }

    fn check_point(&self, key: usize) {
        let (Self { tree, oracle }, point) = (self, self.oracle.keys()[key]);
        let id = |item: &Item<Time>| item.id;
        assert_eq!(
            ids(tree.stab(point)),
            Vec::from_iter(oracle.overlapping(key..key + 1).map(id))
        );
        assert_eq!(
            [tree.count_at(point), tree.sum_at(point)],
            [oracle.count_at(key); 2]
        );
        assert_eq!(
            ids(tree.next_after(point)),
            Vec::from_iter(oracle.next_after(key).map(id))
        );
        let last = oracle.last_before(key).into_iter().take(1).map(id);
        assert_eq!(
            ids(tree.last_before(point)),
            Vec::from_iter(last),
            "before {point:?}"
        );
        assert_eq!(
            ids(tree.nearest(point)),
            ids(tree.by_distance(point).take(1)),
            "nearest {point:?}"
        );
    }

    /// The keys of a range that take time.
    fn timed(&self, range: impl RangeBounds<Time>) -> Vec<usize> {
        self.oracle
            .span(&range)
            .filter(|&key| !is_leap(self.oracle.keys()[key]))
            .collect()
    }

    fn check_loads(&self, range: Ends<Time>, limit: usize) {
        let (Self { tree, oracle }, keys) = (self, self.timed(range));
        let counts = || keys.iter().map(|&key| oracle.count_at(key));
        assert_eq!(
            [tree.min_sum_in(range), tree.max_sum_in(range)],
            [counts().min(), counts().max()]
        );
        let parts = |class: &dyn Fn(usize) -> Option<usize>| {
            let all = stretches(0..keys.len(), |at| class(oracle.count_at(keys[at]))).into_iter();
            Vec::from_iter(all.filter_map(|(part, class)| class.and(Some(keys[part].to_vec()))))
        };
        let check = |name, found: Vec<Interval<Time>>, expected| {
            let mut ends = found.iter().flat_map(|it| [it.start(), it.end()]);
            assert!(
                !ends.any(|end| matches!(end, Included(it) | Excluded(it) if is_leap(it))),
                "{found:?}"
            );
            assert_eq!(
                Vec::from_iter(found.iter().map(|&it| self.timed(it))),
                expected,
                "{name} of {range:?}"
            );
        };
        check(
            "profile",
            tree.profile(range).map(|it| it.interval).collect(),
            parts(&Some),
        );
        let above = tree.profile_above(range, limit).map(|it| it.interval);
        check(
            "excess",
            above.collect(),
            parts(&|count| Some(count).filter(|&it| it > limit)),
        );
        check(
            "gaps",
            tree.gaps(range).collect(),
            parts(&|count| (count == 0).then_some(0)),
        );
        let mut covered = Vec::from_iter(tree.covered(range).rev());
        covered.reverse();
        check("cover", covered, parts(&|count| (count > 0).then_some(0)));

        let rooms = parts(&|count| (count < limit).then_some(0));
        for length in [1, 2, 500_000_000, 1_000_000_000, 1_000_000_001].map(Duration::from_nanos) {
            let rest = length - Duration::from_nanos(1);
            let ends =
                |room: &Vec<usize>| [room[0], room[room.len() - 1]].map(|key| oracle.keys()[key]);
            let mut long = rooms.clone();
            long.retain(|room| ends(room)[0].distance_to(ends(room)[1]) >= Some(rest));
            let first = long.first().map(|room| ends(room)[0]);
            let last = long.last().and_then(|room| ends(room)[1].retreat(rest));
            let found = [
                tree.first_slot(range, length, (), limit),
                tree.last_slot(range, length, (), limit),
            ];
            assert_eq!(found, [first, last], "{length:?} in {range:?}");
            check(
                "slots",
                tree.slots(range, length, (), limit).collect(),
                long,
            );
        }
    }

    fn check_edits(&self, range: Ends<Time>, key: usize) {
        let (Self { tree, oracle }, cut) = (self, self.oracle.span(&range));
        let left = |edit: &dyn Fn(&mut Tree) -> usize| {
            let mut tree = tree.clone();
            edit(&mut tree);
            assert_eq!(tree.validate(), Ok(()));
            let parts = tree
                .iter()
                .map(|it| (*it.value(), oracle.span(&it.interval())));
            let mut parts = Vec::from_iter(parts.map(|(id, span)| (id, span.start, span.end)));
            parts.sort_unstable();
            parts
        };
        let expected = |parts: &dyn Fn(&Item<Time>) -> Vec<Span>| {
            let all = oracle.items().iter().flat_map(|it| {
                parts(it)
                    .into_iter()
                    .map(|span| (it.id, span.start, span.end))
            });
            let mut all = Vec::from_iter(all);
            all.sort_unstable();
            all
        };
        let meets = |it: &Item<Time>| it.span.start.max(cut.start) < it.span.end.min(cut.end);
        let kept_if = |keep: bool, span: &Span| Vec::from_iter(keep.then(|| span.clone()));
        assert_eq!(
            left(&|it| it.remove_overlapping(range)),
            expected(&|it| kept_if(!meets(it), &it.span))
        );
        assert_eq!(
            left(&|it| it.remove_before(oracle.keys()[key])),
            expected(&|it| kept_if(it.span.end > key, &it.span))
        );
        let parts = |it: &Item<Time>| match meets(it) {
            false => vec![it.span.clone()],
            true => [
                (it.span.start..cut.start, [it.ends.0, range.0]),
                (cut.end..it.span.end, [range.1, it.ends.1]),
            ]
            .into_iter()
            .flat_map(|(part, ends)| kept_if(self.are_apart(part.clone(), ends), &part))
            .collect(),
        };
        assert_eq!(
            left(&|it| it.cut_out(range)),
            expected(&parts),
            "cut out {range:?}"
        );
    }
}

#[test]
fn the_model_holds_around_leap_seconds() {
    let (space, rng) = (space(), &mut Rng::with_seed(1));
    for size in [1, 2, 3, 5, 8, 12, 20, 150].repeat(6) {
        let mut model = Model {
            tree: Tree::with_seed(rng.u64(..)),
            oracle: Oracle::new(space.keys.iter().copied()),
        };
        for id in 0..size {
            let ends = if rng.bool() {
                space.any_range(rng)
            } else {
                space.range_from(space.any_start(rng), 3, rng)
            };
            assert_eq!(
                model.tree.insert(ends, id).is_ok(),
                model.oracle.insert(ends, [1, 0, 0], id).is_ok(),
                "{ends:?}"
            );
        }
        (0..space.keys.len()).for_each(|key| model.check_point(key));
        for _ in 0..40 {
            let (range, key) = (space.any_range(rng), rng.usize(..space.keys.len()));
            model.check_intervals(range);
            model.check_loads(range, model.oracle.count_at(key).max(1));
            model.check_edits(range, key);
        }
    }
}

#[test]
fn parts_of_one_leap_second_are_told_apart() {
    let leap = |tenths| time_at(119 * SECOND + tenths * SECOND / 10);
    let (tree, asked) = (
        Tree::from_intervals([(leap(1)..leap(2), 0)]).unwrap(),
        leap(5)..leap(6),
    );
    let found = tree
        .containing(asked.clone())
        .chain(tree.find(asked.clone()))
        .chain(tree.within(asked));
    assert_eq!(found.count(), 0);

    let mut tree = Tree::from_intervals([(leap(1)..leap(9), 0)]).unwrap();
    assert_eq!(tree.cut_out(leap(4)..leap(5)), 1);
    let parts = [leap(1)..leap(4), leap(5)..leap(9)].map(|part| Interval::new(part).unwrap());
    assert!(tree.iter().map(|it| it.interval()).eq(parts));
}

#[test]
fn a_leap_second_is_found_in_any_part_of_a_key() {
    fn check<K: Key>(key: K, next: Bound<K>) {
        assert!(
            Interval::new(key..=key)
                .unwrap()
                .overlaps((Unbounded, next))
        );
    }
    let (leap, next) = (time_at(61 * SECOND + 5), time_at(62 * SECOND));
    let beyond = *space().keys.last().unwrap();
    check((leap, 9_u8), Excluded((next, 0)));
    check((7_u8, 7_u8, leap), Excluded((7, 7, next)));
    check([beyond, beyond], Unbounded);
    check((7_u8, beyond), Excluded((8, time_at(0))));
    check(leap.time(), Excluded(next.time()));
    let tree = zipseg::Tree::from_intervals([((leap, 9_u8)..=(leap, 9), ())]).unwrap();
    assert_eq!(tree.count_overlapping(..(next, 0)), 1);
}
