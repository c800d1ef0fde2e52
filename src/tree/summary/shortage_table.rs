//! The shortages of one block, in columns that a search passes without a branch.

use crate::tree::capacity::WIDTH;
use crate::tree::column::lanes::with_lanes;
use crate::vocabulary::{Cut, Interval, Limit, LimitOf, Point, Tally, Weight};

/// No room within `limit` is as long as `length`.
#[derive(Clone, Debug)]
pub(crate) struct Shortage<W: Weight> {
    pub(crate) limit: LimitOf<W>,
    /// A number that rises with the length, whose own type threads may be unable to share.
    pub(crate) length: u128,
}

impl<W: Weight> Shortage<W> {
    /// A length that no search asks for.
    pub(crate) const UNKNOWN: u128 = u128::MAX;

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
pub(super) struct ShortageTable<K, W: Weight> {
    /// Where the partial rows hold.
    range: Interval<K>,
    limits: Vec<LimitOf<W>>,
    lengths: Lengths,
    /// The edges of which each is known, in the high half if it is partial. With none, it is dead.
    edges: Vec<u64>,
    /// The edges whose loads each rests on.
    grounds: Vec<u32>,
    /// How many rows it may have, and how many more its limits count as for what they hold on the heap.
    most: usize,
    surcharge: usize,
}

/// Nearly all tables need only 63 bits, which vectors compare.
#[derive(Clone)]
enum Lengths {
    Short(Vec<i64>),
    Long(Vec<u128>),
}

/// Runs an expression on the column, with a length in the column's type.
macro_rules! with_lengths {
    ($column:expr, $length:expr, |$lengths:ident, $own:ident| $body:expr) => {
        match $column {
            Lengths::Short($lengths) => {
                let $own = i64::try_from($length).unwrap_or(i64::MAX);
                with_lanes!(_ => $body)
            }
            Lengths::Long($lengths) => {
                let $own = $length;
                $body
            }
        }
    };
}

impl Lengths {
    #[inline]
    fn get(&self, row: usize) -> u128 {
        match self {
            Self::Short(lengths) => lengths[row].cast_unsigned().into(),
            Self::Long(lengths) => lengths[row],
        }
    }

    #[inline]
    fn push(&mut self, length: u128) {
        match self {
            Self::Short(lengths) if length < i64::MAX as u128 => lengths.push(length as i64),
            Self::Short(lengths) => {
                let rows = 0..lengths.len();
                *self = Self::Long(rows.map(|row| self.get(row)).chain([length]).collect());
            }
            Self::Long(lengths) => lengths.push(length),
        }
    }
}

const WHOLE: u64 = u32::MAX as u64;

#[inline]
fn either_half(edges: u64) -> u32 {
    (edges | edges >> WIDTH) as u32
}

#[inline]
fn only_if(holds: bool, edges: u64) -> u64 {
    edges & u64::from(holds).wrapping_neg()
}

impl<K: Point, W: Weight> ShortageTable<K, W> {
    pub(super) const ROW_BYTES: usize = size_of::<LimitOf<W>>() + 20;

    pub(super) fn new() -> Self {
        Self::with_capacity(Interval::ALL, 0)
    }

    fn with_capacity(range: Interval<K>, rows: usize) -> Self {
        Self {
            range,
            limits: Vec::with_capacity(rows),
            lengths: Lengths::Short(Vec::with_capacity(rows)),
            edges: Vec::with_capacity(rows),
            grounds: Vec::with_capacity(rows),
            most: usize::MAX,
            surcharge: 0,
        }
    }

    /// The halves of `edges` that hold in a range.
    #[inline]
    fn halves_for(&self, range: Interval<K>) -> u64 {
        WHOLE
            | only_if(
                self.range.from <= range.from && range.to <= self.range.to,
                !WHOLE,
            )
    }

    #[inline]
    pub(super) fn len(&self) -> usize {
        self.edges.len()
    }

    #[inline]
    pub(super) fn edges_without(&self, wanted: &Shortage<W>, range: Interval<K>) -> u32 {
        let edges = with_lengths!(&self.lengths, wanted.length, |lengths, longest| {
            let mut all = 0;
            for ((limit, &length), &edges) in self.limits.iter().zip(lengths).zip(&self.edges) {
                all |= only_if(
                    limit.is_at_least(&wanted.limit) & (length <= longest),
                    edges,
                );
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
        for (row, (limit, edges)) in self.limits.iter().zip(&self.edges).enumerate().rev() {
            let shown = either_half(edges & halves) & among;
            if shown != 0
                && self.lengths.get(row) <= wanted.length
                && limit.is_at_least(&wanted.limit)
            {
                all.limit.lower_to(limit);
                all.length = all.length.max(self.lengths.get(row));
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
        with_lengths!(&self.lengths, shortage.length, |lengths, shortest| {
            let rows = self.limits.iter().zip(lengths);
            for ((limit, &length), edges) in rows.zip(&mut self.edges) {
                let is_outdone = shortage.limit.is_at_least(limit) & (shortest <= length);
                *edges &= kept & !only_if(is_outdone, outdone);
            }
        });
        self.most = most;
        if self.len() == self.edges.capacity() || self.len() + self.surcharge >= most {
            self.make_room();
        }
        self.push(shortage.limit.clone(), shortage.length, own, grounds);
    }

    #[inline]
    fn push(&mut self, limit: LimitOf<W>, length: u128, edges: u64, grounds: u32) {
        self.surcharge += Self::surcharge_for(&limit);
        self.limits.push(limit);
        self.lengths.push(length);
        self.edges.push(edges);
        self.grounds.push(grounds);
    }

    #[inline]
    fn surcharge_for(limit: &LimitOf<W>) -> usize {
        limit.heap_bytes().div_ceil(Self::ROW_BYTES)
    }

    /// Drops the dead rows, and the oldest if that leaves too many.
    #[inline(never)]
    pub(super) fn make_room(&mut self) {
        let (mut room, mut kept) = (self.most - self.most.div_ceil(8), 0);
        let oldest = (0..self.len())
            .rev()
            .filter(|&row| self.edges[row] != 0)
            .map_while(|row| {
                room = room.checked_sub(1 + Self::surcharge_for(&self.limits[row]))?;
                kept += 1;
                Some(row)
            });
        let oldest = oldest.last().unwrap_or(self.len());
        let mut table = Self::with_capacity(self.range, self.most.min(kept + kept / 4 + 16));
        table.most = self.most;
        for row in (oldest..self.len()).filter(|&row| self.edges[row] != 0) {
            table.push(
                self.limits[row].clone(),
                self.lengths.get(row),
                self.edges[row],
                self.grounds[row],
            );
        }
        *self = table;
    }

    /// For after the limits have moved, which may have put more of them on the heap.
    fn weigh_again(&mut self) {
        self.surcharge = self.limits.iter().map(Self::surcharge_for).sum();
        if self.surcharge > 0 && self.len() + self.surcharge > self.most {
            self.make_room();
        }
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
        self.weigh_again();
    }

    /// Counts the limits from a base that is higher by so much.
    pub(super) fn rebase(&mut self, sum: &W::Tally) {
        self.limits.iter_mut().for_each(|it| *it = it.minus(sum));
        self.weigh_again();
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
impl<K: Point, W: Weight> Clone for ShortageTable<K, W> {
    fn clone(&self) -> Self {
        let mut table = Self::with_capacity(self.range, self.edges.capacity());
        table.limits.extend_from_slice(&self.limits);
        match (&mut table.lengths, &self.lengths) {
            (Lengths::Short(own), Lengths::Short(theirs)) => own.extend_from_slice(theirs),
            (own, theirs) => own.clone_from(theirs),
        }
        table.edges.extend_from_slice(&self.edges);
        table.grounds.extend_from_slice(&self.grounds);
        Self {
            most: self.most,
            surcharge: self.surcharge,
            ..table
        }
    }
}
