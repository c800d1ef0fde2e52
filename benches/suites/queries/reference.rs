//! Plain, slow answers from one sweep over the sorted borders.

use std::cell::OnceCell;
use std::ops::Range;

use zipseg_benches::Span;

pub struct Reference<'a> {
    pub spans: &'a [Span],
    steps: OnceCell<Vec<Step>>,
}

/// The load from `start` up to the next step.
#[derive(Clone, Copy)]
pub struct Step {
    pub start: i64,
    pub sum: i64,
    pub count: i64,
}

impl<'a> Reference<'a> {
    pub fn new(spans: &'a [Span]) -> Self {
        let steps = OnceCell::new();
        Self { spans, steps }
    }

    fn sweep(&self) -> Vec<Step> {
        let borders = |span: &Span| [(span.start, span.weight, 1), (span.end, -span.weight, -1)];
        let mut borders: Vec<_> = self.spans.iter().flat_map(borders).collect();
        borders.sort_unstable_by_key(|border| border.0);
        let mut step = Step {
            start: i64::MIN,
            sum: 0,
            count: 0,
        };
        let mut steps = vec![step];
        for equal in borders.chunk_by(|one, other| one.0 == other.0) {
            step.start = equal[0].0;
            step.sum += equal.iter().map(|border| i64::from(border.1)).sum::<i64>();
            step.count += equal.iter().map(|border| border.2).sum::<i64>();
            steps.push(step);
        }
        steps
    }

    /// The steps within `range`, the first cut to begin where it does.
    pub fn steps(&self, range: Range<i64>) -> impl Iterator<Item = Step> {
        let steps = self.steps.get_or_init(|| self.sweep());
        let first = steps.partition_point(|step| step.start <= range.start) - 1;
        let within = (steps[first..].iter()).take_while(move |step| step.start < range.end);
        within.map(move |&step| Step {
            start: step.start.max(range.start),
            ..step
        })
    }

    /// Cuts `range` into the longest stretches on which `value` stays the same.
    pub fn stretches<T: PartialEq>(
        &self,
        range: Range<i64>,
        value: impl Fn(Step) -> T,
    ) -> Vec<(Range<i64>, T)> {
        let mut stretches: Vec<(Range<i64>, T)> = Vec::new();
        for step in self.steps(range.clone()) {
            match stretches.last_mut() {
                Some((_, last)) if *last == value(step) => continue,
                Some((keys, _)) => keys.end = step.start,
                None => {}
            }
            stretches.push((step.start..range.end, value(step)));
        }
        stretches
    }

    pub fn overlapping(&self, range: Range<i64>) -> impl Iterator<Item = &Span> {
        (self.spans.iter()).filter(move |span| span.start < range.end && range.start < span.end)
    }
}
