//! How much a node holds.

pub(crate) use crate::vocabulary::WIDTH;

/// With tiny nodes, a few dozen intervals reach every unzip, zip, split and merge.
const TINY_NODES: bool = cfg!(any(test, zipseg_tiny_nodes));

/// The most borders on each side of a run.
pub(crate) const RUN_CAPACITY: usize = if TINY_NODES { 3 } else { WIDTH };

/// The most edges of a block.
pub(crate) const BLOCK_CAPACITY: usize = if TINY_NODES { 4 } else { WIDTH };
