//! The `zipseg-loom-tests` crate.
