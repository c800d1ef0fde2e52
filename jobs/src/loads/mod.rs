//! The jobs that add up weights.

mod cover;
mod cover_by_levels;
mod cover_by_totals;
mod floats;
mod levels;
mod measures;
mod profile;
mod sum;

pub use self::cover::{Cover, Coverage};
pub use self::levels::Peaks;
pub use self::profile::{Loads, Stretch};
pub use self::sum::Sums;
