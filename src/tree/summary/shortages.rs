//! What searches for a slot have found missing below the edges of a block.
//!
//! A shortage is known of an edge if no window of its length and limit lies within the block and
//! ends below that edge. Limits count from the load where the block starts.
//!
//! More load leaves every shortage true. A removal or a negative weight lowers the limits of those
//! whose rooms reach into the edges that it lightens.
//!
//! A scheduler asks from the present on, and the past is always free. So a shortage may be *partial*:
//! known only of the windows within one range, which the table keeps, and which later searches narrow.
//!
//! Threads share a block, and all of them only ever *try* its lock. One that fails knows nothing,
//! or leaves nothing.

use super::shared_shortages::{Change, SharedShortages};
use super::shortage_table::{Shortage, ShortageTable};
use crate::sync::{AtomicBool, Ordering, RwLock};
use crate::tree::column::first_slots;
use crate::vocabulary::{Cut, Interval, Point, Tally, Weight};

pub(crate) struct Shortages<K, W: Weight> {
    /// Spares the lock to all that never ask for a slot.
    is_used: AtomicBool,
    table: RwLock<Option<SharedShortages<K, W>>>,
}

impl<K: Point, W: Weight> Shortages<K, W> {
    pub(crate) const ROW_BYTES: usize = ShortageTable::<K, W>::ROW_BYTES;

    #[inline]
    pub(crate) fn new() -> Self {
        Self::of(None)
    }

    #[inline]
    fn of(table: Option<SharedShortages<K, W>>) -> Self {
        Self {
            is_used: AtomicBool::new(table.is_some()),
            table: RwLock::new(table),
        }
    }

    #[inline]
    pub(crate) fn is_used(&self) -> bool {
        self.is_used.load(Ordering::Relaxed)
    }

    #[inline]
    fn read<T>(&self, ask: impl FnOnce(&ShortageTable<K, W>) -> T) -> Option<T> {
        let shared = self.is_used().then(|| self.table.try_read().ok())??;
        if let Some(table) = shared.as_ref()?.table() {
            return Some(ask(table));
        }
        drop(shared);
        self.catch_up();
        Some(ask(self.table.try_read().ok()?.as_ref()?.table()?))
    }

    #[cold]
    fn catch_up(&self) {
        if let Ok(mut shared) = self.table.try_write() {
            shared.as_mut().map(SharedShortages::table_mut);
        }
    }

    /// Hears what an edit does.
    #[inline]
    fn note(&mut self, change: impl FnOnce() -> Change<K, W>) {
        if self.is_used()
            && let Ok(Some(shared)) = self.table.get_mut()
        {
            shared.change(change());
        }
    }

    #[inline]
    pub(crate) fn copy_from(&mut self, other: &Self) {
        if self.is_used() | other.is_used() {
            *self = Self::of(other.table.try_read().ok().and_then(|it| it.clone()));
        }
    }

    #[inline]
    pub(crate) fn clear(&mut self) {
        if self.is_used() {
            *self = Self::new();
        }
    }

    /// The edges that are known to lack what is wanted in a range within the block's span.
    #[inline]
    pub(crate) fn edges_without(&self, wanted: &Shortage<W>, range: Interval<K>) -> u32 {
        let edges = self.read(|table| table.edges_without(wanted, range));
        edges.unwrap_or(0)
    }

    /// Takes such edges into `all`.
    pub(crate) fn summarise(
        &self,
        edges: u32,
        (wanted, range): (&Shortage<W>, Interval<K>),
        all: &mut Shortage<W>,
    ) {
        if self.read(|table| table.summarise(edges, wanted, range, all)) != Some(Some(())) {
            all.include(wanted);
        }
    }

    /// Keeps a shortage of `edge` that rests on the edges from `first` to it, in `most` rows at
    /// most. With a range, it is partial.
    #[inline(never)]
    pub(crate) fn remember(
        &self,
        [first, edge]: [usize; 2],
        shortage: &Shortage<W>,
        range: Option<Interval<K>>,
        most: usize,
    ) {
        if let Ok(mut table) = self.table.try_write() {
            let table = table.get_or_insert_with(|| {
                self.is_used.store(true, Ordering::Relaxed);
                SharedShortages::new()
            });
            table
                .table_mut()
                .add(edge, edges(first, edge), shortage, range, most);
        }
    }

    /// Gives up what lies before a cut, so that edits there leave the partial shortages alone.
    #[inline]
    pub(crate) fn leave_behind(&self, past: Cut<K>) {
        if let Some(Ok(mut table)) = self.is_used().then(|| self.table.try_write())
            && let Some(table) = table.as_mut()
        {
            table.change(Change::LeaveBehind(past));
        }
    }

    /// Hears that an edit adds `sum` to some keys before `end`, below the edges from `first` to `last`.
    #[inline]
    pub(crate) fn note_added(&mut self, [first, last]: [usize; 2], end: Cut<K>, sum: &W::Tally) {
        if self.is_used() && W::Tally::zero().exceeds(sum) {
            self.note(|| Change::Lighten(edges(first, last), end, sum.clone()));
        }
    }

    /// The same for keys from the block's very start on, so that its own base moves.
    #[inline]
    pub(crate) fn note_added_up_to(&mut self, last: usize, end: Cut<K>, sum: &W::Tally) {
        self.note_added([0, last], end, sum);
        self.note(|| Change::Rebase(sum.clone()));
    }

    /// Hears that an edge has taken in other keys.
    pub(crate) fn forget(&mut self, edge: usize) {
        self.note(|| Change::Forget(edge));
    }

    /// Hears that an edge has become two.
    pub(crate) fn split(&mut self, edge: usize) {
        self.note(|| Change::Split(edge));
    }

    /// Hears that an edge has taken in the next.
    pub(crate) fn join(&mut self, edge: usize) {
        self.note(|| Change::Join(edge));
    }

    /// Hears that only so many edges are left.
    pub(crate) fn truncate(&mut self, edges: usize) {
        self.note(|| Change::Truncate(edges));
    }
}

#[inline]
fn edges(first: usize, last: usize) -> u32 {
    first_slots(last + 1) & !first_slots(first)
}
