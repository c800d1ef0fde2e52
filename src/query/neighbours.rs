//! The intervals next to a point.

use super::count::Passed;
use crate::tree::{Detect, Entry, Node, Probe, Side, Tree, first_slots};
use crate::vocabulary::{Cut, Key, Measure, Weight, is_valid};

impl<K: Key, V, W: Weight> Tree<K, V, W> {
    /// Of the intervals wholly above a point, the first in the order of [`iter`](Self::iter), in
    /// O(log n).
    pub fn next_after(&self, point: K) -> Option<Entry<'_, K, V, W>> {
        let (run, slot) = self.select(Side::Lower, self.borders_below(Side::Lower, point)?)?;
        Some(Entry::new(run, slot))
    }

    /// Of the intervals wholly below a point, one that ends last.
    ///
    /// It takes O(log n), plus at worst the cost of listing the intervals that cover the point and
    /// start after the answer does.
    pub fn last_before(&self, point: K) -> Option<Entry<'_, K, V, W>> {
        let end = self.last_cut_among(Side::Upper, self.borders_below(Side::Upper, point)?)?;
        last_ending_at(self.root()?, end)
    }

    fn borders_below(&self, side: Side, point: K) -> Option<usize> {
        is_valid(point).then(|| self.descend(Passed::new(side, Probe::point(point))).borders)
    }
}

impl<K: Measure, V, W: Weight> Tree<K, V, W> {
    /// The first interval that covers a point, or else the closest one, in O(log n). A tie goes to
    /// the lower.
    ///
    /// On [countable](Key::is_countable) keys the distance is to the nearest key that the interval
    /// holds. On floats and times it is to the end, open or closed.
    pub fn nearest(&self, point: K) -> Option<Entry<'_, K, V, W>> {
        if let Some(covering) = self.stab(point).next() {
            return Some(covering);
        }
        let (below, above) = match (self.last_before(point), self.next_after(point)) {
            (Some(below), Some(above)) => (below, above),
            (below, above) => return below.or(above),
        };
        let (mut end, mut start) = (below.interval().to, above.interval().from);
        if K::is_countable() {
            (end, start) = (end.earliest(), start.latest());
        }
        let is_above_closer = match (
            end.key()?.distance_to(point),
            point.distance_to(start.key()?),
        ) {
            (Some(down), Some(up)) => up < down,
            (_, up) => up.is_some(),
        };
        Some(if is_above_closer { above } else { below })
    }
}

/// Of the intervals whose upper cut is `end`, the one that starts last.
///
/// An upper border does not know where its interval starts, so this searches by reach.
fn last_ending_at<'a, K: Key, V, W: Weight>(
    node: Node<'a, K, V, W>,
    end: Cut<K>,
) -> Option<Entry<'a, K, V, W>> {
    let early = Probe::Below(end);
    match node {
        Node::Run(run) => {
            let hits =
                run.ending_beyond(Detect, early) & !run.ending_beyond(Detect, Probe::AtMost(end));
            Some(Entry::new(run, hits.checked_ilog2()? as usize))
        }
        Node::Block(block) => {
            let started = block.edge_at(Detect, early) + 1;
            let edges = block.reaching_beyond(Detect, early) & first_slots(started);
            (0..started)
                .rev()
                .filter(|edge| edges >> edge & 1 == 1)
                .find_map(|edge| last_ending_at(block.child(edge), end))
        }
    }
}
