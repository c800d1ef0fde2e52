//! The summaries that most programs never ask for. A block has no room for them until one does.

use super::memo::{Memo, Offered};
use super::stairs::Flight;
use super::starts::Starts;
use crate::tree::column::Stored;
use crate::vocabulary::Weight;

pub(crate) struct Seldom<K: Stored, W: Weight>(Offered<Box<Memos<K, W>>>);

pub(crate) struct Memos<K: Stored, W: Weight> {
    pub(crate) starts: Memo<Starts<K, W>>,
    pub(crate) stairs: Memo<Flight<K, W>>,
}

impl<K: Stored, W: Weight> Memos<K, W> {
    fn new() -> Box<Self> {
        Box::new(Self {
            starts: Memo::new(),
            stairs: Memo::new(),
        })
    }
}

impl<K: Stored, W: Weight> Seldom<K, W> {
    pub(crate) fn new() -> Self {
        Self(Offered::new())
    }

    #[inline]
    pub(crate) fn get(&self) -> Option<&Memos<K, W>> {
        Some(self.0.get()?)
    }

    /// `None` while another reader makes them.
    #[inline]
    pub(crate) fn get_or_make(&self) -> Option<&Memos<K, W>> {
        self.get()
            .or_else(|| Some(self.0.offer(Memos::new()).ok()?))
    }

    #[inline]
    pub(crate) fn mark_stale(&mut self, edge: usize) {
        #[cold]
        fn mark<K: Stored, W: Weight>(memos: &mut Memos<K, W>, edge: usize) {
            memos.starts.mark_stale(edge);
            memos.stairs.mark_stale(edge);
        }
        if let Some(memos) = self.0.get_mut() {
            mark(memos, edge);
        }
    }

    /// Takes all that another block knows by now.
    #[inline]
    pub(crate) fn copy_from(&mut self, other: &Self) {
        if self.0.get_mut().is_some() || other.0.get().is_some() {
            self.copy_memos(other);
        }
    }

    #[inline(never)]
    fn copy_memos(&mut self, other: &Self) {
        let own = self.0.take();
        if let Some(theirs) = other.0.get() {
            let mut own = own.unwrap_or_else(Memos::new);
            own.starts.copy_from(&theirs.starts);
            own.stairs.copy_from(&theirs.stairs);
            _ = self.0.offer(own);
        }
    }
}
