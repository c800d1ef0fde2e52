//! How much of each query is covered, and how deeply.

use super::cover_by_levels::ByLevels;
use super::cover_by_totals::ByTotals;
use crate::job::{Job, Query};
use crate::line::{Axis, Length, Span};
use crate::order::{Intervals, Source, Weights};

pub struct Cover {
    axis: Axis,
    way: Way,
}

enum Way {
    Totals(ByTotals),
    Levels(ByLevels),
}

/// What is endless has no length. A query that is endless or empty has no fraction and no mean.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Coverage {
    pub count: u32,
    pub covered: Option<Length>,
    pub length: Option<Length>,
    pub fraction: Option<f64>,
    /// In the units of the weights.
    pub mean: Option<f64>,
}

impl Cover {
    pub fn new(source: impl Source, weights: Weights, axis: Axis) -> Self {
        let way = match ByTotals::takes(&weights, axis) {
            true => Way::Totals(ByTotals::new(&source, &weights, axis)),
            false => Way::Levels(ByLevels::new(Intervals::new(source, weights, axis))),
        };
        Self { axis, way }
    }

    /// `mean` gets the length of a query that has one.
    #[inline]
    fn coverage(
        &self,
        span: Span,
        count: u32,
        covered: Option<Length>,
        mean: impl FnOnce(f64) -> Option<f64>,
    ) -> Coverage {
        let length = match span.is_empty() && span.is_bounded() {
            true => Some(Length::ZERO),
            false => self.axis.length_of(span),
        };
        let (fraction, mean) = match covered.zip(length).filter(|_| !span.is_empty()) {
            None => (None, None),
            Some(_) if count == 0 => (Some(0.0), Some(0.0)),
            // One instant has no length, and is covered whole.
            Some((_, Length::ZERO)) => (Some(1.0), mean(0.0)),
            Some((covered, length)) => (
                Some(covered.to_f64() / length.to_f64()),
                mean(length.to_f64()),
            ),
        };
        Coverage {
            count,
            covered,
            length,
            fraction,
            mean,
        }
    }
}

impl Job for Cover {
    type Answer<'a> = Coverage;

    fn answer(&self, queries: &[Query]) -> Vec<Coverage> {
        let mut answers = Vec::with_capacity(queries.len());
        match &self.way {
            Way::Totals(totals) => totals.measure(queries, |span, count, covered, area| {
                answers.push(self.coverage(span, count, covered, |length| Some(area.mean(length))));
            }),
            Way::Levels(levels) => levels.measure(queries, |span, count, covered, mean| {
                answers.push(self.coverage(span, count, covered, mean));
            }),
        }
        answers
    }
}
