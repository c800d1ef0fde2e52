//! What few queries need to know of the intervals that start in a subtree.

use crate::tree::column::Stored;
use crate::vocabulary::{Cut, Tally, Weight};

#[derive(Clone)]
pub(crate) struct Starts<K, W: Weight> {
    /// The lowest of their upper cuts, or `End` if there is none.
    pub(crate) earliest_end: Cut<K>,
    pub(crate) weight: W::Tally,
}

impl<K: Stored, W: Weight> Starts<K, W> {
    pub(crate) fn none() -> Self {
        Self {
            earliest_end: Cut::End,
            weight: W::Tally::zero(),
        }
    }

    pub(crate) fn include(&mut self, other: &Self) {
        if other.earliest_end.lend() < self.earliest_end.lend() {
            self.earliest_end = other.earliest_end.clone();
        }
        self.weight.add(&other.weight);
    }
}
