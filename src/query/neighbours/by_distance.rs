//! All intervals, the nearest to a point first.

use std::cmp::Ordering;
use std::collections::BinaryHeap;
use std::fmt;
use std::iter::{FusedIterator, Peekable};

use super::nearest::{is_above_closer, last_key};
use crate::query::listing::{Iter, Stab};
use crate::tree::{Detect, Entry, Hits, Node, Probe, Side, Tree};
use crate::vocabulary::{Cut, Interval, Key, Measure, Weight, compare, is_valid};

/// All intervals, the nearest first, from [`Tree::by_distance`].
#[must_use = "iterators are lazy"]
pub struct ByDistance<'a, K: Key, V = (), W: Weight = ()> {
    point: K,
    covering: Stab<'a, K, V, W>,
    /// What is left of those that start by the point, the latest end on top.
    below: BinaryHeap<Lead<'a, K, V, W>>,
    above: Peekable<Iter<'a, K, V, W>>,
}

impl<K: Measure, V, W: Weight> Tree<K, V, W> {
    /// All intervals, the nearest first, so that `take(k)` gives the `k` nearest.
    ///
    /// Those that cover the point come first. Distances are those of [`nearest`](Self::nearest),
    /// and equally distant intervals come in the order of [`iter`](Self::iter). The first `k` take
    /// O((k + 1) log² n) at worst.
    ///
    /// ```
    /// let genes = zipseg::Tree::from_intervals([(0..8, 'a'), (11..15, 'b'), (30..31, 'c')])?;
    /// assert_eq!(String::from_iter(genes.by_distance(10).take(2).map(|it| it.value())), "ba");
    /// # Ok::<(), zipseg::Error>(())
    /// ```
    pub fn by_distance(&self, point: K) -> ByDistance<'_, K, V, W> {
        let root = self.root().filter(|_| is_valid(point));
        let mut above = self.iter();
        above.pass_over(root.map_or(self.len(), |_| {
            self.borders(Side::Lower, Probe::point(point))
        }));
        let lead = |root| Lead {
            end: point,
            position: 0,
            to: Target::Node(root),
        };
        ByDistance {
            point,
            covering: self.stab(point),
            below: root.map(lead).into_iter().collect(),
            above: above.peekable(),
        }
    }
}

/// An interval below the point, or a subtree in which none of those ends later or comes earlier.
struct Lead<'a, K: Key, V, W: Weight> {
    end: K,
    /// In the order of iteration.
    position: usize,
    to: Target<'a, K, V, W>,
}

enum Target<'a, K: Key, V, W: Weight> {
    Node(Node<'a, K, V, W>),
    Entry(Entry<'a, K, V, W>),
}

impl<'a, K: Measure, V, W: Weight> ByDistance<'a, K, V, W> {
    /// Opens subtrees until an interval is on top.
    fn nearest_below(&mut self) -> Option<Entry<'a, K, V, W>> {
        loop {
            let top = self.below.peek()?;
            match (&top.to, top.position) {
                (&Target::Entry(entry), _) => return Some(entry),
                (&Target::Node(node), position) => {
                    self.below.pop();
                    self.open(node, position);
                }
            }
        }
    }

    fn open(&mut self, node: Node<'a, K, V, W>, position: usize) {
        let (point, probe) = (self.point, Probe::point(self.point));
        let mut push = |end: Option<K>, offset, to| {
            let position = position + offset;
            self.below.extend(end.map(|end| Lead { end, position, to }));
        };
        match node {
            Node::Run(run) => {
                let ended = Hits::all(run).without(|run| run.ending_beyond(Detect, probe));
                for (offset, entry) in ended.enumerate() {
                    push(last_key(entry.interval().to), offset, Target::Entry(entry));
                }
            }
            Node::Block(block) => {
                for edge in 0..=block.edge_at(Detect, probe) {
                    let end = match block.reach(edge) {
                        Cut::Start => None,
                        reach if probe.counts(reach) => last_key(reach),
                        _ => Some(point),
                    };
                    let offset = block.annotations().borders(edge, Side::Lower);
                    push(end, offset, Target::Node(block.child(edge)));
                }
            }
        }
    }
}

impl<'a, K: Measure, V, W: Weight> Iterator for ByDistance<'a, K, V, W> {
    type Item = Entry<'a, K, V, W>;

    fn next(&mut self) -> Option<Self::Item> {
        if let Some(covering) = self.covering.next() {
            return Some(covering);
        }
        let (from, to) = (Cut::Before(self.point), Cut::After(self.point));
        let below = self.nearest_below();
        let start = self.above.peek().map(|above| above.interval().from);
        if is_above_closer(
            Interval { from, to },
            below.map(|below| below.interval().to),
            start,
        ) {
            return self.above.next();
        }
        self.below.pop().and(below)
    }
}

impl<K: Measure, V, W: Weight> FusedIterator for ByDistance<'_, K, V, W> {}

impl<K: Key, V, W: Weight> fmt::Debug for ByDistance<'_, K, V, W> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("ByDistance")
            .field("point", &self.point)
            .finish_non_exhaustive()
    }
}

impl<K: Key, V, W: Weight> Ord for Lead<'_, K, V, W> {
    fn cmp(&self, other: &Self) -> Ordering {
        compare(self.end, other.end).then(other.position.cmp(&self.position))
    }
}

impl<K: Key, V, W: Weight> PartialOrd for Lead<'_, K, V, W> {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl<K: Key, V, W: Weight> PartialEq for Lead<'_, K, V, W> {
    fn eq(&self, other: &Self) -> bool {
        self.cmp(other).is_eq()
    }
}

impl<K: Key, V, W: Weight> Eq for Lead<'_, K, V, W> {}
