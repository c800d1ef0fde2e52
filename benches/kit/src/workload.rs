//! The intervals and points that every index is given.

use std::collections::HashSet;
use std::ops::Range;
use std::path::Path;

use fastrand::Rng;

use crate::{Result, bed};

/// Keys for each interval. Ten million intervals still fit the `i32` keys of two of the peers.
const KEYS_PER_INTERVAL: i64 = 100;
/// With the spacing above, short intervals lie about 8 deep.
const LONGEST_SHORT: i64 = 1600;
const LONGEST_DEEP: i64 = 60_000;
const LONG_INTERVALS: usize = 16;
/// So many that a point's path has left the caches before the point comes round again.
const POINTS: usize = 1_000_000;
/// So many that a branch predictor cannot learn the edits of a small tree by heart.
const FEWEST_SPARES: usize = 200_000;
const MOST_SPARES: usize = 1_000_000;
const SEED: u64 = 2020;

/// A half-open interval with its weight and payload.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Span {
    pub start: i64,
    pub end: i64,
    pub weight: i32,
    /// The payload, counted from 1 so that every hit changes a sum of payloads.
    pub id: u32,
}

/// From 1 to 100. It follows from the payload, so an index without weights can be checked too.
pub fn weight_of(id: u32) -> i32 {
    1 + (id.wrapping_mul(2_654_435_761) >> 8) as i32 % 100
}

impl Span {
    pub fn range(self) -> Range<i64> {
        self.start..self.end
    }
}

/// How a generated workload draws its intervals.
#[derive(Clone, Copy, Debug, PartialEq, clap::ValueEnum)]
pub enum Shape {
    /// Short intervals, about 8 deep
    Short,
    /// The same, but they arrive in order and the oldest leave
    Window,
    /// Short ones, with 16 that each span half of the keys
    Mixed,
    /// Longer ones, about 300 deep
    Deep,
    /// Both ends drawn uniformly, as in the paper
    Paper,
}

pub struct Workload {
    pub name: String,
    pub spans: Vec<Span>,
    /// More of the same kind, for edits to insert.
    pub spares: Vec<Span>,
    pub points: Vec<i64>,
    /// The mean number of intervals that cover a point.
    pub depth: f64,
    /// How far each new interval moves all of them on.
    pub drift: i64,
}

impl Workload {
    pub fn generate(shape: Shape, size: usize) -> Self {
        let mut rng = Rng::with_seed(SEED);
        let keys = size as i64 * KEYS_PER_INTERVAL;
        let ranges = (0..size + size.clamp(FEWEST_SPARES, MOST_SPARES))
            .map(|index| match shape {
                Shape::Paper => {
                    let (one, other) = (rng.i64(0..keys), rng.i64(0..keys));
                    one.min(other)..one.max(other) + 1
                }
                Shape::Window => {
                    let start = index as i64 * KEYS_PER_INTERVAL + rng.i64(0..KEYS_PER_INTERVAL);
                    start..start + rng.i64(1..=LONGEST_SHORT)
                }
                Shape::Deep => {
                    let start = rng.i64(0..keys);
                    start..start + rng.i64(1..=LONGEST_DEEP)
                }
                Shape::Mixed if index % size.div_ceil(LONG_INTERVALS) == 0 => {
                    let start = rng.i64(0..keys / 2);
                    start..start + keys / 2
                }
                Shape::Short | Shape::Mixed => {
                    let start = rng.i64(0..keys);
                    start..start + rng.i64(1..=LONGEST_SHORT)
                }
            })
            .collect();
        let points = (0..POINTS).map(|_| rng.i64(0..keys)).collect();
        Self {
            drift: KEYS_PER_INTERVAL * i64::from(shape == Shape::Window),
            ..Self::new(format!("{shape:?}"), ranges, size, points)
        }
    }

    /// The rows of the file's commonest sequence, in file order.
    pub fn from_bed(path: &Path) -> Result<Self> {
        let mut ranges = bed::read(path).map_err(|error| format!("{}: {error}", path.display()))?;
        let size = ranges.len();
        let mut rng = Rng::with_seed(SEED);
        // Most of a genome is bare, so uniform points would nearly all list nothing.
        let mut covered_key = || {
            let row = &ranges[rng.usize(..size)];
            (rng.i64(row.clone()), row.end - row.start)
        };
        let points = (0..POINTS).map(|_| covered_key().0).collect();
        let spares: Vec<_> = (0..size.min(MOST_SPARES))
            .map(|_| covered_key())
            .map(|(start, length)| start..start + length)
            .collect();
        ranges.extend(spares);
        let name = path.file_name().unwrap_or_default().to_string_lossy();
        Ok(Self::new(name.into(), ranges, size, points))
    }

    /// The first `size` of `ranges` are the workload, and the rest are its spares.
    fn new(name: String, ranges: Vec<Range<i64>>, size: usize, points: Vec<i64>) -> Self {
        let mut spans: Vec<_> = (ranges.into_iter().zip(1..))
            .map(|(Range { start, end }, id)| Span {
                start,
                end,
                weight: weight_of(id),
                id,
            })
            .collect();
        let spares = spans.split_off(size);
        let depth = mean_depth(&spans, &points[..1000]);
        Self {
            name,
            spans,
            spares,
            points,
            depth,
            drift: 0,
        }
    }

    /// The same workload for an index that cannot hold equal intervals.
    pub fn without_duplicates(&self) -> Self {
        let mut seen = HashSet::with_capacity(self.spans.len() + self.spares.len());
        let mut unseen = |spans: &[Span]| {
            let spans = spans.iter().copied();
            spans.filter(|span| seen.insert(span.range())).collect()
        };
        Self {
            name: self.name.clone(),
            spans: unseen(&self.spans),
            spares: unseen(&self.spares),
            points: self.points.clone(),
            ..*self
        }
    }

    /// Points in a batch: a tenth of the intervals' number, cut down where each has very many hits.
    pub fn batch_len(&self) -> usize {
        let len = (self.spans.len() / 10).clamp(1000, 100_000);
        ((len as f64 * 30.0 / self.depth) as usize).clamp(16, len)
    }

    /// The number of points at which answers are compared.
    pub fn checked_len(&self) -> usize {
        self.batch_len().min(10_000)
    }
}

fn mean_depth(spans: &[Span], points: &[i64]) -> f64 {
    let mut points = points.to_vec();
    points.sort_unstable();
    let below = |key| points.partition_point(|&point| point < key);
    let hits = spans.iter().map(|span| below(span.end) - below(span.start));
    hits.sum::<usize>() as f64 / points.len() as f64
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn workloads_are_as_deep_as_the_manual_says() {
        let depth = |shape| Workload::generate(shape, 30_000).depth;
        assert!((7.5..8.5).contains(&depth(Shape::Short)));
        assert!((7.5..8.5).contains(&depth(Shape::Window)));
        assert!((15.0..17.0).contains(&depth(Shape::Mixed)));
        assert!((290.0..310.0).contains(&depth(Shape::Deep)));
        assert!((9_500.0..10_500.0).contains(&depth(Shape::Paper)));
    }
}
