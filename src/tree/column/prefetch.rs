//! Asks for cache lines early. On a large tree, waiting for memory is most of the cost of anything.

use std::ops::Range;

use prefetch_index::prefetch_index;

const CACHE_LINE: usize = 64;

/// A node with large keys or payloads must not flush the cache.
const MOST_BYTES: usize = 48 * CACHE_LINE;

/// Starts to load a slice, and the reference count that an `Arc` keeps just before it.
#[inline(never)]
pub(crate) fn prefetch_slice<T>(items: &[T]) {
    let size = size_of::<T>().max(1);
    prefetch_index(items, usize::MAX);
    let len = items.len().min(MOST_BYTES / size);
    (0..=len)
        .step_by((CACHE_LINE / size).max(1))
        .for_each(|item| prefetch_index(items, item));
}

/// The first field of a `repr(C)` node. It lets safe code name the node's cache lines.
#[derive(Clone, Copy, Default)]
pub(crate) struct Anchor([u8; 0]);

impl Anchor {
    /// Starts to load these bytes of the node.
    #[inline]
    pub(crate) fn prefetch(&self, bytes: Range<usize>) {
        let len = bytes.len().min(MOST_BYTES);
        for line in 0..len.div_ceil(CACHE_LINE) {
            prefetch_index(self.0.as_slice(), bytes.start + line * CACHE_LINE);
        }
        prefetch_index(self.0.as_slice(), bytes.start + len.saturating_sub(1));
    }

    /// Starts to load two ranges of bytes, which may touch.
    #[inline(always)]
    pub(crate) fn prefetch_pair(&self, [first, second]: [Range<usize>; 2]) {
        if second.start - first.end < CACHE_LINE {
            return self.prefetch(first.start..second.end);
        }
        self.prefetch(first);
        self.prefetch(second);
    }

    /// Starts to load the reference count, which an `Arc` keeps just before the node.
    #[inline]
    pub(crate) fn prefetch_count(&self) {
        prefetch_index(self.0.as_slice(), size_of::<usize>().wrapping_neg());
    }
}
