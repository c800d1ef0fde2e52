//! The paper's inputs, and the stopwatch.

use std::ops::RangeInclusive;
use std::time::Instant;

use anyhow::Result;
use fastrand::Rng;

/// Keys lie below this, so equal borders are rare.
pub const KEYS: i64 = 1 << 48;

#[derive(Clone, Copy)]
pub struct Span {
    pub lower: i64,
    pub upper: i64,
}

impl Span {
    /// Both borders drawn from a uniform distribution, as in the paper.
    pub fn uniform(rng: &mut Rng) -> Self {
        let (a, b) = (point(rng), point(rng));
        Self {
            lower: a.min(b),
            upper: a.max(b),
        }
    }

    pub fn range(self) -> RangeInclusive<i64> {
        self.lower..=self.upper
    }
}

/// The inputs of a seed. They must not be the numbers from which that seed draws ranks.
pub fn inputs(seed: u64) -> Rng {
    Rng::with_seed(seed).fork()
}

pub fn point(rng: &mut Rng) -> i64 {
    rng.i64(0..KEYS)
}

pub fn weight(rng: &mut Rng) -> f64 {
    1000.0 * rng.f64()
}

/// The turns into which the timed operations are cut.
pub const TURNS: usize = 10;

/// One turn's share of the paper's number of operations: the lesser of 10^5 and 5% of the size.
pub fn operations_per_turn(size: usize) -> usize {
    (size / 20).min(100_000).div_ceil(TURNS)
}

pub fn draw<T>(count: usize, one: impl FnMut() -> T) -> Vec<T> {
    std::iter::repeat_with(one).take(count).collect()
}

/// Takes `count` items at random, so that a timed loop reads them from one short list.
pub fn pick<T>(items: &mut Vec<T>, count: usize, rng: &mut Rng) -> Vec<T> {
    draw(count, || items.swap_remove(rng.usize(..items.len())))
}

/// Nanoseconds per input.
pub fn time<T>(inputs: Vec<T>, operation: impl FnMut(T) -> Result<()>) -> Result<f64> {
    let count = inputs.len();
    let mut inputs = inputs.into_iter();
    let start = Instant::now();
    inputs.try_for_each(operation)?;
    Ok(start.elapsed().as_nanos() as f64 / count as f64)
}

/// Lets the subjects take turns, so that a machine whose speed drifts treats them alike.
///
/// Gives the mean of each figure of each subject, without the highest and lowest fifth.
pub fn take_turns<T, const N: usize>(
    subjects: &mut [T],
    turns: usize,
    mut turn: impl FnMut(&mut T) -> Result<[f64; N]>,
) -> Result<Vec<[f64; N]>> {
    let mut results = vec![Vec::new(); subjects.len()];
    for _ in 0..turns {
        for (subject, results) in subjects.iter_mut().zip(&mut results) {
            results.push(turn(subject)?);
        }
    }
    let trimmed_means = |mut results: Vec<[f64; N]>| {
        std::array::from_fn(|figure| {
            results.sort_by(|a, b| a[figure].total_cmp(&b[figure]));
            let middle = &results[turns / 5..turns - turns / 5];
            middle.iter().map(|result| result[figure]).sum::<f64>() / middle.len() as f64
        })
    };
    Ok(results.into_iter().map(trimmed_means).collect())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn subjects_alternate_and_outliers_are_dropped() {
        let mut readings = [1, 10, 2, 20, 900, 30, 3, 40, 4, 0].into_iter();
        let means = take_turns(&mut [(), ()], 5, |()| Ok([readings.next().unwrap().into()]));
        assert_eq!(means.unwrap(), [[3.0], [20.0]]);
    }
}
