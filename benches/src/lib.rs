//! The `zipseg-benches` crate.
