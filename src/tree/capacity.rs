//! How much a node holds.

pub(crate) use crate::vocabulary::WIDTH;
use crate::vocabulary::Weight;

/// The unit tests lower each threshold, so that a few dozen intervals reach every unzip, zip, split
/// and merge.
pub(crate) const IS_SCALED_DOWN: bool = cfg!(test);

const HAS_TINY_NODES: bool = cfg!(zipseg_tiny_nodes) || IS_SCALED_DOWN;

/// The most borders on each side of a run.
pub(crate) const RUN_CAPACITY: usize = if HAS_TINY_NODES { 3 } else { WIDTH };

/// The most edges of a block.
pub(crate) const BLOCK_CAPACITY: usize = if HAS_TINY_NODES { 4 } else { WIDTH };

/// About as many as a processor's caches hold.
pub(crate) const CACHED_INTERVALS: usize = if IS_SCALED_DOWN { 1 << 12 } else { 1 << 17 };

/// Refuses to compile for types so large that an edit could overflow a stack of 2 MiB.
pub(crate) const fn check_sizes<K, V, W: Weight>() {
    assert!(
        size_of::<K>() <= 1 << 10,
        "zipseg: a key may take 1 KiB at most. Use a hash of it, or an index into a table, as the key."
    );
    assert!(
        size_of::<V>() <= 64 << 10,
        "zipseg: a payload may take 64 KiB at most. Put it in an Arc or a Box."
    );
    assert!(
        size_of::<W::Tally>() <= 12 << 10,
        "zipseg: this weight has too many components. Up to 512 always fit: spread more over several trees."
    );
}
