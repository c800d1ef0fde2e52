//! A tree beside its model. Every edit goes to both, and their results must agree.

use std::cmp::Ordering;
use std::collections::{BTreeMap, HashSet};
use std::ops::RangeBounds;

use zipseg::{Change, Error, ErrorKind, Handle, Key, Tree};

use super::oracle::{Ends, Load, Oracle, Refusal};
use super::space::Space;
use super::weights::ModelWeight;

#[derive(Clone)]
pub struct Version<K: Key, W: ModelWeight> {
    /// The value of each interval is its id in the model.
    pub tree: Tree<K, u32, W>,
    pub oracle: Oracle<K>,
    pub handles: BTreeMap<u32, Handle<K>>,
    /// Handles of intervals that were removed or moved.
    pub stale: Vec<Handle<K>>,
    next_id: u32,
}

pub fn ends_of<K: Copy>(range: impl RangeBounds<K>) -> Ends<K> {
    (range.start_bound().cloned(), range.end_bound().cloned())
}

/// The places of so many items in their order. One sort serves all keys, since each is slow to compile.
fn order(len: usize, compare: &dyn Fn(usize, usize) -> Ordering) -> Vec<usize> {
    let mut places = Vec::from_iter(0..len);
    places.sort_by(|&one, &other| compare(one, other));
    places
}

fn refusal_of(error: &Error) -> Refusal {
    match error.kind() {
        ErrorKind::Empty => Refusal::Empty,
        ErrorKind::Inverted => Refusal::Inverted,
        _ => panic!("unexpected error: {error}"),
    }
}

impl<K: Key, W: ModelWeight> Version<K, W> {
    pub fn new(space: &Space<K>, seed: u64) -> Self {
        Self {
            tree: Tree::with_seed(seed),
            oracle: Oracle::new(space.keys.iter().copied()),
            handles: BTreeMap::new(),
            stale: Vec::new(),
            next_id: 0,
        }
    }

    /// Builds in bulk from those of `items` that are intervals.
    pub fn build(space: &Space<K>, seed: u64, items: Vec<(Ends<K>, W)>) -> Self {
        let mut version = Self::new(space, seed);
        version.next_id = items.len() as u32;
        let mut valid = Vec::new();
        for (id, (ends, weight)) in (0..).zip(items) {
            if version.oracle.insert(ends, weight.load(), id).is_ok() {
                valid.push((ends, weight, id));
            }
        }
        version.tree = Tree::from_weighted_with_seed(seed, valid).unwrap();
        for entry in &version.tree {
            version.handles.insert(*entry.value(), entry.handle());
        }
        version
    }

    pub fn insert(&mut self, ends: Ends<K>, weight: W) {
        let id = self.next_id;
        self.next_id += 1;
        let inserted = self.tree.insert_weighted(ends, weight, id);
        let expected = self.oracle.insert(ends, weight.load(), id).err();
        assert_eq!(
            inserted.as_ref().err().map(refusal_of),
            expected,
            "insert {ends:?}"
        );
        self.handles.extend(inserted.map(|handle| (id, handle)));
    }

    pub fn remove(&mut self, id: u32) {
        let removed = match id % 8 {
            0 => {
                let ends = self.handles[&id].interval();
                assert_eq!(self.tree.remove_where(ends, |_| false), None);
                self.tree.remove_where(ends, |&other| other == id)
            }
            _ => self.tree.remove(self.handles[&id]),
        };
        assert_eq!(removed, Some(id));
        self.forget(id);
    }

    pub fn move_to(&mut self, id: u32, ends: Ends<K>) {
        let moved = self.tree.move_to(self.handles[&id], ends);
        let expected = self.oracle.refusal(ends);
        assert_eq!(
            moved.as_ref().err().map(refusal_of),
            expected,
            "move to {ends:?}"
        );
        if let Ok(handle) = moved {
            let item = self.oracle.remove(id).unwrap();
            self.oracle.insert(ends, item.load, id).unwrap();
            self.stale.extend(self.handles.insert(id, handle));
        }
    }

    pub fn remove_overlapping(&mut self, range: Ends<K>) {
        let hits = self.oracle.overlapping(self.oracle.span(&range));
        let ids: Vec<u32> = hits.map(|item| item.id).collect();
        assert_eq!(self.tree.remove_overlapping(range), ids.len(), "{range:?}");
        ids.into_iter().for_each(|id| self.forget(id));
    }

    pub fn retain(&mut self, keep: &dyn Fn(u32) -> bool) {
        let ids: Vec<u32> = self.oracle.items().iter().map(|item| item.id).collect();
        let mut asked = Vec::new();
        self.tree.retain(|entry| {
            asked.push(*entry.value());
            keep(*entry.value())
        });
        assert_eq!(asked, ids, "retain asks about each entry once, in order");
        for id in ids.into_iter().rev().filter(|&id| !keep(id)) {
            self.forget(id);
        }
    }

    pub fn set_weight(&mut self, id: u32, weight: W) {
        let old = self.tree.set_weight(self.handles[&id], weight).unwrap();
        assert_eq!(old.load(), self.oracle.set_load(id, weight.load()));
    }

    pub fn remove_before(&mut self, key: usize) {
        let below = self
            .oracle
            .items()
            .iter()
            .filter(|item| item.span.end <= key);
        let ids: Vec<u32> = below.map(|item| item.id).collect();
        assert_eq!(self.tree.remove_before(self.oracle.keys()[key]), ids.len());
        ids.into_iter().for_each(|id| self.forget(id));
    }

    /// Adds those of `items` that are intervals, after a try with all of them.
    pub fn try_extend(&mut self, mut items: Vec<(Ends<K>, W)>) {
        let numbered = |items: &[(Ends<K>, W)], first: u32| {
            Vec::from_iter(
                items
                    .iter()
                    .zip(first..)
                    .map(|(&(ends, weight), id)| (ends, weight, id)),
            )
        };
        let is_bad = |&(ends, _): &(Ends<K>, W)| self.oracle.refusal(ends).is_some();
        if let Some(bad) = items.iter().position(is_bad) {
            let error = self.tree.try_extend(numbered(&items, 0)).unwrap_err();
            assert_eq!(error.index(), Some(bad));
        }
        items.retain(|item| !is_bad(item));
        let items = numbered(&items, self.next_id);
        self.next_id += items.len() as u32;
        let handles = self.tree.try_extend(items.clone()).unwrap();
        assert_eq!(handles.len(), items.len());
        for ((ends, weight, id), handle) in items.into_iter().zip(handles) {
            self.oracle.insert(ends, weight.load(), id).unwrap();
            self.handles.insert(id, handle);
        }
    }

    /// The parts come with the id of their whole, and get their own by `get_mut`.
    pub fn cut_out(&mut self, range: Ends<K>) {
        let cut = self.oracle.span(&range);
        let met: Vec<_> = self.oracle.overlapping(cut.clone()).cloned().collect();
        assert_eq!(self.tree.cut_out(range), met.len(), "cut out {range:?}");
        met.iter().for_each(|item| self.forget(item.id));

        let parts = met.iter().flat_map(|item| {
            [(item.span.start, cut.start), (cut.end, item.span.end)]
                .map(|it| (item.id, it, item.load))
        });
        let expected: HashSet<_> = parts.filter(|(_, (start, end), _)| start < end).collect();
        let new = self
            .tree
            .iter()
            .filter(|it| !self.handles.contains_key(it.value()));
        let new: Vec<_> = new.map(|it| (it.handle(), it.weight().load())).collect();
        assert_eq!(new.len(), expected.len());
        for (handle, load) in new {
            let (ends, id) = (ends_of(handle.interval()), self.next_id);
            let whole = std::mem::replace(self.tree.get_mut(handle).unwrap(), id);
            let span = self.oracle.span(&ends);
            assert!(expected.contains(&(whole, (span.start, span.end), load)));
            self.oracle.insert(ends, load, id).unwrap();
            self.handles.insert(id, handle);
            self.next_id += 1;
        }
    }

    /// Tries every edit with a handle that this version does not hold.
    pub fn misuse(&mut self, handle: Handle<K>) {
        assert!(self.tree.get(handle).is_none());
        assert_eq!(self.tree.remove(handle), None);
        let error = self.tree.move_to(handle, ends_of::<K>(..)).unwrap_err();
        assert_eq!(error.kind(), ErrorKind::NotFound);
        assert_eq!(self.tree.get_mut(handle), None);
        let weight = W::random(&mut fastrand::Rng::with_seed(0));
        let error = self.tree.set_weight(handle, weight).unwrap_err();
        assert_eq!(error.kind(), ErrorKind::NotFound);
    }

    pub fn compare_changes_since(&self, old: &Self) {
        let describe = |change: Change<'_, K, u32, W>| {
            let (Change::Added(entry) | Change::Removed(entry)) = change;
            let is_added = matches!(change, Change::Added(_));
            (
                is_added,
                (entry.handle(), *entry.value(), entry.weight().load()),
            )
        };
        let (now, before) = (self.contents(), old.contents());
        let mut expected = Vec::new();
        for (is_added, own, other) in [(false, &before, &now), (true, &now, &before)] {
            let is_new = |item: &&_| other.binary_search(item).is_err();
            expected.extend(own.iter().filter(is_new).map(|&item| (is_added, item)));
        }
        assert_eq!(
            Vec::from_iter(self.tree.diff(&old.tree).map(describe)),
            expected
        );

        let places = order(expected.len(), &|one, other| {
            expected[one].1.0.cmp(&expected[other].1.0)
        });
        let expected = Vec::from_iter(places.into_iter().map(|place| expected[place]));
        let changes = self.tree.changes_since(&old.tree);
        assert_eq!(Vec::from_iter(changes.map(describe)), expected);
    }

    /// By handle.
    fn contents(&self) -> Vec<(Handle<K>, u32, Load)> {
        let items = self.oracle.items().iter();
        let all = Vec::from_iter(items.map(|item| (self.handles[&item.id], item.id, item.load)));
        let places = order(all.len(), &|one, other| all[one].0.cmp(&all[other].0));
        places.into_iter().map(|place| all[place]).collect()
    }

    fn forget(&mut self, id: u32) {
        self.oracle.remove(id).unwrap();
        self.stale.extend(self.handles.remove(&id));
    }
}
