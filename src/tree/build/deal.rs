//! Deals the sorted borders of a bulk build out to runs.

use prefetch_index::prefetch_index;

use super::sort::{Sorted, Threads, Unsorted, sort_sides};
use crate::tree::border::{Border, Side};
use crate::tree::capacity::RUN_CAPACITY;
use crate::tree::column::lanes::{Detect, out_of_line};
use crate::tree::edit::into_root;
use crate::tree::node::{Branch, Child, RunBox, Separator};
use crate::tree::rank::Ranks;
use crate::tree::summary::Load;
use crate::vocabulary::{Cut, Interval, Key, Weight};

/// How many borders a side of a run gets. The room left lets the first inserts go in without a split.
const FILLED_SIDE: usize = RUN_CAPACITY - RUN_CAPACITY / 32;

/// The items of a bulk build, which are numbered as they come.
pub(super) struct Deck<K, V, W> {
    lowers: Unsorted<K, W>,
    uppers: Unsorted<K, W>,
    rows: Vec<Row<K, V>>,
}

/// The payload and the upper cut that go with an item's lower border. One tag serves for all.
enum Row<K, V> {
    /// The end's key, and whether it leans up.
    Ending(V, K, bool),
    Endless(V),
    Dealt,
}

/// Inlined moves of a payload of many kilobytes take the optimiser ten minutes.
#[cfg_attr(not(debug_assertions), inline(always))]
fn inline_if_small<Moved, T>(work: impl FnOnce() -> T) -> T {
    if const { size_of::<Moved>() <= 256 } {
        work()
    } else {
        out_of_line(work)
    }
}

impl<K, V> Row<K, V> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn new(value: V, end: Cut<K>) -> Self {
        inline_if_small::<Self, _>(
            #[cfg_attr(not(debug_assertions), inline(always))]
            || match end {
                Cut::Before(key) => Self::Ending(value, key, false),
                Cut::After(key) => Self::Ending(value, key, true),
                Cut::Start | Cut::End => Self::Endless(value),
            },
        )
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn take(&mut self) -> (V, Cut<K>) {
        inline_if_small::<Self, _>(
            #[cfg_attr(not(debug_assertions), inline(always))]
            || match std::mem::replace(self, Self::Dealt) {
                Self::Ending(value, key, false) => (value, Cut::Before(key)),
                Self::Ending(value, key, true) => (value, Cut::After(key)),
                Self::Endless(value) => (value, Cut::End),
                Self::Dealt => unreachable!("an item has one lower border"),
            },
        )
    }
}

impl<K: Key, V, W: Weight> Deck<K, V, W> {
    pub(super) fn with_capacity(items: usize) -> Self {
        Self {
            lowers: Unsorted::with_capacity(items),
            uppers: Unsorted::with_capacity(items),
            rows: Vec::with_capacity(items),
        }
    }

    pub(super) fn len(&self) -> usize {
        self.rows.len()
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn push(&mut self, Interval { from, to }: Interval<K>, weight: W, value: V) {
        inline_if_small::<(K, V, W), _>(
            #[cfg_attr(not(debug_assertions), inline(always))]
            || {
                self.lowers.push(from, self.len(), weight);
                self.uppers.push(to, 0, weight);
                self.rows.push(Row::new(value, to));
            },
        );
    }

    /// A tree of all the items. Those with equal lower ends must have rising serial numbers.
    pub(super) fn deal(
        self,
        serials: Serials,
        threads: Threads,
        ranks: &mut Ranks,
    ) -> Option<Child<K, V, W>> {
        let (len, mut rows) = (self.len(), self.rows);
        let [lowers, uppers] = sort_sides(self.lowers, self.uppers, threads);
        let mut dealer = Dealer {
            sides: [lowers, uppers],
            next: [0, 0],
            serials,
        };
        if len <= RUN_CAPACITY {
            let only = || Child::Run(dealer.fill(RunBox::for_root(), [len; 2], &mut rows));
            return (len > 0).then(only);
        }

        let (mut separator, ends) = dealer.next_separator();
        let first = dealer.fill(RunBox::for_block(), ends, &mut rows);
        let mut passed: Load<W> = first.view().load_at(first.view().last_stretch());
        let mut branches = Vec::with_capacity(len / FILLED_SIDE * 9 / 8);
        while let Some(border) = separator {
            let ends;
            (separator, ends) = dealer.next_separator();
            let run = dealer.fill(RunBox::for_block(), ends, &mut rows);
            let load = run.view().load_at(run.view().last_stretch());
            let rank = ranks.draw();
            branches.push(Branch::new(
                Separator { border, rank },
                passed.clone(),
                Child::Run(run),
            ));
            passed.add(&load);
        }
        drop((dealer, rows));
        Some(into_root(Child::Run(first), branches))
    }
}

/// The serial number of each item.
#[derive(Clone, Copy)]
pub(super) enum Serials<'a> {
    From(u64),
    Listed(&'a [u64]),
}

impl Serials<'_> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn of(self, index: usize) -> u64 {
        match self {
            Self::From(first) => first + index as u64,
            Self::Listed(serials) => serials[index],
        }
    }
}

struct Dealer<'a, K, W> {
    sides: [Sorted<K, W>; 2],
    /// The positions of the first lower and upper border that are not dealt yet.
    next: [usize; 2],
    serials: Serials<'a>,
}

impl<K: Key, W: Weight> Dealer<'_, K, W> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn border(&self, side: Side, position: usize) -> Option<(Border<K, W>, usize)> {
        let (cut, weight, index) = self.sides[side as usize].get(position)?;
        let border = match side {
            Side::Lower => Border::lower(cut, self.serials.of(index), weight),
            Side::Upper => Border::upper(cut, weight),
        };
        Some((border, index))
    }

    /// Ends the next run wherever one side is filled. Returns the border there, if any is left,
    /// and the position on each side.
    fn next_separator(&self) -> (Option<Border<K, W>>, [usize; 2]) {
        let mut ends = Side::BOTH.map(|side| {
            let side = side as usize;
            (self.next[side] + FILLED_SIDE).min(self.sides[side].len())
        });
        let at = |side: Side, position| self.border(side, position).map(|(border, _)| border);
        let (separator, other) = match (at(Side::Lower, ends[0]), at(Side::Upper, ends[1])) {
            (Some(lower), Some(upper)) if upper < lower => (upper, Side::Lower),
            (Some(lower), _) => (lower, Side::Upper),
            (None, Some(upper)) => (upper, Side::Lower),
            (None, None) => return (None, ends),
        };
        let (first, end) = (self.next[other as usize], &mut ends[other as usize]);
        while *end > first && at(other, *end - 1).is_some_and(|border| separator < border) {
            *end -= 1;
        }
        (Some(separator), ends)
    }

    /// Deals the borders before the positions `ends` to an empty run.
    #[inline(never)]
    fn fill<V>(
        &mut self,
        mut run: RunBox<K, V, W>,
        ends: [usize; 2],
        rows: &mut [Row<K, V>],
    ) -> RunBox<K, V, W> {
        let mut filling = run.unshared();
        let [lowers, uppers] = &self.sides;
        // The rows lie in the order of the items, so those of the next run are scattered.
        let (ahead, _) = lowers.within(ends[0]..2 * ends[0] - self.next[0]);
        ahead.for_each(|(.., index)| prefetch_index(&*rows, index));

        let (keyed, unbounded) = lowers.within(self.next[0]..ends[0]);
        let serials = self.serials;
        let lower = move |(cut, weight, index)| Border::lower(cut, serials.of(index), weight);
        for border @ (.., index) in unbounded {
            out_of_line(|| {
                let (value, end) = rows[index].take();
                filling.insert_lower(Detect, &lower(border), end, value);
            });
        }
        filling.push_lowers(
            keyed.clone().map(lower),
            keyed.map(|(.., index)| rows[index].take()),
        );

        let (keyed, unbounded) = uppers.within(self.next[1]..ends[1]);
        let upper = |(cut, weight, _)| Border::upper(cut, weight);
        filling.push_uppers(keyed.map(upper));
        for border in unbounded {
            out_of_line(|| filling.insert_upper(Detect, &upper(border)));
        }
        self.next = ends;
        run
    }
}
