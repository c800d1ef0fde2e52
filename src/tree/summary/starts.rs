//! What few queries need to know of the intervals that start in a subtree.

use crate::vocabulary::{Cut, Key, Tally, Weight};

#[derive(Clone, Debug)]
pub(crate) struct Starts<K, W: Weight> {
    /// The lowest of their upper cuts, or `End` if there is none.
    pub(crate) earliest_end: Cut<K>,
    pub(crate) weight: W::Tally,
}

impl<K: Key, W: Weight> Starts<K, W> {
    pub(crate) fn none() -> Self {
        Self {
            earliest_end: Cut::End,
            weight: W::Tally::zero(),
        }
    }

    pub(crate) fn include(&mut self, other: &Self) {
        self.earliest_end = self.earliest_end.min(other.earliest_end);
        self.weight.add(&other.weight);
    }
}
