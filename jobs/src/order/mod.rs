//! Rows in order. A job's rows never change, so all groups lie end to end in flat columns, and a group
//! costs four bytes in each.

mod grouped;
mod guide;
mod highest;
mod intervals;
mod stable_sort;
mod weights;

pub(crate) use self::grouped::Grouped;
pub(crate) use self::highest::Highest;
pub(crate) use self::intervals::End;
pub use self::intervals::{Intervals, Item, MOST_ROWS, Rows};
pub use self::weights::{Sum, Weights};
