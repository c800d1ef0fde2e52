//! The difference between two versions, found by skipping the subtrees that they share.

use std::fmt;
use std::iter::{FusedIterator, from_fn};

use crate::tree::keys::AnyKey;
use crate::tree::{Entry, Hits, Node, Tree};
use crate::vocabulary::{Cut, Weight};

/// An interval that only one of two versions holds.
pub enum Change<'a, K: AnyKey, V = (), W = ()> {
    /// Only the new version holds it.
    Added(Entry<'a, K, V, W>),
    /// Only the old version holds it.
    Removed(Entry<'a, K, V, W>),
}

/// What differs between two versions, from [`Tree::changes_since`].
#[must_use = "iterators are lazy"]
pub struct Changes<'a, K: AnyKey, V = (), W: Weight = ()> {
    new: Frontier<'a, K, V, W>,
    old: Frontier<'a, K, V, W>,
    /// The second half of a change in place.
    replacement: Option<Entry<'a, K, V, W>>,
}

impl<K: AnyKey, V, W: Weight> Tree<K, V, W> {
    /// What was added and removed since `old`, in order of lower end. A move is one of each, and so
    /// is a changed weight. It cannot see a changed payload: [`diff`](Self::diff) can.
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
            replacement: None,
        }
    }
}

/// What turns one version into another, from [`Tree::diff`].
#[must_use = "iterators are lazy"]
pub struct Diff<'a, K: AnyKey, V = (), W: Weight = ()> {
    /// A pass for the removals, and one for the additions.
    passes: [Changes<'a, K, V, W>; 2],
}

impl<K: AnyKey, V: PartialEq, W: Weight> Tree<K, V, W> {
    /// The changes that turn `old` into this tree: every removal, and then every addition. So a
    /// mirror that is keyed by payload can apply them in order.
    ///
    /// A changed weight or payload is a removal and an addition. It costs twice what
    /// [`changes_since`](Self::changes_since) does. A payload that is unequal to itself, such as
    /// NaN, may be reported if it lies near an edit.
    ///
    /// ```
    /// use std::collections::HashMap;
    /// use zipseg::{Change, Tree};
    ///
    /// let mut plan = Tree::new();
    /// let review = plan.insert(5..9, "review")?;
    /// let (old, mut mirror) = (plan.clone(), HashMap::from([("review", review.interval())]));
    ///
    /// plan.move_to(review, 1..3)?;
    /// for change in plan.diff(&old) {
    ///     match change {
    ///         Change::Removed(entry) => mirror.remove(entry.value()),
    ///         Change::Added(entry) => mirror.insert(entry.value(), entry.interval()),
    ///     };
    /// }
    /// assert_eq!(mirror["review"].to_string(), "[1, 3)");
    /// # Ok::<(), zipseg::Error>(())
    /// ```
    pub fn diff<'a>(&'a self, old: &'a Self) -> Diff<'a, K, V, W> {
        Diff {
            passes: [(); 2].map(|()| self.changes_since(old)),
        }
    }
}

impl<'a, K: AnyKey, V: PartialEq, W: Weight> Iterator for Diff<'a, K, V, W> {
    type Item = Change<'a, K, V, W>;

    fn next(&mut self) -> Option<Self::Item> {
        let [first, second] = self
            .passes
            .each_mut()
            .map(|pass| from_fn(|| pass.next_by(V::eq)));
        let removals = first.filter(|change| matches!(change, Change::Removed(_)));
        let additions = second.filter(|change| matches!(change, Change::Added(_)));
        removals.chain(additions).next()
    }
}

impl<K: AnyKey, V: PartialEq, W: Weight> FusedIterator for Diff<'_, K, V, W> {}

impl<K: AnyKey, V, W: Weight> fmt::Debug for Diff<'_, K, V, W> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Diff").finish_non_exhaustive()
    }
}

/// What is left of one version: the rest of a run, and then whole subtrees.
struct Frontier<'a, K: AnyKey, V, W: Weight> {
    entry: Option<Entry<'a, K, V, W>>,
    rest: Hits<'a, K, V, W>,
    /// With their heights. The leftmost is on top.
    subtrees: Vec<(Node<'a, K, V, W>, usize)>,
}

impl<'a, K: AnyKey, V, W: Weight> Frontier<'a, K, V, W> {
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
                self.rest = Hits::all(run);
                self.take_entry();
            }
            None => {}
        }
    }

    fn take_entry(&mut self) -> Option<Entry<'a, K, V, W>> {
        std::mem::replace(&mut self.entry, self.rest.next())
    }
}

impl<'a, K: AnyKey, V, W: Weight> Iterator for Changes<'a, K, V, W> {
    type Item = Change<'a, K, V, W>;

    fn next(&mut self) -> Option<Self::Item> {
        self.next_by(|_, _| true)
    }
}

impl<'a, K: AnyKey, V, W: Weight> Changes<'a, K, V, W> {
    fn next_by(&mut self, are_equal: impl Fn(&V, &V) -> bool) -> Option<Change<'a, K, V, W>> {
        let Self {
            new,
            old,
            replacement,
        } = self;
        if let Some(entry) = replacement.take() {
            return Some(Change::Added(entry));
        }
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
                    // Both sides move on together, so that they meet the next shared subtree so.
                    (Some(in_new), Some(in_old))
                        if in_new.lower_border() == in_old.lower_border() =>
                    {
                        new.take_entry();
                        old.take_entry();
                        let is_same = in_new.is(in_old)
                            || in_new.weight() == in_old.weight()
                                && are_equal(in_new.value(), in_old.value());
                        if !is_same {
                            *replacement = Some(in_new);
                            return Some(Change::Removed(in_old));
                        }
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

impl<K: AnyKey, V, W: Weight> FusedIterator for Changes<'_, K, V, W> {}

impl<K: AnyKey, V, W: Weight> fmt::Debug for Changes<'_, K, V, W> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Changes").finish_non_exhaustive()
    }
}

impl<K: AnyKey, V, W> Clone for Change<'_, K, V, W> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<K: AnyKey, V, W> Copy for Change<'_, K, V, W> {}

impl<K: AnyKey, V: fmt::Debug, W: Weight> fmt::Debug for Change<'_, K, V, W> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Added(entry) => f.debug_tuple("Added").field(entry).finish(),
            Self::Removed(entry) => f.debug_tuple("Removed").field(entry).finish(),
        }
    }
}
