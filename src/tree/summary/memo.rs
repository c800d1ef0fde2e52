//! Summaries that whoever asks first works out, and that no reader ever waits for.
//!
//! An edit has the block to itself, and marks an edge as stale. A reader, which may share the
//! block with other threads and versions, makes a fresh table from the known one and leaves it for
//! the others. The next edit takes that over as the known table.

use std::ops::Deref;

use triomphe::{Arc, UniqueArc};

use crate::sync::{AtomicBool, OnceLock, Ordering};
use crate::tree::column::{SetSlots, prefetch_slice};

/// A summary for each edge of a block.
pub(crate) struct Memo<T> {
    /// True for the edges that are not stale. Copies of a block share it.
    known: Option<Arc<[T]>>,
    stale: u32,
    /// Only the reader that sets this fills `fresh`. A second one would block there.
    claimed: AtomicBool,
    /// Whether a reader has asked the tree of which this block is the root. Only a hint.
    wanted: AtomicBool,
    fresh: OnceLock<Arc<[T]>>,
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

impl<T: Clone> Memo<T> {
    /// Knows nothing.
    #[inline]
    pub(crate) fn new() -> Self {
        Self {
            known: None,
            stale: 0,
            claimed: AtomicBool::new(false),
            wanted: AtomicBool::new(false),
            fresh: OnceLock::new(),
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

    #[cold]
    fn take_over_fresh(&mut self) {
        *self = Self {
            known: self.fresh.take(),
            ..Self::new()
        };
    }

    /// Calls `summarise` for each stale edge, unless another reader has already done that.
    #[inline]
    pub(crate) fn table(&self, edges: usize, summarise: impl Fn(usize) -> T) -> Summaries<'_, T> {
        match self.known.as_ref().filter(|_| self.stale == 0) {
            Some(known) => Summaries::Kept(known),
            None => match self.fresh.get() {
                Some(fresh) => Summaries::Kept(fresh),
                None => self.refresh(edges, summarise),
            },
        }
    }

    /// The summary of an edge, unless it has to be worked out.
    #[inline]
    pub(crate) fn known(&self, edge: usize) -> Option<&T> {
        let known = self.known.as_ref().filter(|_| self.stale >> edge & 1 == 0);
        Some(&self.fresh.get().or(known)?[edge])
    }

    #[inline(never)]
    fn refresh(&self, edges: usize, summarise: impl Fn(usize) -> T) -> Summaries<'_, T> {
        let table: Arc<[T]> = match &self.known {
            None => (0..edges).map(summarise).collect(),
            Some(known) => {
                let mut table: UniqueArc<[T]> = known.iter().cloned().collect();
                SetSlots(self.stale).for_each(|edge| table[edge] = summarise(edge));
                table.shareable()
            }
        };
        // Relaxed is enough to pick one winner, and `fresh` publishes the table by itself.
        if self.claimed.swap(true, Ordering::Relaxed) {
            return Summaries::Own(table);
        }
        Summaries::Kept(self.fresh.get_or_init(|| table))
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
