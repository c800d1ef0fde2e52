//! Summaries that whoever asks first works out, and that no reader ever waits for.
//!
//! An edit has the block to itself, and marks an edge as stale. A reader, which may share the
//! block with other threads and versions, makes a fresh table from the known one and leaves it for
//! the others. The next edit takes that over as the known table.

use std::ops::Deref;

use triomphe::{Arc, UniqueArc};

use crate::sync::{AtomicBool, OnceLock, Ordering};
use crate::tree::column::{SetSlots, prefetch_slice};

/// A place that the first of several readers fills, and where none of them waits.
pub(super) struct Offered<T> {
    /// Only the reader that sets this fills the cell. A second one would block there.
    claimed: AtomicBool,
    cell: OnceLock<T>,
}

impl<T> Offered<T> {
    pub(super) fn new() -> Self {
        Self {
            claimed: AtomicBool::new(false),
            cell: OnceLock::new(),
        }
    }

    #[inline]
    pub(super) fn get(&self) -> Option<&T> {
        self.cell.get()
    }

    #[inline]
    pub(super) fn get_mut(&mut self) -> Option<&mut T> {
        self.cell.get_mut()
    }

    pub(super) fn take(&mut self) -> Option<T> {
        std::mem::replace(self, Self::new()).cell.take()
    }

    /// Gives the value back if another reader came first.
    pub(super) fn offer(&self, value: T) -> Result<&T, T> {
        // Relaxed is enough to pick one winner, and the cell publishes the value by itself.
        if self.claimed.swap(true, Ordering::Relaxed) {
            return Err(value);
        }
        Ok(self.cell.get_or_init(|| value))
    }
}

/// A table with a summary for each edge of a block.
pub(crate) struct Memo<T> {
    /// True for the edges that are not stale. Copies of a block share it.
    known: Option<Arc<[T]>>,
    stale: u32,
    /// Whether a reader has asked the tree of which this block is the root. Only a hint.
    wanted: AtomicBool,
    fresh: Offered<Arc<[T]>>,
}

/// A true summary for each edge.
pub(crate) enum Summaries<'a, T> {
    Kept(&'a [T]),
    /// Another reader worked out the same at the same time.
    Own(Arc<[T]>),
}

impl<T> Deref for Summaries<'_, T> {
    type Target = [T];

    #[inline]
    fn deref(&self) -> &[T] {
        match self {
            Self::Kept(table) => table,
            Self::Own(table) => table,
        }
    }
}

impl<T> Memo<T> {
    /// Knows nothing.
    #[inline]
    pub(crate) fn new() -> Self {
        Self {
            known: None,
            stale: 0,
            wanted: AtomicBool::new(false),
            fresh: Offered::new(),
        }
    }

    /// Takes all that the memo of another block knows by now.
    #[inline]
    pub(crate) fn copy_from(&mut self, other: &Self) {
        let (theirs, stale) = match other.fresh.get() {
            Some(fresh) => (Some(fresh), 0),
            None => (other.known.as_ref(), other.stale),
        };
        let known = match (self.known.take(), theirs) {
            (Some(own), Some(theirs)) if Arc::ptr_eq(&own, theirs) => Some(own),
            _ => theirs.cloned(),
        };
        *self = Self {
            known,
            stale,
            ..Self::new()
        };
    }

    #[inline]
    pub(crate) fn mark_stale(&mut self, edge: usize) {
        if self.fresh.get().is_some() {
            self.take_over_fresh();
        }
        self.stale |= 1 << edge;
    }

    #[cold]
    fn take_over_fresh(&mut self) {
        *self = Self {
            known: self.fresh.take(),
            ..Self::new()
        };
    }

    /// The table, unless some of it has to be worked out.
    #[inline]
    pub(crate) fn get(&self) -> Option<&[T]> {
        let known = self.known.as_ref().filter(|_| self.stale == 0);
        Some(known.or_else(|| self.fresh.get())?)
    }

    /// Calls `renew` with what is known and its stale edges, unless none is or another reader has done that.
    #[inline]
    pub(crate) fn get_or_renew(
        &self,
        renew: impl FnOnce(Option<(&[T], u32)>) -> Arc<[T]>,
    ) -> Summaries<'_, T> {
        match self.get() {
            Some(table) => Summaries::Kept(table),
            None => self.refresh(renew),
        }
    }

    #[inline(never)]
    fn refresh(&self, renew: impl FnOnce(Option<(&[T], u32)>) -> Arc<[T]>) -> Summaries<'_, T> {
        match self
            .fresh
            .offer(renew(self.known.as_deref().zip(Some(self.stale))))
        {
            Ok(table) => Summaries::Kept(table),
            Err(table) => Summaries::Own(table),
        }
    }

    #[inline]
    pub(crate) fn note_wanted(&self) {
        if !self.was_wanted() {
            self.wanted.store(true, Ordering::Relaxed);
        }
    }

    #[inline]
    pub(crate) fn was_wanted(&self) -> bool {
        self.wanted.load(Ordering::Relaxed)
    }
}

impl<T: Clone> Memo<T> {
    /// Calls `summarise` for each stale edge, unless another reader has already done that.
    #[inline]
    pub(crate) fn table(&self, edges: usize, summarise: impl Fn(usize) -> T) -> Summaries<'_, T> {
        self.get_or_renew(|known| {
            let Some((known, stale)) = known else {
                return (0..edges).map(summarise).collect();
            };
            let mut table: UniqueArc<[T]> = known.iter().cloned().collect();
            SetSlots(stale).for_each(|edge| table[edge] = summarise(edge));
            table.shareable()
        })
    }

    /// The summary of an edge, unless it has to be worked out.
    #[inline]
    pub(crate) fn known(&self, edge: usize) -> Option<&T> {
        let known = self.known.as_ref().filter(|_| self.stale >> edge & 1 == 0);
        Some(&self.fresh.get().or(known)?[edge])
    }

    /// Starts to load what the next edit lets go of, and what the next reader starts from.
    #[inline]
    pub(crate) fn prefetch_for_edit(&self) {
        if let Some(fresh) = self.fresh.get() {
            prefetch_slice(fresh);
            self.known
                .as_deref()
                .inspect(|known| prefetch_slice(&known[..1]));
        }
    }
}
