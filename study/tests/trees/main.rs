//! Every structure against brute force, on the same seeded edits.

mod listing;
mod script;
mod sums;
