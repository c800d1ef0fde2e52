//! Limits on exact sums.

use std::array;
use std::fmt::Debug;

/// The highest tally that is allowed in each component. Comparing with it takes no rounding.
pub trait Limit<T>: Clone + Debug + Send + Sync + 'static {
    /// One that admits every tally.
    fn none() -> Self;

    fn admits(&self, sum: &T) -> bool;

    /// Whether it admits all that `other` does.
    fn is_at_least(&self, other: &Self) -> bool;

    fn plus(&self, sum: &T) -> Self;
    fn minus(&self, sum: &T) -> Self;

    /// Keeps the lower of the two, by component.
    #[inline]
    fn lower_to(&mut self, other: &Self) {
        if !other.is_at_least(self) {
            self.clone_from(other);
        }
    }

    /// What it holds beyond its own size.
    #[inline]
    fn heap_bytes(&self) -> usize {
        0
    }

    /// Comes down just far enough to refuse a sum that `asked` refuses, and never below `asked`.
    fn refuse(&mut self, sum: &T, asked: &Self);
}

// No tally is the least of its type, so a limit that saturates still admits the same ones.
macro_rules! integer_limits {
    ($($tally:ty),*) => {$(
        impl Limit<Self> for $tally {
            #[inline]
            fn none() -> Self {
                Self::MAX
            }
            #[inline(always)]
            fn admits(&self, sum: &Self) -> bool {
                sum <= self
            }
            #[inline]
            fn is_at_least(&self, other: &Self) -> bool {
                self >= other
            }
            #[inline]
            fn plus(&self, sum: &Self) -> Self {
                self.saturating_add(*sum)
            }
            #[inline]
            fn minus(&self, sum: &Self) -> Self {
                self.saturating_sub(*sum)
            }
            #[inline]
            fn refuse(&mut self, sum: &Self, _: &Self) {
                *self = (*self).min(sum - 1);
            }
        }
    )*};
}

integer_limits!(i32, i64, i128);

impl<T, L: Limit<T>, const N: usize> Limit<[T; N]> for [L; N] {
    #[inline]
    fn none() -> Self {
        array::from_fn(|_| L::none())
    }

    #[inline(always)]
    fn admits(&self, sum: &[T; N]) -> bool {
        (0..N).fold(true, |all, i| all & self[i].admits(&sum[i]))
    }

    #[inline]
    fn is_at_least(&self, other: &Self) -> bool {
        (0..N).fold(true, |all, i| all & self[i].is_at_least(&other[i]))
    }

    #[inline]
    fn plus(&self, sum: &[T; N]) -> Self {
        array::from_fn(|i| self[i].plus(&sum[i]))
    }

    #[inline]
    fn minus(&self, sum: &[T; N]) -> Self {
        array::from_fn(|i| self[i].minus(&sum[i]))
    }

    #[inline]
    fn lower_to(&mut self, other: &Self) {
        (0..N).for_each(|i| self[i].lower_to(&other[i]));
    }

    #[inline]
    fn heap_bytes(&self) -> usize {
        self.iter().map(L::heap_bytes).sum()
    }

    /// One component is enough.
    #[inline]
    fn refuse(&mut self, sum: &[T; N], asked: &Self) {
        if self.admits(sum)
            && let Some(i) = (0..N).find(|&i| !asked[i].admits(&sum[i]))
        {
            self[i].refuse(&sum[i], &asked[i]);
        }
    }
}
