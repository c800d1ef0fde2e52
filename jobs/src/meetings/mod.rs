//! The jobs to which weights do not matter.

mod count;
mod covered;
mod islands;
mod list;
mod nearest;
mod overlap;
mod sides;
mod totals;

pub use self::count::Counts;
pub(crate) use self::count::passed;
pub(crate) use self::covered::Parts;
pub use self::covered::{Gaps, Pieces};
pub use self::islands::{Apart, clusters};
pub use self::list::{List, Meetings};
pub use self::nearest::{Nearest, Neighbours};
pub use self::overlap::Overlap;
pub use self::sides::{Direction, Sides};
pub use self::totals::totals;
