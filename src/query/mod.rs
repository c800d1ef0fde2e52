//! The questions that a tree answers. Each family uses only those above it.
//!
//! | Family | Works by |
//! |---|---|
//! | [`counting`] | adding up the annotations on one search path |
//! | [`listing`] | walking to the intervals, and skipping by reach |
//! | [`heaviest`] | walking as a listing does, and skipping by stairs |
//! | [`loads`] | passing the stretches of equal load, and skipping by extremes |
//! | [`slots`] | passing the rooms under a limit, and skipping by what earlier searches found missing |
//! | [`neighbours`] | counts and listings |
//! | [`batches`] | counts and listings that share their paths |

mod batches;
mod counting;
mod heaviest;
mod listing;
mod loads;
mod neighbours;
mod slots;

pub(crate) use listing::slots_on_path;
pub use listing::{Change, Changes, Containing, Diff, Iter, Overlapping, Stab, Within};
pub use loads::{Covered, Gaps, Pieces, Profile, ProfileAbove, Segment};
pub use neighbours::ByDistance;
pub use slots::Slots;
