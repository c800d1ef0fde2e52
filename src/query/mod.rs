//! The questions that a tree answers, and the bulk edits that are built on them.

mod batch;
mod batch_list;
mod batch_sorted;
mod bulk_edits;
mod by_distance;
mod changes;
mod count;
mod coverage;
mod edges;
mod extremes;
mod fit;
mod goal;
mod iter;
mod key_order;
mod last_stretch;
mod list;
mod neighbours;
mod profile;
mod rising;
mod select;
mod sieve;
mod stretches;
mod sweep;
mod totals;
mod walk;

pub use by_distance::ByDistance;
pub use changes::{Change, Changes, Diff};
pub use coverage::{Covered, Gaps};
pub use iter::Iter;
pub use list::{Containing, Overlapping, Stab};
pub use profile::{Pieces, Profile, Segment};
pub use sieve::Within;
