//! Rows in order. A job's rows never change, so all groups lie end to end in flat columns, and a group
//! costs four bytes in each.

mod grouped;
mod guide;
mod highest;
mod intervals;
mod source;
mod stable_sort;
mod weights;

pub(crate) use self::grouped::Grouped;
pub(crate) use self::guide::Guide;
pub(crate) use self::highest::Highest;
pub(crate) use self::intervals::End;
pub use self::intervals::Intervals;
pub use self::source::{Item, MOST_ROWS, Rows, Source};
pub(crate) use self::source::{grouped, parts};
pub(crate) use self::stable_sort::accumulate;
pub use self::weights::{Sum, Weights};
