//! The `zipseg-study` crate.
