//! Edits, each in three steps, so that a panic in a payload's `Clone` cannot leave half of one.
//!
//! 1. [`route`] finds the two runs, and [`balance`] splits a full one or merges a sparse one, by
//!    [`unzip`] and [`zip`]. The intervals stay as they are.
//! 2. Whatever another version shares on the two paths is copied.
//! 3. [`annotate`] puts the borders in or takes them out. The shape stays as it is.

mod annotate;
mod balance;
mod methods;
mod pack;
mod path;
mod route;
mod sink;
#[cfg(test)]
pub(super) mod spine_steps;
mod unzip;
mod zip;

pub(super) use pack::into_root;
