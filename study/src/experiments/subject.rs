//! A tree whose edits and sums are timed.

use std::hint::black_box;

use anyhow::{Result, ensure};
use fastrand::Rng;
use zipseg_study::{SegmentTree, Weight};

use crate::memory::bytes_freed;
use crate::workload::{self, Span, draw, operations_per_turn, pick, time};

/// The most untimed sums that open a turn, to bring the tree back into the cache.
const WARM_UP: usize = 10_000;
pub const MEASURES: [&str; 4] = ["insert_ns", "delete_ns", "move_ns", "sum_ns"];

/// A tree with its own copy of a seed's inputs.
pub trait Timed: Send {
    fn grow(&mut self, size: usize) -> Result<()>;
    /// Times each of the [`MEASURES`], and leaves the size as it was.
    fn turn(&mut self) -> Result<[f64; 4]>;
    /// Compares one sum with brute force, allowing for rounding.
    fn check(&mut self) -> Result<()>;
    fn into_bytes_per_interval(self: Box<Self>) -> f64;
}

/// A weight that stands for one of the paper's real weights.
pub trait Real: Weight + Send + 'static {
    fn from_real(real: f64) -> Self;
    fn to_real(sum: Self::Sum) -> f64;
}

impl Real for f64 {
    fn from_real(real: f64) -> Self {
        real
    }

    fn to_real(sum: f64) -> f64 {
        sum
    }
}

impl Real for i32 {
    fn from_real(real: f64) -> Self {
        real as i32
    }

    fn to_real(sum: i64) -> f64 {
        sum as f64
    }
}

/// A tree, and what it should hold.
struct Subject<T: SegmentTree<i64, W>, W: Real> {
    tree: T,
    held: Vec<(T::Handle, Span, W)>,
    rng: Rng,
}

impl<T: SegmentTree<i64, W>, W: Real> Subject<T, W> {
    fn insert(&mut self, count: usize) -> Result<f64> {
        let Self { tree, held, rng } = self;
        let intervals = draw(count, || {
            (Span::uniform(rng), W::from_real(workload::weight(rng)))
        });
        time(intervals, |(span, weight)| {
            held.push((tree.insert(span.range(), weight)?, span, weight));
            Ok(())
        })
    }

    fn delete(&mut self, count: usize) -> Result<f64> {
        time(
            pick(&mut self.held, count, &mut self.rng),
            |(handle, ..)| {
                ensure!(self.tree.remove(handle), "an interval was lost");
                Ok(())
            },
        )
    }

    fn relocate(&mut self, count: usize) -> Result<f64> {
        let mut moves = pick(&mut self.held, count, &mut self.rng);
        for (_, span, _) in &mut moves {
            *span = Span::uniform(&mut self.rng);
        }
        time(moves, |(handle, span, weight)| {
            self.held
                .push((self.tree.move_to(handle, span.range())?, span, weight));
            Ok(())
        })
    }

    fn sum(&mut self, count: usize) -> Result<f64> {
        time(draw(count, || workload::point(&mut self.rng)), |point| {
            black_box(self.tree.sum_at(point));
            Ok(())
        })
    }
}

impl<T: SegmentTree<i64, W, Handle: Send> + Send, W: Real> Timed for Subject<T, W> {
    fn grow(&mut self, size: usize) -> Result<()> {
        self.insert(size - self.held.len()).map(drop)
    }

    fn turn(&mut self) -> Result<[f64; 4]> {
        let count = operations_per_turn(self.held.len());
        self.sum(self.held.len().min(WARM_UP))?;
        Ok([
            self.insert(count)?,
            self.delete(count)?,
            self.relocate(count)?,
            self.sum(count)?,
        ])
    }

    fn check(&mut self) -> Result<()> {
        let point = workload::point(&mut self.rng);
        let covering = self
            .held
            .iter()
            .filter(|held| held.1.range().contains(&point));
        let expected: f64 = covering.map(|held| W::to_real(held.2.widen())).sum();
        let found = W::to_real(self.tree.sum_at(point));
        let tolerance = 1e-8 * self.held.len() as f64;
        ensure!(
            (found - expected).abs() <= tolerance,
            "the sum at {point} is {found}, not {expected}"
        );
        Ok(())
    }

    fn into_bytes_per_interval(self: Box<Self>) -> f64 {
        bytes_freed(self.tree) as f64 / self.held.len() as f64
    }
}

pub fn start<T, W: Real>(room: usize, seed: u64) -> Box<dyn Timed>
where
    T: SegmentTree<i64, W, Handle: Send> + Send + 'static,
{
    Box::new(Subject {
        tree: T::with_capacity(room, seed),
        held: Vec::with_capacity(room),
        rng: workload::inputs(seed),
    })
}
