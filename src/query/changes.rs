//! The difference between two versions, found by skipping the subtrees that they share.

use std::fmt;
use std::iter::FusedIterator;

use crate::tree::{Entry, Hits, Node, Side, Tree, first_slots};
use crate::vocabulary::{Cut, Key, Weight};

/// An interval that only one of two versions holds.
pub enum Change<'a, K, V = (), W = ()> {
    /// Only the new version holds it.
    Added(Entry<'a, K, V, W>),
    /// Only the old version holds it.
    Removed(Entry<'a, K, V, W>),
}

/// What differs between two versions, from [`Tree::changes_since`].
#[must_use = "iterators are lazy"]
pub struct Changes<'a, K, V = (), W: Weight = ()> {
    new: Frontier<'a, K, V, W>,
    old: Frontier<'a, K, V, W>,
}

impl<K: Key, V, W: Weight> Tree<K, V, W> {
    /// What was added and removed since `old`, in order of lower end. A move is one of each.
    ///
    /// Between versions that are `k` edits apart it takes O(k log n). Intervals count as the same
    /// if their handles do, so trees that were built apart have none in common.
    ///
    /// ```
    /// use zipseg::{Change, Tree};
    ///
    /// let old = Tree::from_intervals([(0..5, "stays")])?;
    /// let mut new = old.clone();
    /// new.insert(3..8, "joins")?;
    /// let changes: Vec<_> = new.changes_since(&old).collect();
    /// assert!(matches!(changes[..], [Change::Added(entry)] if *entry.value() == "joins"));
    /// # Ok::<(), zipseg::Error>(())
    /// ```
    pub fn changes_since<'a>(&'a self, old: &'a Self) -> Changes<'a, K, V, W> {
        Changes {
            new: Frontier::new(self),
            old: Frontier::new(old),
        }
    }
}

/// What is left of one version: the rest of a run, and then whole subtrees.
struct Frontier<'a, K, V, W: Weight> {
    entry: Option<Entry<'a, K, V, W>>,
    rest: Hits<'a, K, V, W>,
    /// With their heights. The leftmost is on top.
    subtrees: Vec<(Node<'a, K, V, W>, usize)>,
}

impl<'a, K: Key, V, W: Weight> Frontier<'a, K, V, W> {
    fn new(tree: &'a Tree<K, V, W>) -> Self {
        let root = tree.root().map(|root| (root, root.height()));
        Self {
            entry: None,
            rest: Hits::NONE,
            subtrees: root.into_iter().collect(),
        }
    }

    /// The subtree that comes next, unless an entry does.
    fn subtree(&self) -> Option<(Node<'a, K, V, W>, usize)> {
        self.subtrees
            .last()
            .copied()
            .filter(|_| self.entry.is_none())
    }

    fn open_subtree(&mut self) {
        match self.subtrees.pop() {
            Some((Node::Block(block), height)) => {
                // Long intervals leave whole subtrees with upper borders alone.
                let with_entries = (0..block.len()).filter(|&edge| block.reach(edge) != Cut::Start);
                let children = with_entries
                    .rev()
                    .map(|edge| (block.child(edge), height - 1));
                self.subtrees.extend(children);
            }
            Some((Node::Run(run), _)) => {
                self.rest = Hits::new(run, first_slots(run.len(Side::Lower)));
                self.take_entry();
            }
            None => {}
        }
    }

    fn take_entry(&mut self) -> Option<Entry<'a, K, V, W>> {
        std::mem::replace(&mut self.entry, self.rest.next())
    }
}

impl<'a, K: Key, V, W: Weight> Iterator for Changes<'a, K, V, W> {
    type Item = Change<'a, K, V, W>;

    fn next(&mut self) -> Option<Self::Item> {
        let Self { new, old } = self;
        loop {
            match (new.subtree(), old.subtree()) {
                (Some((in_new, _)), Some((in_old, _))) if in_new.is(in_old) => {
                    new.subtrees.pop();
                    old.subtrees.pop();
                }
                // The shorter one may yet turn up inside the taller.
                (Some((_, new_height)), Some((_, old_height))) if new_height < old_height => {
                    old.open_subtree()
                }
                (Some(_), _) => new.open_subtree(),
                (None, Some(_)) => old.open_subtree(),
                (None, None) => match (new.entry, old.entry) {
                    (Some(in_new), Some(in_old))
                        if in_new.lower_border() == in_old.lower_border() =>
                    {
                        new.take_entry();
                        old.take_entry();
                    }
                    (Some(in_new), in_old)
                        if in_old.is_none_or(|it| in_new.lower_border() < it.lower_border()) =>
                    {
                        return new.take_entry().map(Change::Added);
                    }
                    _ => return old.take_entry().map(Change::Removed),
                },
            }
        }
    }
}

impl<K: Key, V, W: Weight> FusedIterator for Changes<'_, K, V, W> {}

impl<K, V, W: Weight> fmt::Debug for Changes<'_, K, V, W> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Changes").finish_non_exhaustive()
    }
}

impl<K, V, W> Clone for Change<'_, K, V, W> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<K, V, W> Copy for Change<'_, K, V, W> {}

impl<K: Key, V: fmt::Debug, W: Weight> fmt::Debug for Change<'_, K, V, W> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Added(entry) => f.debug_tuple("Added").field(entry).finish(),
            Self::Removed(entry) => f.debug_tuple("Removed").field(entry).finish(),
        }
    }
}
