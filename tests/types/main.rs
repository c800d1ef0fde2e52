//! Every type of key and weight, around the values where it is apt to go wrong.
//!
//! `tests/model` asks a few types of tree everything. Here each type gets only the checks that
//! depend on it, which compile much faster.

mod checks;
#[cfg(feature = "chrono")]
mod chrono_keys;
mod compound;
#[cfg(feature = "jiff")]
mod jiff_keys;
#[cfg(feature = "chrono")]
mod leap_seconds;
mod owned;
mod plain;
mod times;

#[allow(dead_code)]
#[path = "../model/oracle.rs"]
mod oracle;
#[allow(dead_code)]
#[path = "../model/space.rs"]
mod space;
#[allow(dead_code)]
#[path = "../model/weights.rs"]
mod weights;
