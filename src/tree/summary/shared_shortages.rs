//! A table of shortages that versions share through their edits.
//!
//! A table can be many times as large as its block. So an edit that finds it shared only notes its
//! change, and the next search makes the changes, by when the old version has often gone.

use triomphe::Arc;

use super::shortage_table::ShortageTable;
use crate::tree::column::first_slots;
use crate::vocabulary::{Cut, Point, Weight};

/// Each change that waits pays for copying so many rows, which bounds how many wait.
const ROWS_PER_CHANGE: usize = 8;

/// What an edit does to a block.
pub(super) enum Change<K, W: Weight> {
    /// Adds a sum that is negative in some component below these edges, to keys before the cut.
    Lighten(u32, Cut<K>, W::Tally),
    /// Adds a sum to the load where the block starts.
    Rebase(W::Tally),
    /// Gives up what lies before a cut.
    LeaveBehind(Cut<K>),
    /// An edge has taken in other keys.
    Forget(usize),
    /// An edge has become two.
    Split(usize),
    /// An edge has taken in the next.
    Join(usize),
    /// Only so many edges are left.
    Truncate(usize),
}

/// The latest of the changes that a table lacks.
struct Waiting<K, W: Weight> {
    change: Change<K, W>,
    count: usize,
    earlier: Option<Arc<Self>>,
}

pub(super) struct SharedShortages<K, W: Weight> {
    table: Arc<ShortageTable<K, W>>,
    waiting: Option<Arc<Waiting<K, W>>>,
}

impl<K: Point, W: Weight> SharedShortages<K, W> {
    pub(super) fn new() -> Self {
        Self {
            table: Arc::new(ShortageTable::new()),
            waiting: None,
        }
    }

    /// `None` while changes wait.
    #[inline]
    pub(super) fn table(&self) -> Option<&ShortageTable<K, W>> {
        self.waiting.is_none().then_some(&self.table)
    }

    /// The table with all its changes, and copied if it is shared.
    #[inline]
    pub(super) fn table_mut(&mut self) -> &mut ShortageTable<K, W> {
        let table = Arc::make_mut(&mut self.table);
        if let Some(latest) = self.waiting.take() {
            latest.catch_up(table);
        }
        table
    }

    pub(super) fn change(&mut self, change: Change<K, W>) {
        let count = self.waiting.as_ref().map_or(0, |it| it.count) + 1;
        if self.table.is_unique() || count > self.table.len() / ROWS_PER_CHANGE {
            return change.make(self.table_mut());
        }
        let earlier = self.waiting.take();
        self.waiting = Some(Arc::new(Waiting {
            change,
            count,
            earlier,
        }));
    }
}

impl<K, W: Weight> Clone for SharedShortages<K, W> {
    fn clone(&self) -> Self {
        Self {
            table: self.table.clone(),
            waiting: self.waiting.clone(),
        }
    }
}

impl<K: Point, W: Weight> Waiting<K, W> {
    fn catch_up(&self, table: &mut ShortageTable<K, W>) {
        let all = std::iter::successors(Some(self), |it| it.earlier.as_deref());
        (Vec::from_iter(all).iter().rev()).for_each(|it| it.change.make(table));
    }
}

/// In a loop, since a long list would overflow the stack.
impl<K, W: Weight> Drop for Waiting<K, W> {
    fn drop(&mut self) {
        let mut earlier = self.earlier.take();
        while let Some(only) = earlier.as_mut().and_then(Arc::get_mut) {
            earlier = only.earlier.take();
        }
    }
}

impl<K: Point, W: Weight> Change<K, W> {
    fn make(&self, table: &mut ShortageTable<K, W>) {
        match *self {
            Self::Lighten(edges, end, ref sum) => table.lighten(edges, end, sum),
            Self::Rebase(ref sum) => table.rebase(sum),
            Self::LeaveBehind(past) => table.leave_behind(past),
            Self::Forget(edge) => table.forget(edge),
            Self::Split(edge) => {
                let doubled =
                    |mask: u32| mask & first_slots(edge + 1) | (mask & !first_slots(edge)) << 1;
                table.renumber(doubled, doubled);
            }
            Self::Join(edge) => {
                let own = |mask: u32| mask & first_slots(edge + 1);
                let next = |mask: u32| mask >> 1 & !first_slots(edge);
                let either = |mask| own(mask) | next(mask);
                let both = |mask| either(mask) & !((own(mask) ^ next(mask)) & 1 << edge);
                table.renumber(both, either);
            }
            Self::Truncate(edges) => {
                table.renumber(|mask| mask & first_slots(edges), |mask| mask);
                table.make_room();
            }
        }
    }
}
