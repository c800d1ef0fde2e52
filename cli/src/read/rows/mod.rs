//! The last stage: typed rows, in the one form that every format gives.

mod batch;
mod names;
mod remarks;
mod texts;
mod weights;

pub use self::batch::{Batch, Strand};
pub use self::names::Names;
pub use self::remarks::{Cause, Fault, Remark, Remarks, Seen};
pub use self::texts::Texts;
pub use self::weights::Weights;
