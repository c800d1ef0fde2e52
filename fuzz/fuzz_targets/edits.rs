//! Bytes as a sequence of edits, made to a tree and to the brute-force model of the tests.

#![no_main]

// The tests ask it more than this target does.
#[allow(dead_code)]
#[path = "../../tests/model/oracle.rs"]
mod oracle;

use std::collections::{BTreeMap, BTreeSet};
use std::ops::Bound::{Excluded, Included, Unbounded};
use std::ops::RangeBounds;

use libfuzzer_sys::fuzz_target;
use oracle::{Ends, Oracle, Refusal};
use zipseg::{Change, Entry, Error, ErrorKind, Handle, Key, Tree};

// Otherwise short inputs would never split a block.
#[cfg(all(fuzzing, not(zipseg_tiny_nodes)))]
compile_error!("set RUSTFLAGS=\"--cfg zipseg_tiny_nodes\"");

const MOST_KEPT_VERSIONS: usize = 4;

/// Draws choices from the fuzzer's bytes.
struct Choices<'a, K> {
    bytes: std::slice::Iter<'a, u8>,
    ends: &'a [K],
}

impl<K: Key> Choices<'_, K> {
    fn byte(&mut self) -> u8 {
        self.bytes.next().copied().unwrap_or(0)
    }

    fn index(&mut self, len: usize) -> Option<usize> {
        usize::from(self.byte()).checked_rem(len)
    }

    /// Mostly an interval, and now and then one that is empty or inverted.
    fn range(&mut self) -> Ends<K> {
        let kinds = self.byte();
        let mut places = [(); 2].map(|()| self.index(self.ends.len()).unwrap());
        if kinds < 240 {
            places.sort_unstable();
        }
        let end = |kind: u8, place: usize| match kind % 8 {
            0 => Unbounded,
            1..=4 => Included(self.ends[place]),
            _ => Excluded(self.ends[place]),
        };
        (end(kinds, places[0]), end(kinds / 8, places[1]))
    }
}

#[derive(Clone)]
struct Version<K: Key> {
    tree: Tree<K, u32, i32>,
    oracle: Oracle<K>,
    handles: BTreeMap<u32, Handle<K>>,
}

fn ids<'a, K: Key>(entries: impl Iterator<Item = Entry<'a, K, u32, i32>>) -> Vec<u32> {
    entries.map(|entry| *entry.value()).collect()
}

fn refusal(error: Error) -> Refusal {
    match error.kind() {
        ErrorKind::Empty => Refusal::Empty,
        ErrorKind::Inverted => Refusal::Inverted,
        _ => panic!("{error}"),
    }
}

impl<K: Key> Version<K> {
    fn insert(&mut self, range: Ends<K>, weight: i32, id: u32) {
        let inserted = self
            .tree
            .insert_weighted(range, weight, id)
            .map_err(refusal);
        assert_eq!(
            inserted.map(drop),
            self.oracle.insert(range, [weight.into(), 0, 0], id)
        );
        self.handles.extend(inserted.map(|handle| (id, handle)));
    }

    fn remove(&mut self, id: u32) {
        let handle = self.handles.remove(&id).unwrap();
        assert_eq!(
            self.tree.remove(handle),
            self.oracle.remove(id).map(|item| item.id)
        );
        assert_eq!(self.tree.remove(handle), None);
    }

    fn move_to(&mut self, id: u32, range: Ends<K>) {
        let moved = self.tree.move_to(self.handles[&id], range).map_err(refusal);
        assert_eq!(moved.err(), self.oracle.refusal(range));
        if let Ok(handle) = moved {
            let stale = self.handles.insert(id, handle).unwrap();
            assert!(self.tree.get(stale).is_none());
            let load = self.oracle.remove(id).unwrap().load;
            self.oracle.insert(range, load, id).unwrap();
        }
    }

    fn meeting(&self, range: Ends<K>) -> Vec<u32> {
        self.oracle
            .overlapping(self.oracle.span(&range))
            .map(|item| item.id)
            .collect()
    }

    fn remove_overlapping(&mut self, range: Ends<K>) {
        let doomed = self.meeting(range);
        assert_eq!(self.tree.remove_overlapping(range), doomed.len());
        for id in doomed {
            self.oracle.remove(id);
            self.handles.remove(&id);
        }
    }

    fn rebuild(&mut self, seed: u8) {
        let items = self
            .oracle
            .items()
            .iter()
            .map(|item| (item.ends, item.load[0] as i32, item.id));
        self.tree = Tree::from_weighted_with_seed(seed.into(), items).unwrap();
        self.handles = self
            .tree
            .iter()
            .map(|entry| (*entry.value(), entry.handle()))
            .collect();
    }

    fn check_range(&self, range: Ends<K>) {
        let Self { tree, oracle, .. } = self;
        let (span, meeting) = (oracle.span(&range), self.meeting(range));
        assert_eq!(ids(tree.overlapping(range)), meeting);
        assert_eq!(tree.count_overlapping(range), meeting.len());
        let heaviest = oracle
            .overlapping(span.clone())
            .max_by_key(|item| item.load);
        assert_eq!(
            tree.heaviest_overlapping(range).map(|it| *it.value()),
            heaviest.map(|item| item.id)
        );
        assert_eq!(
            tree.covers(range),
            !span.is_empty() && oracle.gaps(span.clone()).is_empty()
        );

        let stretch = |found: zipseg::Segment<K, i64>| {
            (oracle.span(&found.interval), [found.sum.into(), 0, 0])
        };
        assert_eq!(
            tree.profile(range).map(stretch).collect::<Vec<_>>(),
            oracle.profile(span.clone())
        );
        assert_eq!(
            tree.peak_in(range).map(stretch),
            oracle.first_extreme(span.clone(), i128::max)
        );
        assert_eq!(
            tree.trough_in(range).map(stretch),
            oracle.first_extreme(span.clone(), i128::min)
        );
        assert_eq!(
            tree.gaps(range)
                .map(|gap| oracle.span(&gap))
                .collect::<Vec<_>>(),
            oracle.gaps(span)
        );
    }

    fn check_all(&self) {
        let Self {
            tree,
            oracle,
            handles,
        } = self;
        tree.validate().unwrap();
        self.check_range((Unbounded, Unbounded));
        for item in oracle.items() {
            let interval = tree.get(handles[&item.id]).unwrap().interval();
            assert_eq!(
                (
                    interval.start_bound().cloned(),
                    interval.end_bound().cloned()
                ),
                item.ends
            );
        }
        let batch = tree.par_count_at(oracle.keys());
        for (index, &key) in oracle.keys().iter().enumerate() {
            assert_eq!(
                [tree.count_at(key), batch[index]],
                [oracle.count_at(index); 2]
            );
            assert_eq!(i128::from(tree.sum_at(key)), oracle.sum_at(index)[0]);
        }
    }

    fn check_point(&self, index: usize) {
        let key = self.oracle.keys()[index];
        assert_eq!(
            ids(self.tree.stab(key)),
            self.meeting((Included(key), Included(key)))
        );
        let next = self.tree.next_after(key).map(|entry| *entry.value());
        assert_eq!(next, self.oracle.next_after(index).map(|item| item.id));
    }

    fn check_changes(&self, old: &Self) {
        let only_in = |one: &Self, other: &Self, added| -> Vec<(bool, u32)> {
            let own = one
                .handles
                .iter()
                .filter(|(id, handle)| other.handles.get(id) != Some(handle));
            own.map(|(&id, _)| (added, id)).collect()
        };
        let found = self
            .tree
            .changes_since(&old.tree)
            .map(|change| match change {
                Change::Added(entry) => (true, *entry.value()),
                Change::Removed(entry) => (false, *entry.value()),
            });
        let expected = [only_in(old, self, false), only_in(self, old, true)].concat();
        assert_eq!(
            found.collect::<BTreeSet<_>>(),
            expected.into_iter().collect()
        );
    }
}

/// The model must know each end, the keys next to it, and the lowest and highest key.
fn keys_around<K: Key>(ends: &[K]) -> Vec<K> {
    let around = ends
        .iter()
        .flat_map(|&end| [end.predecessor(), Some(end), end.successor()]);
    let mut keys: Vec<K> = around
        .chain([K::lowest(), K::highest()])
        .flatten()
        .collect();
    keys.sort_by(|a, b| a.partial_cmp(b).unwrap());
    keys.dedup_by(|a, b| a == b);
    keys
}

fn run<K: Key>(ends: &[K], bytes: &[u8]) {
    let mut choices = Choices {
        bytes: bytes.iter(),
        ends,
    };
    let tree = Tree::with_seed(choices.byte().into());
    let mut now = Version {
        tree,
        oracle: Oracle::new(keys_around(ends)),
        handles: BTreeMap::new(),
    };
    let mut kept: Vec<Version<K>> = Vec::new();
    for id in (0..).take(bytes.len()) {
        if choices.bytes.len() == 0 {
            break;
        }
        let (action, pick) = (choices.byte(), usize::from(choices.byte()));
        let chosen = pick
            .checked_rem(now.handles.len())
            .map(|place| now.oracle.items()[place].id);
        match (action % 32, chosen) {
            (0..=4, Some(chosen)) => now.remove(chosen),
            (5..=8, Some(chosen)) => now.move_to(chosen, choices.range()),
            (9, _) => now.remove_overlapping(choices.range()),
            (10, _) => now.rebuild(choices.byte()),
            (11, _) if kept.len() < MOST_KEPT_VERSIONS => kept.push(now.clone()),
            (12, _) if pick % MOST_KEPT_VERSIONS < kept.len() => {
                std::mem::swap(&mut now, &mut kept[pick % MOST_KEPT_VERSIONS])
            }
            (13, _) => now.check_range(choices.range()),
            (14, _) => now.check_point(pick % now.oracle.keys().len()),
            (15, _) => now.tree.validate().unwrap(),
            _ => now.insert(choices.range(), pick as i32 % 7 - 3, id),
        }
    }
    now.check_all();
    for old in &kept {
        old.check_all();
        now.check_changes(old);
    }
}

fuzz_target!(init: zipseg_fuzz::use_one_thread(), |data: &[u8]| {
    let Some((kind, bytes)) = data.split_first() else { return };
    match kind % 3 {
        0 => run(&(0..24).chain(248..=u8::MAX).collect::<Vec<_>>(), bytes),
        1 => run(&[i64::MIN].into_iter().chain(-30..30).chain([i64::MAX]).collect::<Vec<_>>(), bytes),
        _ => {
            let special = [-0.0, 5e-324, 1f64.next_up(), f64::MAX, f64::INFINITY, f64::NEG_INFINITY];
            let mut ends: Vec<_> = (-8..8).map(f64::from).chain(special).collect();
            ends.sort_by(f64::total_cmp);
            run(&ends, bytes);
        }
    }
});
