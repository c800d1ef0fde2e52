//! The `zipseg-cli` crate.
