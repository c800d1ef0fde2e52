//! Edits that remove whatever a query finds.

use std::ops::RangeBounds;

use crate::tree::{Entry, Handle, Tree};
use crate::vocabulary::{Key, Weight};

impl<K: Key, V: Clone, W: Weight> Tree<K, V, W> {
    /// Removes the `k` intervals for which `keep` is false, in O(n + k log n).
    ///
    /// It asks once for each, in order, before it removes any. The others keep their handles.
    pub fn retain(&mut self, mut keep: impl FnMut(Entry<'_, K, V, W>) -> bool) {
        self.remove_all(
            self.iter()
                .filter(|&entry| !keep(entry))
                .map(|entry| entry.handle())
                .collect(),
        );
    }

    /// Removes the `k` intervals that share a key with the range, in O((k + 1) log n). Returns `k`.
    pub fn remove_overlapping(&mut self, range: impl RangeBounds<K>) -> usize {
        self.remove_all(
            self.overlapping(range)
                .map(|entry| entry.handle())
                .collect(),
        )
    }

    fn remove_all(&mut self, handles: Vec<Handle<K>>) -> usize {
        handles
            .into_iter()
            .filter_map(|handle| self.remove(handle))
            .count()
    }
}
