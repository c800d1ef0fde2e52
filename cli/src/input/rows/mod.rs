//! The last stage: typed rows, in the one form that every format gives.

mod batch;
mod remarks;
mod weights;

pub use self::batch::{Batch, Names, Strand, Texts};
pub use self::remarks::{Cause, Fault, Remark, Remarks, Seen};
pub use self::weights::Weights;
