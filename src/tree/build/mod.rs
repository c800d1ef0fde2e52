//! Builds a tree from many intervals at once: sort the borders, deal them out to runs, and pack.

mod deal;
mod methods;
mod sort;

pub(crate) use methods::{check_each, expected_len};
