use std::array;
use std::fmt::Debug;
use std::hint::select_unpredictable;
use std::ops::Range;

use super::limit;

/// The slots in a column of a node. A `u32` has a bit for each.
pub(crate) const WIDTH: usize = 32;

/// An exact, signed sum of weights: what annotations and summaries are made of.
///
/// Every tally in the tree is a difference of two sums over its intervals, in which each weight
/// appears at most once. That bounds it, so the integer ones cannot overflow.
pub trait Tally: Clone + PartialEq + Debug + Send + Sync + 'static {
    /// [`WIDTH`] tallies. Those of arrays lie on the heap, since they may be of any size.
    type Column: AsRef<[Self]> + AsMut<[Self]> + Clone + Send + Sync + 'static;
    type Limit: limit::Limit<Self>;

    fn zeros() -> Self::Column;
    fn zero() -> Self;
    fn plus(&self, other: &Self) -> Self;
    fn minus(&self, other: &Self) -> Self;

    #[inline]
    fn add(&mut self, other: &Self) {
        *self = self.plus(other);
    }

    /// Adds to a column's last slots in use, and perhaps to the unused ones after them.
    #[inline]
    fn add_to_last(&self, column: &mut Self::Column, slots: Range<usize>) {
        self.add_to(column, slots);
    }

    #[inline(always)]
    fn add_to(&self, column: &mut Self::Column, slots: Range<usize>) {
        for tally in &mut column.as_mut()[slots] {
            tally.add(self);
        }
    }

    /// The value with its sign, for people to read.
    fn describe(&self) -> String;

    #[inline]
    fn negated_if(self, negate: bool) -> Self {
        if negate {
            Self::zero().minus(&self)
        } else {
            self
        }
    }

    /// Itself, or else zero.
    #[inline]
    fn only_if(self, keep: bool) -> Self {
        if keep { self } else { Self::zero() }
    }

    /// Whether any component is above the same component of `other`.
    fn exceeds(&self, other: &Self) -> bool;

    /// Keeps the higher of the two, by component.
    #[inline]
    fn raise_to(&mut self, other: &Self) {
        if other.exceeds(self) {
            self.clone_from(other);
        }
    }

    /// Keeps the lower of the two, by component.
    #[inline]
    fn lower_to(&mut self, other: &Self) {
        if self.exceeds(other) {
            self.clone_from(other);
        }
    }
}

macro_rules! integer_tallies {
    ($($tally:ty $(: $ramp:expr)?),*) => {$(
        impl Tally for $tally {
            type Column = [Self; WIDTH];
            type Limit = Self;

            fn zeros() -> Self::Column {
                [0; WIDTH]
            }
            $(
            /// Masks the whole column, which takes vector instructions and no branch.
            #[inline(always)]
            fn add_to(&self, column: &mut Self::Column, slots: Range<usize>) {
                let (from, past) = (ramp($ramp, slots.start), ramp($ramp, slots.end));
                let (step, before) = (*self, *column);
                for slot in 0..WIDTH {
                    column[slot] = before[slot].wrapping_add(step & from[slot] & !past[slot]);
                }
            }
            #[inline]
            fn add_to_last(&self, column: &mut Self::Column, slots: Range<usize>) {
                self.add_to(column, slots.start..WIDTH);
            }
            )?
            #[inline]
            fn zero() -> Self {
                0
            }
            #[inline]
            fn plus(&self, other: &Self) -> Self {
                self + other
            }
            #[inline]
            fn minus(&self, other: &Self) -> Self {
                self - other
            }
            fn describe(&self) -> String {
                format!("{self:+}")
            }
            #[inline]
            fn negated_if(self, negate: bool) -> Self {
                select_unpredictable(negate, -self, self)
            }
            #[inline]
            fn only_if(self, keep: bool) -> Self {
                select_unpredictable(keep, self, 0)
            }
            #[inline]
            fn exceeds(&self, other: &Self) -> bool {
                self > other
            }
            #[inline]
            fn raise_to(&mut self, other: &Self) {
                *self = (*self).max(*other);
            }
            #[inline]
            fn lower_to(&mut self, other: &Self) {
                *self = (*self).min(*other);
            }
        }
    )*};
}

integer_tallies!(i32: RAMP_32, i64: RAMP_64, i128);

const RAMP_32: &[[i32; WIDTH]; 2] = &[[0; WIDTH], [-1; WIDTH]];
pub(super) const RAMP_64: &[[i64; WIDTH]; 2] = &[[0; WIDTH], [-1; WIDTH]];

/// A column of masks that are clear before slot `first`, and set from there on.
#[inline(always)]
pub(super) fn ramp<T>(clear_then_set: &'static [[T; WIDTH]; 2], first: usize) -> &'static [T] {
    &clear_then_set.as_flattened()[WIDTH - first..][..WIDTH]
}

impl<T: Tally, const N: usize> Tally for [T; N] {
    type Column = Vec<Self>;
    type Limit = [T::Limit; N];

    fn zeros() -> Vec<Self> {
        vec![Self::zero(); WIDTH]
    }

    #[inline]
    fn add(&mut self, other: &Self) {
        self.iter_mut()
            .zip(other)
            .for_each(|(own, other)| own.add(other));
    }

    fn zero() -> Self {
        array::from_fn(|_| T::zero())
    }

    fn plus(&self, other: &Self) -> Self {
        array::from_fn(|i| self[i].plus(&other[i]))
    }

    fn minus(&self, other: &Self) -> Self {
        array::from_fn(|i| self[i].minus(&other[i]))
    }

    fn describe(&self) -> String {
        format!("[{}]", self.each_ref().map(T::describe).join(", "))
    }

    #[inline]
    fn only_if(self, keep: bool) -> Self {
        self.map(|part| part.only_if(keep))
    }

    fn exceeds(&self, other: &Self) -> bool {
        self.iter()
            .zip(other)
            .any(|(own, other)| own.exceeds(other))
    }

    fn raise_to(&mut self, other: &Self) {
        self.iter_mut()
            .zip(other)
            .for_each(|(own, other)| own.raise_to(other));
    }

    fn lower_to(&mut self, other: &Self) {
        self.iter_mut()
            .zip(other)
            .for_each(|(own, other)| own.lower_to(other));
    }
}
