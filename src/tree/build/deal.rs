//! Deals the sorted borders of a bulk build out to runs.

use prefetch_index::prefetch_index;

use super::borders::Sides;
use super::row::Row;
use crate::tree::Stored;
use crate::tree::border::{Border, Side};
use crate::tree::capacity::RUN_CAPACITY;
use crate::tree::column::lanes::{Detect, out_of_line};
use crate::tree::edit::into_root;
use crate::tree::keys::{AnyKey, Kept, Traceable};
use crate::tree::node::{Branch, Branches, Child, RunBox, Separator};
use crate::tree::rank::Ranks;
use crate::tree::summary::Load;
use crate::vocabulary::{Point, Weight};

/// How many borders a side of a run gets. The room left lets the first inserts go in without a split.
#[inline]
fn filled_side() -> usize {
    RUN_CAPACITY - RUN_CAPACITY / 32
}

/// The runs that are dealt so far, from the lowest keys on.
pub(super) struct Runs<'a, K: AnyKey, V, W: Weight> {
    first: Option<RunBox<K, V, W>>,
    branches: Branches<K, V, W>,
    passed: Load<W>,
    ranks: &'a mut Ranks,
}

impl<'a, K: AnyKey, V, W: Weight> Runs<'a, K, V, W> {
    pub(super) fn new(expected_items: usize, ranks: &'a mut Ranks) -> Self {
        Self {
            first: None,
            branches: Vec::with_capacity(expected_items / filled_side() * 9 / 8),
            passed: Load::zero(),
            ranks,
        }
    }

    pub(super) fn items(&self) -> usize {
        self.passed.lowers as usize
    }

    /// Adds runs for sorted borders, which lie above all those before them.
    pub(super) fn deal(
        &mut self,
        sides: &Sides<Traceable<'a, K>, W>,
        serials: Serials,
        rows: &mut [Row<Traceable<'a, K>, V>],
    ) {
        let mut dealer = Dealer {
            sides,
            next: [0, 0],
            serials,
        };
        let len = rows.len();
        if self.first.is_none() && len <= RUN_CAPACITY {
            self.first = (len > 0).then(|| dealer.fill(RunBox::for_root(), [len; 2], rows));
            return;
        }
        let (mut separator, _) = dealer.separator_after(0);
        while let Some(border) = separator {
            let ends;
            (separator, ends) = dealer.separator_after(filled_side());
            let run = dealer.fill(RunBox::for_block(), ends, rows);
            let load = run.view().load_at(run.view().last_stretch());
            if self.first.is_none() {
                self.first = Some(run);
            } else {
                let rank = self.ranks.draw();
                let separator = Separator {
                    border: border.map(|&key| Stored::traced(key)),
                    rank,
                };
                let branch = Branch::new(separator, self.passed.clone(), Child::Run(run));
                self.branches.push(branch);
            }
            self.passed.add(&load);
        }
    }

    /// Packs the runs into blocks, and starts anew.
    pub(super) fn take_root(&mut self) -> Option<Child<K, V, W>> {
        self.passed = Load::zero();
        let first = Child::Run(self.first.take()?);
        Some(into_root(first, std::mem::take(&mut self.branches)))
    }
}

/// The serial number of each item.
#[derive(Clone, Copy)]
pub(super) enum Serials<'a> {
    From(u64),
    Listed(&'a [u64]),
}

impl Serials<'_> {
    #[inline]
    fn of(self, index: usize) -> u64 {
        match self {
            Self::From(first) => first + index as u64,
            Self::Listed(serials) => serials[index],
        }
    }
}

struct Dealer<'a, T, W> {
    sides: &'a Sides<T, W>,
    /// The positions of the first lower and upper border that are not dealt yet.
    next: [usize; 2],
    serials: Serials<'a>,
}

impl<T: Point, W: Weight> Dealer<'_, T, W> {
    #[inline]
    fn border(&self, side: Side, position: usize) -> Option<(Border<T, W>, usize)> {
        let (cut, weight, index) = self.sides[side as usize].get(position)?;
        let border = match side {
            Side::Lower => Border::lower(cut, self.serials.of(index), weight),
            Side::Upper => Border::upper(cut, weight),
        };
        Some((border, index))
    }

    /// Ends the next run wherever one side has so many borders. Returns the border there, if any is left,
    /// and the position on each side.
    fn separator_after(&self, borders: usize) -> (Option<Border<T, W>>, [usize; 2]) {
        let mut ends = Side::BOTH.map(|side| {
            let side = side as usize;
            (self.next[side] + borders).min(self.sides[side].len())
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
    fn fill<'a, K: AnyKey, V>(
        &mut self,
        mut run: RunBox<K, V, W>,
        ends: [usize; 2],
        rows: &mut [Row<T, V>],
    ) -> RunBox<K, V, W>
    where
        Kept<K>: Stored<Traceable<'a> = T>,
    {
        let mut filling = run.unshared();
        let [lowers, uppers] = self.sides;
        if !lowers.came_sorted() {
            for (side, end) in self.sides.iter().zip(ends) {
                side.prefetch(end + 3 * RUN_CAPACITY..end + 4 * RUN_CAPACITY);
            }
            // The rows lie in the order of the items, so those of the next run are scattered.
            let (ahead, _) = lowers.within(ends[0]..2 * ends[0] - self.next[0]);
            ahead.for_each(|(.., index)| prefetch_index(&*rows, index));
        }

        let (keyed, unbounded) = lowers.within(self.next[0]..ends[0]);
        let (serials, traced) = (self.serials, |&key: &T| Kept::<K>::traced(key));
        let lower = move |(cut, weight, index)| Border::lower(cut, serials.of(index), weight);
        for border @ (.., index) in unbounded {
            out_of_line(|| {
                let (value, end) = rows[index].take();
                filling.insert_lower(Detect, &lower(border).map(traced), &end.map(traced), value);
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
            out_of_line(|| filling.insert_upper(Detect, &upper(border).map(traced)));
        }
        self.next = ends;
        run
    }
}
