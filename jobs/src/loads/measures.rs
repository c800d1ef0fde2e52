//! What covers one query, in exact arithmetic.

use crate::line::{Axis, Length, Span};
use crate::meetings::Meetings;
use crate::order::{Intervals, Sum};

pub(super) struct Measures {
    pub count: u32,
    pub covered: Option<Length>,
    /// Each weight times the length that its interval shares with the query.
    pub area: i128,
    /// The sum at the query's first key.
    pub at_start: i128,
}

impl Measures {
    pub const NOTHING: Self = Self {
        count: 0,
        covered: Some(Length::ZERO),
        area: 0,
        at_start: 0,
    };

    /// For a bounded query.
    #[inline]
    pub fn listed(Intervals { axis, weights, .. }: &Intervals, query: Span, met: Meetings) -> Self {
        let ([from, to], mut found) = (places(query, *axis), Self::NOTHING);
        let (mut covered, mut reached) = (0, from);
        for item in met {
            let ([start, end], weight) = (places(item.span, *axis), weights.units(item.row));
            let (start, end) = (start.max(from), end.min(to).max(from));
            covered += (end - start.max(reached)).max(0);
            reached = end.max(reached);
            found.count += 1;
            found.area += weight * (end - start);
            found.at_start += if item.span.first() <= query.first() {
                weight
            } else {
                0
            };
        }
        Self {
            covered: Some(Length::Keys(covered)),
            ..found
        }
    }

    #[inline]
    pub fn mean(&self, length: f64) -> f64 {
        // Rounding must not move the mean of a constant sum.
        match length == 0.0 || self.area == self.at_start * i128::from(length as u64) {
            true => Sum::Units(self.at_start).to_f64(),
            false => Sum::Units(self.area).to_f64() / length,
        }
    }
}

/// Where lengths count from, at the start and at the end.
#[inline]
pub(super) fn places(span: Span, axis: Axis) -> [i128; 2] {
    let [low, high] = span.borders();
    match axis.is_countable() {
        true => [span.first(), span.after()],
        false => [low.into(), high.into()],
    }
}
