//! What searches for a slot have found missing below the edges of a block.
//!
//! A shortage is known of an edge if no window of its length and limit lies within the block and
//! ends below that edge. Limits count from the load where the block starts.
//!
//! More load leaves every shortage true. So only a removal or a negative weight makes a block forget
//! any, and only those whose rooms reach into the edges that it lightens.
//!
//! Threads share a block, and all of them only ever *try* its lock. One that fails knows nothing,
//! or leaves nothing.

use triomphe::Arc;

use crate::sync::{AtomicBool, Ordering, RwLock};
use crate::tree::capacity::WIDTH;
use crate::tree::column::lanes::with_lanes;
use crate::tree::column::{SetSlots, first_slots};
use crate::vocabulary::{Limit, LimitOf, Tally, Weight};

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

pub(crate) struct Shortages<W: Weight> {
    /// Spares the lock to all that never ask for a slot.
    is_used: AtomicBool,
    /// Copies of a block share it, until either changes it.
    table: RwLock<Option<Arc<Table<W>>>>,
}

/// Shortages in columns, the oldest first.
struct Table<W: Weight> {
    limits: Vec<LimitOf<W>>,
    lengths: Vec<i64>,
    /// The edges of which each is known. It is dead if there are none.
    edges: Vec<u32>,
    /// The edges whose loads it rests on.
    grounds: Vec<u32>,
}

impl<W: Weight> Shortages<W> {
    pub(crate) const ROW_BYTES: usize = size_of::<LimitOf<W>>() + 16;

    #[inline]
    pub(crate) fn new() -> Self {
        Self::of(None)
    }

    #[inline]
    fn of(table: Option<Arc<Table<W>>>) -> Self {
        Self {
            is_used: AtomicBool::new(table.is_some()),
            table: RwLock::new(table),
        }
    }

    #[inline(always)]
    fn is_used(&self) -> bool {
        self.is_used.load(Ordering::Relaxed)
    }

    #[inline(always)]
    fn read<T>(&self, ask: impl FnOnce(&Arc<Table<W>>) -> T) -> Option<T> {
        let table = self.is_used().then(|| self.table.try_read().ok())??;
        table.as_ref().map(ask)
    }

    #[inline(always)]
    fn edit(&mut self, edit: impl FnOnce(&mut Arc<Table<W>>)) {
        #[cold]
        fn edit_used<T>(table: &mut RwLock<Option<T>>, edit: impl FnOnce(&mut T)) {
            table.get_mut().ok().and_then(Option::as_mut).map(edit);
        }
        if self.is_used() {
            edit_used(&mut self.table, edit);
        }
    }

    #[inline(always)]
    pub(crate) fn copy_from(&mut self, other: &Self) {
        if self.is_used() | other.is_used() {
            *self = Self::of(other.read(Arc::clone));
        }
    }

    #[inline(always)]
    pub(crate) fn clear(&mut self) {
        if self.is_used() {
            *self = Self::new();
        }
    }

    /// The edges that are known to lack what is wanted.
    #[inline(never)]
    pub(crate) fn edges_without(&self, wanted: &Shortage<W>) -> u32 {
        let edges = self.read(|table| {
            with_lanes!(_ => {
                let mut found = 0;
                for (limit, length, edges) in table.rows() {
                    found |= edges * u32::from(limit.is_at_least(&wanted.limit) & (length <= wanted.length));
                }
                found
            })
        });
        edges.unwrap_or(0)
    }

    /// Takes these edges into `shortage`, as strongly as it can. They must lack what is wanted.
    #[inline(never)]
    pub(crate) fn summarise(&self, edges: u32, wanted: &Shortage<W>, shortage: &mut Shortage<W>) {
        if self.read(|table| table.summarise(edges, wanted, shortage)) != Some(Some(())) {
            shortage.include(wanted);
        }
    }

    /// Keeps a shortage of `edge` that rests on the edges from `first` to it, in `most` rows at most.
    #[inline(never)]
    pub(crate) fn remember(&self, [first, edge]: [usize; 2], shortage: &Shortage<W>, most: usize) {
        let Ok(mut table) = self.table.try_write() else {
            return;
        };
        let table = Arc::make_mut(table.get_or_insert_with(|| {
            self.is_used.store(true, Ordering::Relaxed);
            Arc::new(Table::with_capacity(0))
        }));
        with_lanes!(_ => {
            let rows = table.limits.iter().zip(&table.lengths);
            for ((limit, &length), edges) in rows.zip(&mut table.edges) {
                let is_outdone = shortage.limit.is_at_least(limit) & (shortage.length <= length);
                *edges &= !(u32::from(is_outdone) << edge);
            }
        });
        if table.edges.len() == table.edges.capacity() {
            table.make_room(most);
        }
        table.limits.push(shortage.limit.clone());
        table.lengths.push(shortage.length);
        table.edges.push(1 << edge);
        (table.grounds).push(first_slots(edge + 1) & !first_slots(first));
    }

    /// Hears that an edit adds `sum` to some keys below these edges.
    #[inline(always)]
    pub(crate) fn note_added(&mut self, [first, last]: [usize; 2], sum: &W::Tally) {
        self.edit(|table| {
            if W::Tally::zero().exceeds(sum) {
                Table::forget(table, first_slots(last + 1) & !first_slots(first));
            }
        });
    }

    /// The same for keys from the block's very start on, so that its own base moves.
    #[inline(always)]
    pub(crate) fn note_added_up_to(&mut self, last: usize, sum: &W::Tally) {
        self.note_added([0, last], sum);
        self.edit(|table| {
            let limits = &mut Arc::make_mut(table).limits;
            limits.iter_mut().for_each(|it| *it = it.minus(sum));
        });
    }

    /// Hears that an edge has taken in other keys.
    pub(crate) fn forget(&mut self, edge: usize) {
        self.edit(|table| Table::forget(table, 1 << edge));
    }

    /// Hears that an edge has become two.
    pub(crate) fn split(&mut self, edge: usize) {
        let doubled = |mask: u32| mask & first_slots(edge + 1) | (mask & !first_slots(edge)) << 1;
        self.renumber(doubled, doubled);
    }

    /// Hears that an edge has taken in the next.
    pub(crate) fn join(&mut self, edge: usize) {
        let parts = |mask: u32| [mask & first_slots(edge + 1), mask >> 1 & !first_slots(edge)];
        let either = |mask| parts(mask)[0] | parts(mask)[1];
        let both = |mask| either(mask) & !((parts(mask)[0] ^ parts(mask)[1]) & 1 << edge);
        self.renumber(both, either);
    }

    /// Hears that only so many edges are left.
    pub(crate) fn truncate(&mut self, edges: usize) {
        self.renumber(|mask| mask & first_slots(edges), |mask| mask);
        self.edit(|table| Arc::make_mut(table).make_room(usize::MAX));
    }

    fn renumber(&mut self, edges: impl Fn(u32) -> u32, grounds: impl Fn(u32) -> u32) {
        self.edit(|table| {
            let table = Arc::make_mut(table);
            table.edges.iter_mut().for_each(|it| *it = edges(*it));
            table.grounds.iter_mut().for_each(|it| *it = grounds(*it));
        });
    }
}

impl<W: Weight> Table<W> {
    fn with_capacity(rows: usize) -> Self {
        Self {
            limits: Vec::with_capacity(rows),
            lengths: Vec::with_capacity(rows),
            edges: Vec::with_capacity(rows),
            grounds: Vec::with_capacity(rows),
        }
    }

    #[inline(always)]
    fn rows(&self) -> impl Iterator<Item = (&LimitOf<W>, i64, u32)> {
        let columns = self.limits.iter().zip(&self.lengths).zip(&self.edges);
        columns.map(|((limit, &length), &edges)| (limit, length, edges))
    }

    fn forget(table: &mut Arc<Self>, changed: u32) {
        let rows = table.edges.iter().zip(&table.grounds);
        let lost = |edges: u32, grounds: u32| edges * u32::from(grounds & changed != 0);
        if rows.fold(0, |all, (&edges, &grounds)| all | lost(edges, grounds)) != 0 {
            let Self { edges, grounds, .. } = Arc::make_mut(table);
            (edges.iter_mut().zip(grounds)).for_each(|(it, grounds)| *it ^= lost(*it, *grounds));
        }
    }

    /// Drops the dead rows, and the oldest if that leaves too many.
    #[inline(never)]
    fn make_room(&mut self, most: usize) {
        let live = self.edges.iter().filter(|&&edges| edges != 0).count();
        let kept = live.min(most - most.div_ceil(8));
        let mut table = Self::with_capacity(most.min(kept + kept / 4 + 16));
        let rows = (0..self.edges.len()).filter(|&row| self.edges[row] != 0);
        for row in rows.skip(live - kept) {
            table.limits.push(self.limits[row].clone());
            table.lengths.push(self.lengths[row]);
            table.edges.push(self.edges[row]);
            table.grounds.push(self.grounds[row]);
        }
        *self = table;
    }

    /// Finds the least length that is known of all the edges, and then the highest limit for it.
    fn summarise(&self, among: u32, wanted: &Shortage<W>, all: &mut Shortage<W>) -> Option<()> {
        let (mut useful, mut count) = (vec![0_u32; self.edges.len()], 0);
        for (row, (limit, length, edges)) in self.rows().enumerate() {
            useful[count] = row as u32;
            let serves = limit.is_at_least(&wanted.limit) & (length <= wanted.length);
            count += usize::from(serves & (edges & among != 0));
        }
        let useful = || useful[..count].iter().map(|&row| row as usize);

        let mut shortest = [Shortage::<W>::UNKNOWN; WIDTH];
        for row in useful() {
            for edge in SetSlots(self.edges[row]) {
                shortest[edge] = shortest[edge].min(self.lengths[row]);
            }
        }
        let length = SetSlots(among).fold(all.length, |most, edge| most.max(shortest[edge]));
        all.length = Some(length).filter(|&it| it != Shortage::<W>::UNKNOWN)?;

        let mut highest = [&wanted.limit; WIDTH];
        for row in useful().filter(|&row| self.lengths[row] <= length) {
            for edge in SetSlots(self.edges[row]) {
                if self.limits[row].is_at_least(highest[edge]) {
                    highest[edge] = &self.limits[row];
                }
            }
        }
        SetSlots(among).for_each(|edge| all.limit.lower_to(highest[edge]));
        Some(())
    }
}

/// A copy has as much room for more rows.
impl<W: Weight> Clone for Table<W> {
    fn clone(&self) -> Self {
        let mut table = Self::with_capacity(self.edges.capacity());
        table.limits.extend_from_slice(&self.limits);
        table.lengths.extend_from_slice(&self.lengths);
        table.edges.extend_from_slice(&self.edges);
        table.grounds.extend_from_slice(&self.grounds);
        table
    }
}
