//! How much of each query is covered, and how deeply.

use super::floats::Expansion;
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
    fn mean(&self, span: Span, rank: i128, changes: &[Level], area: &mut Expansion) -> Option<f64> {
        let Intervals { axis, weights, .. } = &self.loads.intervals;
        let length = |span| Some(axis.length_of(span)?.to_f64());
        // Scaling by a power of two loses nothing, and keeps each product finite.
        let whole = length(span).filter(|whole| whole.is_finite())?;
        let scale = match whole > 1.0 {
            true => f64::from_bits(whole.to_bits() >> 52 << 52).recip() / 2.0,
            false => 1.0,
        };
        let ([from, to], mut lowest, mut highest) = (span.cuts(), f64::INFINITY, -f64::INFINITY);
        let mut level = Level { from, rank };
        for &next in changes.iter().chain([&Level { from: to, rank }]) {
            let (sum, part) = (
                weights.sum(level.rank).to_f64(),
                length(Span::between(level.from, next.from))?,
            );
            level = next;
            match sum * (part * scale) {
                product if product.is_finite() => area.add(product),
                _ if part > 0.0 => {
                    area.take();
                    return Some(sum);
                }
                _ => continue,
            }
            (lowest, highest) = (lowest.min(sum), highest.max(sum));
        }
        // Rounding must not move the mean of a constant sum. One instant has no length.
        Some((area.take() / (whole * scale)).min(highest).max(lowest))
    }
}

impl Job for Cover {
    type Answer<'a> = Coverage;

    fn answer(&self, queries: &[Query]) -> Vec<Coverage> {
        let (intervals, mut area) = (&self.loads.intervals, Expansion::default());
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
            let mut mean = || {
                self.mean(
                    span,
                    rank,
                    &self.levels.0.values[changes.clone()],
                    &mut area,
                )
            };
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
