//! The shortages of one block, in columns that a search passes without a branch.

use crate::tree::capacity::WIDTH;
use crate::tree::column::lanes::with_lanes;
use crate::vocabulary::{Cut, Interval, Key, Limit, LimitOf, Tally, Weight};

/// No room within `limit` is as long as `length`.
#[derive(Clone, Debug)]
pub(crate) struct Shortage<W: Weight> {
    pub(crate) limit: LimitOf<W>,
    /// A number that rises with the length, whose own type threads may be unable to share.
    pub(crate) length: i64,
}

impl<W: Weight> Shortage<W> {
    /// A length that no search asks for.
    pub(crate) const UNKNOWN: i64 = i64::MAX;

    /// What holds where there is no key at all.
    #[inline]
    pub(crate) fn total() -> Self {
        Self {
            limit: Limit::none(),
            length: 0,
        }
    }

    /// Keeps what is true of both.
    #[inline]
    pub(crate) fn include(&mut self, other: &Self) {
        self.limit.lower_to(&other.limit);
        self.length = self.length.max(other.length);
    }
}

/// The oldest row comes first.
pub(super) struct Table<K, W: Weight> {
    /// Where the partial rows hold.
    range: Interval<K>,
    limits: Vec<LimitOf<W>>,
    lengths: Vec<i64>,
    /// The edges of which each is known, in the high half if it is partial. With none, it is dead.
    edges: Vec<u64>,
    /// The edges whose loads each rests on.
    grounds: Vec<u32>,
}

const WHOLE: u64 = u32::MAX as u64;

#[cfg_attr(not(debug_build), inline(always))]
fn either_half(edges: u64) -> u32 {
    (edges | edges >> WIDTH) as u32
}

#[cfg_attr(not(debug_build), inline(always))]
fn only_if(holds: bool, edges: u64) -> u64 {
    edges & u64::from(holds).wrapping_neg()
}

impl<K: Key, W: Weight> Table<K, W> {
    pub(super) const ROW_BYTES: usize = size_of::<LimitOf<W>>() + 20;

    pub(super) fn new() -> Self {
        Self::with_capacity(Interval::ALL, 0)
    }

    fn with_capacity(range: Interval<K>, rows: usize) -> Self {
        Self {
            range,
            limits: Vec::with_capacity(rows),
            lengths: Vec::with_capacity(rows),
            edges: Vec::with_capacity(rows),
            grounds: Vec::with_capacity(rows),
        }
    }

    /// The halves of `edges` that hold in a range.
    #[cfg_attr(not(debug_build), inline(always))]
    fn halves_for(&self, range: Interval<K>) -> u64 {
        WHOLE
            | only_if(
                self.range.from <= range.from && range.to <= self.range.to,
                !WHOLE,
            )
    }

    /// For each row, the edges that it shows to lack what is wanted.
    #[cfg_attr(not(debug_build), inline(always))]
    fn showing(
        &self,
        wanted: &Shortage<W>,
    ) -> impl DoubleEndedIterator<Item = u64> + ExactSizeIterator {
        let rows = self.limits.iter().zip(&self.lengths).zip(&self.edges);
        rows.map(|((limit, &length), &edges)| {
            only_if(
                limit.is_at_least(&wanted.limit) & (length <= wanted.length),
                edges,
            )
        })
    }

    #[inline]
    pub(super) fn edges_without(&self, wanted: &Shortage<W>, range: Interval<K>) -> u32 {
        let edges = with_lanes!(_ => {
            let mut all = 0;
            for edges in self.showing(wanted) {
                all |= edges;
            }
            all
        });
        either_half(edges & self.halves_for(range))
    }

    /// Takes the newest row that is known of each of the edges into `all`.
    #[inline(never)]
    pub(super) fn summarise(
        &self,
        mut among: u32,
        wanted: &Shortage<W>,
        range: Interval<K>,
        all: &mut Shortage<W>,
    ) -> Option<()> {
        let halves = self.halves_for(range);
        let rows = self.limits.iter().zip(&self.lengths);
        for (edges, (limit, &length)) in self.showing(wanted).zip(rows).rev() {
            let shown = either_half(edges & halves) & among;
            if shown != 0 {
                all.limit.lower_to(limit);
                all.length = all.length.max(length);
                among ^= shown;
                if among == 0 {
                    return Some(());
                }
            }
        }
        None
    }

    /// Adds a row, and takes its edge from those that it outdoes.
    #[inline]
    pub(super) fn add(
        &mut self,
        edge: usize,
        grounds: u32,
        shortage: &Shortage<W>,
        range: Option<Interval<K>>,
        most: usize,
    ) {
        let (mut own, mut outdone, mut kept) = (1 << edge, (1 << WIDTH | 1) << edge, !0);
        if let Some(range) = range {
            (own, outdone, kept) = (own << WIDTH, own << WIDTH, self.halves_for(range));
            self.range = range;
        }
        with_lanes!(_ => {
            let rows = self.limits.iter().zip(&self.lengths);
            for ((limit, &length), edges) in rows.zip(&mut self.edges) {
                let is_outdone = shortage.limit.is_at_least(limit) & (shortage.length <= length);
                *edges &= kept & !only_if(is_outdone, outdone);
            }
        });
        if self.edges.len() == self.edges.capacity() {
            self.make_room(most);
        }
        self.limits.push(shortage.limit.clone());
        self.lengths.push(shortage.length);
        self.edges.push(own);
        self.grounds.push(grounds);
    }

    /// Drops the dead rows, and the oldest if that leaves too many.
    #[inline(never)]
    pub(super) fn make_room(&mut self, most: usize) {
        let live = self.edges.iter().filter(|&&edges| edges != 0).count();
        let kept = live.min(most - most.div_ceil(8));
        let mut table = Self::with_capacity(self.range, most.min(kept + kept / 4 + 16));
        let rows = (0..self.edges.len()).filter(|&row| self.edges[row] != 0);
        for row in rows.skip(live - kept) {
            table.limits.push(self.limits[row].clone());
            table.lengths.push(self.lengths[row]);
            table.edges.push(self.edges[row]);
            table.grounds.push(self.grounds[row]);
        }
        *self = table;
    }

    pub(super) fn leave_behind(&mut self, past: Cut<K>) {
        self.range.from = self.range.from.max(past);
    }

    /// A wall that has lost weight is still one under a limit that is lower by as much.
    pub(super) fn lighten(&mut self, changed: u32, end: Cut<K>, sum: &W::Tally) {
        if end <= self.range.from {
            // The partial rows stay true, and searches have moved on from the others.
            let rows = self.edges.iter_mut().zip(&self.grounds);
            return with_lanes!(_ => for (edges, grounds) in rows {
                *edges &= !only_if(grounds & changed != 0, WHOLE);
            });
        }
        let mut loss = W::Tally::zero();
        loss.lower_to(sum);
        for (limit, grounds) in self.limits.iter_mut().zip(&self.grounds) {
            if grounds & changed != 0 {
                *limit = limit.plus(&loss);
            }
        }
    }

    /// Counts the limits from a base that is higher by so much.
    pub(super) fn rebase(&mut self, sum: &W::Tally) {
        self.limits.iter_mut().for_each(|it| *it = it.minus(sum));
    }

    pub(super) fn forget(&mut self, edge: usize) {
        let rows = self.edges.iter_mut().zip(&self.grounds);
        rows.for_each(|(edges, grounds)| *edges = only_if(grounds >> edge & 1 == 0, *edges));
    }

    pub(super) fn renumber(&mut self, edges: impl Fn(u32) -> u32, grounds: impl Fn(u32) -> u32) {
        let half = |half: u64| u64::from(edges(half as u32));
        (self.edges.iter_mut()).for_each(|it| *it = half(*it >> WIDTH) << WIDTH | half(*it));
        self.grounds.iter_mut().for_each(|it| *it = grounds(*it));
    }
}

/// A copy has as much room for more rows.
impl<K: Key, W: Weight> Clone for Table<K, W> {
    fn clone(&self) -> Self {
        let mut table = Self::with_capacity(self.range, self.edges.capacity());
        table.limits.extend_from_slice(&self.limits);
        table.lengths.extend_from_slice(&self.lengths);
        table.edges.extend_from_slice(&self.edges);
        table.grounds.extend_from_slice(&self.grounds);
        table
    }
}
