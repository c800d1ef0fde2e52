//! Which meetings count.

use std::ops::Bound::Included;

use crate::line::{Axis, Span};

#[derive(Clone, Copy)]
pub struct Overlap {
    pub(super) axis: Axis,
    /// The least share of the query. `None` if any counts.
    least: Option<f64>,
    least_of_interval: Option<f64>,
}

impl Overlap {
    pub const ANY: Self = Self {
        axis: Axis::Integer,
        least: None,
        least_of_interval: None,
    };

    /// The least shares of the query and of the interval that the two must have in common.
    pub fn new(axis: Axis, least: Option<f64>, least_of_interval: Option<f64>) -> Self {
        let [least, least_of_interval] =
            [least, least_of_interval].map(|it| it.filter(|&it| it > 0.0));
        Self {
            axis,
            least,
            least_of_interval,
        }
    }

    #[inline]
    pub(crate) fn takes_any(self) -> bool {
        self.least.or(self.least_of_interval).is_none()
    }

    #[inline(never)]
    pub(crate) fn takes(self, query: Span, interval: Span) -> bool {
        let covers = |whole, part| move |least| self.axis.share_of(whole, part) >= least;
        self.least.is_none_or(covers(query, interval))
            && self.least_of_interval.is_none_or(covers(interval, query))
    }

    /// A part of the query that every interval which counts meets. It spares listing the others.
    pub(crate) fn core_of(self, query: Span) -> Span {
        let has_length = self.axis != Axis::Decimal && query.is_bounded() && !query.is_empty();
        let Some(least) = self.least.filter(|_| has_length) else {
            return query;
        };
        // Short of the least overlap by more than any rounding, and than open or closed ends add.
        let [low, high] = query.borders();
        let margin = (high.abs_diff(low) as f64 * least * (1.0 - 1e-9)) as u64;
        match margin.saturating_sub(2) {
            0 => query,
            margin => {
                let first = low.saturating_add_unsigned(margin);
                Span::new(
                    Included(first),
                    Included(high.saturating_sub_unsigned(margin).max(first)),
                )
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use std::ops::Bound::Excluded;

    use super::*;

    #[test]
    fn whatever_overlaps_enough_meets_the_core() {
        let mut rng = fastrand::Rng::with_seed(1);

        let (mut taken, mut spared) = (0, 0);
        for _ in 0..200_000 {
            let scale = *rng.choice(&[1, 1, 1 << 58]).unwrap();
            let [query, interval] = [(); 2].map(|()| {
                let mut keys = [(); 2].map(|()| rng.i64(-30..30) * scale + rng.i64(-1..2));
                keys.sort_unstable();
                let [start, end] = keys.map(|key| {
                    if rng.bool() {
                        Included(key)
                    } else {
                        Excluded(key)
                    }
                });
                Span::new(start, end)
            });
            let overlap = Overlap {
                axis: [Axis::Integer, Axis::Clock][rng.usize(..2)],
                least: Some(f64::from(rng.u8(1..=10)) / 10.0),
                least_of_interval: None,
            };
            if query.meets(interval) {
                let meets_core = overlap.core_of(query).meets(interval);
                assert!(
                    meets_core || !overlap.takes(query, interval),
                    "{query:?} {interval:?}"
                );
                taken += usize::from(meets_core);
                spared += usize::from(!meets_core);
            }
        }
        assert!(taken > 10_000 && spared > 10_000, "{taken}, {spared}");
    }
}
