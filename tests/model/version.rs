//! A tree beside its model. Every edit goes to both, and their results must agree.

use std::collections::{BTreeMap, HashSet};
use std::ops::RangeBounds;

use zipseg::{Change, Error, ErrorKind, Handle, Key, Tree};

use super::oracle::{Ends, Oracle, Refusal};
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
        assert_eq!(self.tree.remove(self.handles[&id]), Some(id));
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

    /// Tries every edit with a handle that this version does not hold.
    pub fn misuse(&mut self, handle: Handle<K>) {
        assert!(self.tree.get(handle).is_none());
        assert_eq!(self.tree.remove(handle), None);
        let error = self.tree.move_to(handle, ends_of::<K>(..)).unwrap_err();
        assert_eq!(error.kind(), ErrorKind::NotFound);
    }

    pub fn compare_changes_since(&self, old: &Self) {
        let (mut added, mut removed) = (HashSet::new(), HashSet::new());
        for change in self.tree.changes_since(&old.tree) {
            let first_time = match change {
                Change::Added(entry) => added.insert((*entry.value(), entry.handle())),
                Change::Removed(entry) => removed.insert((*entry.value(), entry.handle())),
            };
            assert!(first_time, "a change is listed twice");
        }
        assert_eq!(added, self.not_in(old));
        assert_eq!(removed, old.not_in(self));
    }

    fn not_in(&self, other: &Self) -> HashSet<(u32, Handle<K>)> {
        self.handles
            .iter()
            .filter(|&(id, handle)| other.handles.get(id) != Some(handle))
            .map(|(&id, &handle)| (id, handle))
            .collect()
    }

    fn forget(&mut self, id: u32) {
        self.oracle.remove(id).unwrap();
        self.stale.extend(self.handles.remove(&id));
    }
}
