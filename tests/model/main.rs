//! The public interface against a brute-force model.
//!
//! The library's unit tests include these modules too. They have tiny nodes, where the same inputs reach
//! every unzip, zip, split and merge.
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
mod interface;
mod load_cases;
mod measures;
mod oracle;
mod plans;
mod slot_cases;
mod slots;
mod space;
mod version;
mod weights;
