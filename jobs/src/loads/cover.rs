//! How much of each query is covered, and how deeply.

use zipseg::arithmetic;

use super::levels::Levels;
use super::profile::{Level, Loads};
use crate::job::{Job, Query};
use crate::line::{Length, Span};
use crate::meetings::{Parts, passed};
use crate::order::Intervals;

pub struct Cover {
    loads: Loads,
    parts: Parts,
    levels: Levels,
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
        let loads = Loads::new(intervals);
        let (levels, parts) = rayon::join(|| Levels::new(&loads), || Parts::new(&loads.intervals));
        Self {
            loads,
            parts,
            levels,
        }
    }

    /// The mean over a bounded span, given the rank of the sum at its start and the changes after that.
    fn mean(&self, span: Span, rank: i128, changes: &[Level]) -> Option<f64> {
        let Intervals { axis, weights, .. } = &self.loads.intervals;
        let length = |span| Some(axis.length_of(span)?.to_f64());
        let [from, to] = span.cuts();
        let mut level = Level { from, rank };
        let part = |next: Level| {
            let Level { from, rank } = std::mem::replace(&mut level, next);
            Some((
                weights.sum(rank).to_f64(),
                length(Span::between(from, next.from))?,
            ))
        };
        let ends = changes.iter().copied().chain([Level { from: to, rank }]);
        arithmetic::mean(length(span)?, ends.map(part))
    }
}

impl Job for Cover {
    type Answer<'a> = Coverage;

    fn answer(&self, queries: &[Query]) -> Vec<Coverage> {
        let intervals = &self.loads.intervals;
        let found = passed(intervals, &self.loads.ends, queries)
            .zip(self.parts.from(queries))
            .zip(self.levels.within(queries));
        let mut answers = Vec::with_capacity(queries.len());
        for (&Query { span, .. }, (((started, ended), parts), (rank, changes))) in
            queries.iter().zip(found)
        {
            let length_of = |span: Span| {
                if span.is_empty() && span.is_bounded() {
                    Some(Length::ZERO)
                } else {
                    intervals.axis.length_of(span)
                }
            };
            let (count, length) = (started - ended, length_of(span));
            let mut parts = parts.iter().take_while(|part| part.first() < span.after());
            let covered = parts.try_fold(Length::ZERO, |sum, &part| {
                Some(sum.plus(length_of(span.shared_with(part))?))
            });
            let mean = || self.mean(span, rank, &self.levels.0.values[changes.clone()]);
            let (fraction, mean) = match covered.zip(length).filter(|_| !span.is_empty()) {
                None => (None, None),
                Some(_) if count == 0 => (Some(0.0), Some(0.0)),
                // One instant has no length, and is covered whole.
                Some((_, Length::ZERO)) => (Some(1.0), mean()),
                Some((covered, length)) => (Some(covered.to_f64() / length.to_f64()), mean()),
            };
            answers.push(Coverage {
                count,
                covered,
                length,
                fraction,
                mean,
            });
        }
        answers
    }
}
