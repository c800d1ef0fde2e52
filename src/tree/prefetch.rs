use std::ops::Range;

use prefetch_index::prefetch_index;

const CACHE_LINE: usize = 64;

/// The first field of a `repr(C)` node. It lets safe code name the node's cache lines.
#[derive(Clone, Copy, Default)]
pub(crate) struct Anchor([u8; 0]);

impl Anchor {
    /// Starts to load these bytes of the node, and does not wait for them.
    #[inline(always)]
    pub(crate) fn prefetch(&self, bytes: Range<usize>) {
        // A node with huge payloads or weights must not flush the cache.
        let len = bytes.len().min(48 * CACHE_LINE);
        for line in 0..len.div_ceil(CACHE_LINE) {
            prefetch_index(&self.0, bytes.start + line * CACHE_LINE);
        }
        prefetch_index(&self.0, bytes.start + len.saturating_sub(1));
    }
}
