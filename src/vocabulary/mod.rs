//! Keys, intervals, weights and errors. Nothing here knows of the tree.

mod clock;
mod compound_key;
mod cut;
mod error;
mod exact;
mod interval;
mod key;
mod leading_bytes;
mod limit;
mod measure;

mod point;
mod sort;
mod tally;
mod weight;

pub(crate) use cut::{Cut, has_key_between};
pub(crate) use error::MAX_LEN;
pub use error::{Error, ErrorKind};
pub use interval::Interval;
pub use key::Key;
#[cfg(feature = "chrono")]
pub(crate) use key::Leaps;
pub(crate) use leading_bytes::{common_prefix, word_at};
pub(crate) use limit::Limit;
pub use measure::Measure;
pub(crate) use measure::retreat_towards;

pub(crate) use point::{Point, compare, is_valid};
pub(crate) use sort::{bounds, sort_by_key, sort_with_places};
pub(crate) use tally::{Tally, WIDTH};
pub(crate) use weight::{LimitOf, Tallied, check_weight};
pub use weight::{ScalarWeight, Weight};
