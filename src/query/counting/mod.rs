//! How many intervals there are at a place, what they weigh, and which has a given position.

mod descent;
mod select;

pub(super) use descent::{AtPoint, Count, Descent, Passed, Sum};
