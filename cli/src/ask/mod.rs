//! Puts the rows to the engine. A job runs in one of two ways: `join` streams queries past the
//! `loaded` intervals, and `groups` takes one group after another.

mod asked;
mod commands;
mod groups;
mod join;
mod loaded;
mod spelling;
mod strangers;

pub use self::commands::run;
pub use self::groups::Groups;
use self::join::Join;
