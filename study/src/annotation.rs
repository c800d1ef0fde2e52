//! The annotations on edges, which every tree of this crate shares.
//!
//! All trees keep the *weak segment tree property*: the annotations on the search path of a point
//! hold each interval that covers the point exactly once, and no other interval.

use std::fmt::Debug;
use std::marker::PhantomData;
use std::mem;
use std::ops::{Add, Neg};

use crate::border::Side;

/// The weight of an interval.
pub trait Weight: Copy {
    /// What weights add up to. Its default is zero.
    type Sum: Copy + Debug + Default + PartialEq + Add<Output = Self::Sum> + Neg<Output = Self::Sum>;

    /// The sum of this weight alone.
    fn widen(self) -> Self::Sum;
}

macro_rules! weights {
    ($($weight:ty => $sum:ty),*) => {$(
        impl Weight for $weight {
            type Sum = $sum;

            fn widen(self) -> $sum {
                self.into()
            }
        }
    )*};
}

// Floats are the paper's real weights. They round at each step, so a removal leaves residue.
weights!(i32 => i64, i64 => i128, f64 => f64);

/// The operations on sets of intervals that the paper's algorithms call.
pub trait Annotations: Default {
    /// What an interval brings with it.
    type Weight: Copy;
    /// One annotation. The default is the empty set, the paper's `createSet`.
    type Set: Copy + Default;

    /// `createItem`: a set of only the new interval numbered `item`.
    fn create_item(&mut self, item: u32, weight: Self::Weight) -> Self::Set;

    /// `deleteItem`. Sums cannot find the interval, so they return what cancels it, and the tree
    /// annotates the interval once more with that.
    fn delete_item(&mut self, item: u32, weight: Self::Weight) -> Option<Self::Set>;

    /// `copySet`.
    fn copy_set(&mut self, set: Self::Set) -> Self::Set;

    /// `deleteSet`.
    fn delete_set(&mut self, set: Self::Set);

    /// Moves all of `source`, which is used up, into `target`. The two must be disjoint.
    fn absorb(&mut self, target: &mut Self::Set, source: Self::Set);

    /// `unionSets`: a new set, which leaves the two disjoint sets as they are.
    fn union_sets(&mut self, first: Self::Set, second: Self::Set) -> Self::Set {
        let mut union = self.copy_set(first);
        self.add(&mut union, second);
        union
    }

    /// Hears of each access to a node, so that an experiment can count them.
    #[inline(always)]
    fn note_visit(&self, _node: u32) {}

    /// Adds a copy of `source` to `target`.
    fn add(&mut self, target: &mut Self::Set, source: Self::Set) {
        let copy = self.copy_set(source);
        self.absorb(target, copy);
    }
}

/// The highlighted lines of Algorithms 1 and 2, at one node of a spine that goes on to `onward`.
///
/// The edge that leaves the spine takes what was collected so far. The edge along the spine hands
/// in its annotation and ends up empty, so that it can be pointed anywhere.
pub fn collect<A: Annotations>(
    sets: &mut A,
    collected: &mut A::Set,
    edges: &mut [A::Set; 2],
    onward: Side,
) {
    sets.add(&mut edges[!onward], *collected);
    sets.absorb(collected, mem::take(&mut edges[onward]));
}

/// The appendix "Numeric Annotations": a set is the sum of its weights.
pub struct Sums<W>(PhantomData<W>);

impl<W> Default for Sums<W> {
    fn default() -> Self {
        Self(PhantomData)
    }
}

impl<W: Weight> Annotations for Sums<W> {
    type Weight = W;
    type Set = W::Sum;

    fn create_item(&mut self, _: u32, weight: W) -> W::Sum {
        weight.widen()
    }

    fn delete_item(&mut self, _: u32, weight: W) -> Option<W::Sum> {
        Some(-weight.widen())
    }

    fn copy_set(&mut self, set: W::Sum) -> W::Sum {
        set
    }

    fn delete_set(&mut self, _: W::Sum) {}

    fn absorb(&mut self, target: &mut W::Sum, source: W::Sum) {
        *target = *target + source;
    }
}
