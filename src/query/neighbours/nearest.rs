//! The intervals next to a point or a range.

use std::ops::RangeBounds;

use crate::tree::keys::{AnyKey, At, Convert, Lent, Ref};
use crate::tree::{Detect, Entry, Node, Probe, RunView, Side, Tree, first_slots, with_lanes};
use crate::vocabulary::{Cut, Interval, Key, Measure, Weight, is_valid};

impl<K: AnyKey, V, W: Weight> Tree<K, V, W> {
    /// Of the intervals wholly above a point, the first in the order of [`iter`](Self::iter), in
    /// O(log n).
    pub fn next_after<'q>(&self, point: Ref<'q, K>) -> Option<Entry<'_, K, V, W>> {
        let point = K::point(point);
        is_valid(point).then(|| self.first_beyond(Probe::point(point)))?
    }

    /// Of the intervals wholly below a point that end last, the first in the order of
    /// [`iter`](Self::iter).
    ///
    /// It takes O(log n), plus at worst the cost of listing the intervals that cover the point.
    pub fn last_before<'q>(&self, point: Ref<'q, K>) -> Option<Entry<'_, K, V, W>> {
        let point = K::point(point);
        let end = is_valid(point).then(|| self.last_end(Probe::point(point)))??;
        let ends = [Probe::Below(end.earliest_exactly()), Probe::AtMost(end)];
        // One alone is sooner found from the right, past fewer of those that cover the point.
        let is_alone = self.borders(Side::Upper, ends[1]) == self.borders(Side::Upper, ends[0]) + 1;
        ending_between(self.root()?, ends, is_alone)
    }

    fn first_beyond(&self, probe: Probe<impl At<K>>) -> Option<Entry<'_, K, V, W>> {
        match self.place_of(Side::Lower, probe)? {
            (run, slot) if slot < run.len(Side::Lower) => Some(Entry::new(run, slot)),
            _ => self.entry_at(self.borders(Side::Lower, probe)),
        }
    }

    /// The last upper cut that the probe counts.
    fn last_end(&self, probe: Probe<impl At<K>>) -> Option<Cut<Lent<'_, K>>> {
        match self.place_of(Side::Upper, probe)? {
            (run, passed @ 1..) => Some(run.border(Side::Upper, passed - 1).cut),
            _ => self.last_cut_among(Side::Upper, self.borders(Side::Upper, probe)),
        }
    }

    /// The run on a probe's path, and how many of its borders of a side the probe counts. That run
    /// mostly has the neighbour too.
    fn place_of(
        &self,
        side: Side,
        probe: Probe<impl At<K>>,
    ) -> Option<(RunView<'_, K, V, W>, usize)> {
        let mut node = self.root()?;
        with_lanes!(lanes => loop {
            match node {
                Node::Run(run) => return Some((run, run.count(lanes, side, probe))),
                Node::Block(block) => node = block.child(block.edge_at(lanes, probe)),
            }
        })
    }
}

impl<K: Measure, V, W: Weight> Tree<K, V, W> {
    /// The first interval that covers a point, or else the closest one, in O(log n). A tie goes to
    /// the first in the order of [`iter`](Self::iter).
    ///
    /// On [countable](Key::is_countable) keys the distance is to the nearest key that the interval
    /// holds. On floats and times it is to the end, open or closed.
    pub fn nearest(&self, point: K) -> Option<Entry<'_, K, V, W>> {
        let covering = self.stab(point).next();
        covering.or_else(|| self.closest_outside(K::asked(&(point..=point))?))
    }

    /// The first interval that shares a key with the range, or else the closest one, as
    /// [`nearest`](Self::nearest) measures it and at its cost. A tie goes to the first.
    pub fn nearest_to(&self, range: impl RangeBounds<K>) -> Option<Entry<'_, K, V, W>> {
        let range = K::asked(&range)?;
        (self.overlapping(range).next()).or_else(|| self.closest_outside(range))
    }

    fn closest_outside(&self, range: Interval<K>) -> Option<Entry<'_, K, V, W>> {
        let Interval { from, to } = range.tightened();
        let below = self.last_end(Probe::AtMost(from));
        let above = self.first_beyond(Probe::below(to));
        if is_above_closer(range, below, above.map(|above| above.interval().from)) {
            above
        } else {
            let (last, end) = (last_key(below?)?, below?);
            let earliest = if K::is_countable() {
                Cut::After(last)
            } else {
                Cut::Before(last)
            };
            ending_between(
                self.root()?,
                [Probe::Below(earliest), Probe::AtMost(end)],
                false,
            )
        }
    }
}

/// The key from which the distance to a lower end is measured.
pub(super) fn first_key<K: Key>(from: Cut<K>) -> Option<K> {
    if K::is_countable() {
        from.latest()
    } else {
        from
    }
    .key()
}

/// The same for an upper end.
pub(super) fn last_key<K: Key>(to: Cut<K>) -> Option<K> {
    if K::is_countable() { to.earliest() } else { to }.key()
}

/// Whether a start above a range is closer to it than an end below.
pub(super) fn is_above_closer<K: Measure>(
    range: Interval<K>,
    below: Option<Cut<K>>,
    above: Option<Cut<K>>,
) -> bool {
    let (Some(below), Some(above)) = (below, above) else {
        return below.is_none();
    };
    let gap = |end: Cut<K>, start: Cut<K>| last_key(end)?.distance_to(first_key(start)?);
    match (gap(below, range.from), gap(range.to, above)) {
        (Some(down), Some(up)) => up < down,
        (_, up) => up.is_some(),
    }
}

/// The first or the last of the intervals whose upper cuts only the second probe counts.
///
/// An upper border does not know where its interval starts, so this searches by reach.
fn ending_between<'a, K: AnyKey, V, W: Weight>(
    node: Node<'a, K, V, W>,
    [too_early, early_enough]: [Probe<impl At<K>>; 2],
    from_the_right: bool,
) -> Option<Entry<'a, K, V, W>> {
    let mut slots = match node {
        Node::Run(run) => {
            run.ending_beyond(Detect, too_early) & !run.ending_beyond(Detect, early_enough)
        }
        Node::Block(block) => {
            block.reaching_beyond(Detect, too_early)
                & first_slots(block.edge_at(Detect, early_enough) + 1)
        }
    };
    while let Some(last) = slots.checked_ilog2() {
        let slot = if from_the_right {
            last
        } else {
            slots.trailing_zeros()
        } as usize;
        let found = match node {
            Node::Run(run) => Some(Entry::new(run, slot)),
            Node::Block(block) => {
                ending_between(block.child(slot), [too_early, early_enough], from_the_right)
            }
        };
        if found.is_some() {
            return found;
        }
        slots ^= 1 << slot;
    }
    None
}
