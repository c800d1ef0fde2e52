//! Puts the rows to the engine. A job runs in one of two ways: `join` streams queries past the
//! `loaded` intervals, and `groups` takes one group after another, also in `steps`.

mod asked;
mod commands;
mod groups;
mod join;
mod loaded;
mod spelling;
mod steps;
mod strangers;

pub use self::commands::run;
pub use self::groups::Groups;
use self::join::Join;
use self::steps::Stepped;
