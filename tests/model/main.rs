//! The public interface against a brute-force model.
//!
//! The library's unit tests include these modules too. They have tiny nodes, where the same inputs reach
//! every unzip, zip, split and merge.
//!
//! An optimized build plays more seeds on larger trees, and only it runs the code that is compiled for
//! vectors. `.ci/run` tests both builds.
//!
//! Each type of tree adds seconds of compile time, so the tests share a few. `tests/types` has
//! lighter checks for all the other keys and weights.

mod bulk_use;
mod cases;
mod compare;
mod compare_shapes;
mod edits;
mod exact_sums;
mod handles;
mod heaviest;
mod interface;
mod load_cases;
mod measures;
mod oracle;
mod owned_keys;
mod plans;
mod slot_cases;
mod slots;
mod space;
mod twins;
mod version;
mod weights;
mod wide_keys;

const IS_OPTIMIZED: bool = !cfg!(debug_assertions);

/// The seeds that this build has time for.
fn affordable(seeds: std::ops::Range<u64>) -> impl Iterator<Item = u64> {
    seeds.step_by(if IS_OPTIMIZED { 1 } else { 4 })
}
