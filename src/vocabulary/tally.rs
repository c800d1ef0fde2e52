use std::array;
use std::fmt::Debug;
use std::hint::select_unpredictable;

/// An exact, signed sum of weights: what annotations and summaries are made of.
///
/// Every tally in the tree is a difference of two sums over its intervals, in which each weight
/// appears at most once. That bounds it, so the integer ones cannot overflow.
pub trait Tally: Clone + PartialEq + Debug + Send + Sync + 'static {
    fn zero() -> Self;
    fn plus(&self, other: &Self) -> Self;
    fn minus(&self, other: &Self) -> Self;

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
    ($($tally:ty),*) => {$(
        impl Tally for $tally {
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

integer_tallies!(i32, i64, i128);

impl<T: Tally, const N: usize> Tally for [T; N] {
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
