//! Edits, each in three steps, so that a panic in a payload's `Clone` cannot leave half of one.
//!
//! 1. [`route`] finds the two runs, and [`balance`] splits a full one or merges a sparse one, by
//!    [`unzip`] and [`zip`]. The intervals stay as they are.
//! 2. Whatever another version shares on the two paths is copied.
//! 3. [`annotate`] puts the borders in or takes them out. The shape stays as it is. [`weaken`] keeps
//!    true what searches for slots have left on the paths.
//!
//! A debug build inlines none of this, since it would give each value of a large key, weight or
//! payload a place of its own in one frame of the stack.

mod annotate;
mod balance;
mod in_place;
mod methods;
mod pack;
mod path;
mod route;
mod sink;
#[cfg(test)]
pub(super) mod spine_steps;
mod unzip;
mod weaken;
mod zip;

pub(super) use pack::into_root;
