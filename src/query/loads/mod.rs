//! The sum along a range: its steps, extremes and totals, and where it leaves room.

mod coverage;
mod extremes;
mod fit;
mod goal;
mod last_stretch;
mod profile;
mod stretches;
mod totals;

pub use coverage::{Covered, Gaps};
pub use profile::{Pieces, Profile, Segment};
