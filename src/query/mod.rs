//! The questions that a tree answers, and the bulk edits that are built on them.

mod batch;
mod batch_list;
mod changes;
mod count;
mod coverage;
mod extremes;
mod fit;
mod goal;
mod key_order;
mod last_stretch;
mod list;
mod neighbours;
mod profile;
mod retain;
mod select;
mod stretches;
mod sweep;
mod walk;

pub use changes::{Change, Changes};
pub use coverage::{Covered, Gaps};
pub use list::{Iter, Overlapping, Stab};
pub use profile::{Profile, Segment};
