//! The two ways in which a job runs: `join` streams queries past the trees, and `groups` takes one
//! tree after another.

mod asked;
mod groups;
mod join;
mod lines;
mod strangers;

pub use self::asked::Asked;
pub use self::groups::{Groups, finite_keys};
pub use self::join::Join;
