//! Every structure against brute force and the library, on the same seeded edits.

mod listing;
mod script;
mod sums;
