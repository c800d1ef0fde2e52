//! A program that uses what commit ec078bd added, and files that it saved.
//!
//! Never edit these to fit a change: if one fails, the change breaks users. `.ci/run` compares them
//! with their checksums.

#[cfg(all(feature = "serde", feature = "jiff", feature = "chrono"))]
mod files;
mod methods;
mod own_types;
mod traits;

/// Names the type that was inferred, without steering the inference.
fn type_of<T>(_: &T) -> &'static str {
    std::any::type_name::<T>()
}

fn texts<T: ToString>(items: impl Iterator<Item = T>) -> Vec<String> {
    items.map(|item| item.to_string()).collect()
}
