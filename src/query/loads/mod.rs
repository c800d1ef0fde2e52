//! The sum along a range: its steps, gaps, extremes and totals.

mod coverage;
mod extremes;
mod goal;
mod last_stretch;
mod profile;
mod stretches;
mod totals;

pub use coverage::{Covered, Gaps};
pub(super) use goal::Goal;
pub use profile::{Pieces, Profile, ProfileAbove, Segment};
pub(super) use stretches::Stretches;
