//! Measures queries by passing each change of the sum within them, as floats need.

use zipseg::arithmetic;

use super::levels::Levels;
use super::profile::{Level, Loads};
use crate::job::Query;
use crate::line::{Length, Span};
use crate::meetings::{Parts, passed};
use crate::order::Intervals;

pub(super) struct ByLevels {
    loads: Loads,
    parts: Parts,
    levels: Levels,
}

impl ByLevels {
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
    fn mean(&self, span: Span, whole: f64, rank: i128, changes: &[Level]) -> Option<f64> {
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
        arithmetic::mean(whole, ends.map(part))
    }

    /// Gives `each` a query, how many intervals it meets, the length that they cover, and a way from its length to its mean.
    pub fn measure(
        &self,
        queries: &[Query],
        mut each: impl FnMut(Span, u32, Option<Length>, &dyn Fn(f64) -> Option<f64>),
    ) {
        let intervals = &self.loads.intervals;
        let found = passed(intervals, &self.loads.ends, queries)
            .zip(self.parts.from(queries))
            .zip(self.levels.within(queries));
        for (&Query { span, .. }, (((started, ended), parts), (rank, changes))) in
            queries.iter().zip(found)
        {
            let mut parts = parts.iter().take_while(|part| part.first() < span.after());
            let covered = parts.try_fold(Length::ZERO, |sum, &part| {
                Some(sum.plus(intervals.axis.length_of(span.shared_with(part))?))
            });
            let changes = &self.levels.0.values[changes];
            each(span, started - ended, covered, &|length| {
                self.mean(span, length, rank, changes)
            });
        }
    }
}
