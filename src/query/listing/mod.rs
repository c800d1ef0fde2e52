//! The intervals themselves: all, those at a place or of a shape, and those that have changed.

mod changes;
mod iter;
mod list;
mod sieve;
mod swept;
mod walk;

pub use changes::{Change, Changes, Diff};
pub use iter::Iter;
pub use list::{Containing, Overlapping, Stab};
pub use sieve::Within;
pub(super) use swept::{Far, MOST_FAR, Swept};
pub(crate) use walk::{Stabbed, Window, slots_at_root, slots_on_path};
