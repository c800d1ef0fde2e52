//! Support for other crates, each behind the feature of its name.
