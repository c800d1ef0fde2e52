//! Where a window of some length stays within a limit.
//!
//! A *room* is a longest stretch within the limit, and a *wall* is a stretch above it. A window fits
//! a room if it does at the room's first key.

mod iter;
mod methods;
mod search;
mod window;

pub use iter::Slots;
