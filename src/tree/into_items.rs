//! Takes a tree apart.

use std::iter::{FusedIterator, Zip};
use std::{fmt, vec};

use super::collection::Tree;
use super::node::{Child, Hits, Node, NodeMut};
use crate::tree::keys::{AnyKey, Convert};
use crate::vocabulary::{Interval, Weight};

/// The intervals, weights and payloads of a tree, from [`Tree::into_items`].
#[must_use = "iterators are lazy"]
pub struct IntoItems<K: AnyKey, V = (), W: Weight = ()> {
    run: RunItems<K, V, W>,
    /// The leftmost is on top.
    subtrees: Vec<Child<K, V, W>>,
    remaining: usize,
}

type RunItems<K, V, W> = Zip<vec::IntoIter<(Interval<K>, W)>, vec::IntoIter<V>>;

impl<K: AnyKey, V: Clone, W: Weight> Tree<K, V, W> {
    /// Consumes the tree, and gives `(interval, weight, payload)` in the order of
    /// [`iter`](Self::iter). Payloads are moved, but for those that another version shares.
    pub fn into_items(mut self) -> IntoItems<K, V, W> {
        IntoItems::below(self.root.take(), self.len())
    }
}

impl<K: AnyKey, V, W: Weight> IntoItems<K, V, W> {
    pub(crate) fn below(root: Option<Child<K, V, W>>, len: usize) -> Self {
        Self {
            run: Vec::new().into_iter().zip(Vec::new()),
            subtrees: root.into_iter().collect(),
            remaining: len,
        }
    }
}

impl<K: AnyKey, V: Clone, W: Weight> Iterator for IntoItems<K, V, W> {
    type Item = (Interval<K>, W, V);

    fn next(&mut self) -> Option<Self::Item> {
        loop {
            if let Some(((interval, weight), value)) = self.run.next() {
                self.remaining -= 1;
                return Some((interval, weight, value));
            }
            let mut node = self.subtrees.pop()?;
            let entries = match node.view() {
                Node::Run(run) => Hits::all(run),
                Node::Block(block) => {
                    let edges = (0..block.len()).rev();
                    self.subtrees
                        .extend(edges.map(|edge| block.clone_child(edge)));
                    continue;
                }
            };
            let plain =
                Vec::from_iter(entries.clone().map(|it| (K::owned(it.ends()), it.weight())));
            let values = if node.is_shared() {
                entries.map(|entry| entry.value().clone()).collect()
            } else if let NodeMut::Run(run) = node.unshared() {
                run.take_values()
            } else {
                unreachable!("it was a run a moment ago")
            };
            self.run = plain.into_iter().zip(values);
        }
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        (self.remaining, Some(self.remaining))
    }
}

impl<K: AnyKey, V: Clone, W: Weight> ExactSizeIterator for IntoItems<K, V, W> {}

impl<K: AnyKey, V: Clone, W: Weight> FusedIterator for IntoItems<K, V, W> {}

impl<K: AnyKey, V, W: Weight> fmt::Debug for IntoItems<K, V, W> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("IntoItems")
            .field("remaining", &self.remaining)
            .finish_non_exhaustive()
    }
}
