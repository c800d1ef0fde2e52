//! Builds a tree from many intervals at once: sort the borders, deal them out to runs, and pack.

mod borders;
mod deal;
mod deck;
mod methods;
mod parts;
mod row;
mod shelf;
#[cfg(test)]
mod tests;

pub(crate) use methods::{check_each, expected_len};
