//! The intervals that are closest to a place.

mod by_distance;
mod nearest;

pub use by_distance::ByDistance;
