//! The last stage: typed rows, in the one form that every format gives.

mod batch;
mod remarks;
mod texts;
mod weights;

pub use self::batch::{Batch, Strand};
pub use self::remarks::{Cause, Fault, Remark, Remarks, Seen};
pub use self::texts::Texts;
pub use self::weights::Weights;

/// Reserves a little over so many times a column's length. Room that stays empty takes no memory,
/// while a column that grows leaves its copies behind. A guess that the system refuses is no loss.
pub fn make_room_for<T>(column: &mut Vec<T>, times: usize) {
    let _ = column.try_reserve_exact(column.len().saturating_mul(times + times / 8));
}
