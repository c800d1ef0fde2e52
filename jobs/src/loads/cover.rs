//! How much of each query is covered, and how deeply.

use std::ops::Bound::{Excluded, Included};
use std::sync::OnceLock;

use super::cover_by_levels::ByLevels;
use super::cover_by_totals::ByTotals;
use super::measures::Measures;
use crate::job::{Job, Query};
use crate::line::{Axis, Length, Span};
use crate::meetings::{List, Meetings, Overlap};
use crate::order::{Intervals, Weights};

/// To pass more items takes longer than to look up totals.
const MOST_LISTED: usize = 64;

/// So many items are in the cache anyway.
const LOADED: usize = 4;

pub struct Cover {
    axis: Axis,
    way: Way,
}

enum Way {
    /// The totals are made for the first query that meets many intervals.
    Exact(List, OnceLock<ByTotals>),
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
    pub fn new(intervals: Intervals) -> Self {
        let axis = intervals.axis;
        let never_overflows = match &intervals.weights {
            Weights::Ones => true,
            Weights::Units(units) => units.iter().map(|it| it.abs()).sum::<i128>() < 1 << 61,
            Weights::Floats(_) => false,
        };
        // Otherwise two ends may touch, though they lie a key apart.
        let all_are =
            |closed: fn(Span) -> bool| intervals.items.values.iter().all(|item| closed(item.span));
        let adds_up = axis.is_countable()
            || axis != Axis::Decimal
                && (all_are(|it| {
                    !matches!(it.start(), Excluded(_)) && !matches!(it.end(), Included(_))
                }) || all_are(|it| {
                    !matches!(it.start(), Included(_)) && !matches!(it.end(), Excluded(_))
                }));
        let way = match never_overflows && adds_up {
            true => Way::Exact(List::new(intervals, Overlap::ANY), OnceLock::new()),
            false => Way::Levels(ByLevels::new(intervals)),
        };
        Self { axis, way }
    }

    /// Whether one query may pass all intervals.
    pub fn may_be_slow(&self) -> bool {
        matches!(self.way, Way::Levels(_))
    }

    /// `mean` gets the length of a query that has one.
    #[inline(always)]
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
            Way::Exact(list, totals) => {
                let (intervals, all) = (&list.intervals, list.answer(queries));
                let is_listed = |query: &Query, met: &Meetings| {
                    query.span.is_bounded()
                        && (met.are_within(LOADED) || met.are_within(MOST_LISTED))
                };
                let others = queries
                    .iter()
                    .zip(&all)
                    .filter(|(query, met)| !is_listed(query, met));
                let mut others = match Vec::from_iter(others.map(|it| *it.0)) {
                    others if others.is_empty() => Vec::new().into_iter(),
                    others => totals
                        .get_or_init(|| ByTotals::new(intervals))
                        .measure(intervals, &others)
                        .into_iter(),
                };
                for (query, met) in queries.iter().zip(all) {
                    let found = match is_listed(query, &met) {
                        true => Measures::listed(intervals, query.span, met),
                        false => others.next().expect("each other query is measured"),
                    };
                    answers.push(
                        self.coverage(query.span, found.count, found.covered, |length| {
                            Some(found.mean(length))
                        }),
                    );
                }
            }
            Way::Levels(levels) => levels.measure(queries, |span, count, covered, mean| {
                answers.push(self.coverage(span, count, covered, mean));
            }),
        }
        answers
    }
}
