//! One way to do a job: its answers, and a means to time it.

use std::hint::black_box;
use std::time::{Duration, Instant};

use crate::Workload;

pub struct Runner<'a> {
    pub name: &'static str,
    /// Must be equal for all runners in a race.
    pub answers: Vec<i64>,
    /// How many operations one iteration does.
    pub operations: usize,
    /// Does so many iterations, and returns the time that counts.
    pub run: Box<dyn FnMut(u64) -> Duration + 'a>,
}

impl<'a> Runner<'a> {
    pub fn new(
        name: &'static str,
        answers: Vec<i64>,
        run: impl FnMut(u64) -> Duration + 'a,
    ) -> Self {
        Self {
            name,
            answers,
            operations: 1,
            run: Box::new(run),
        }
    }

    /// Reports the time of one operation, where an iteration does `operations` of them.
    pub fn per(self, operations: usize) -> Self {
        Self { operations, ..self }
    }

    /// Does so many iterations, for whoever measures them in another way.
    pub fn repeat(&mut self, iterations: u64) -> usize {
        (self.run)(iterations);
        iterations as usize * self.operations
    }

    /// Asks one question at a time, and has the first `checked` answers compared.
    pub fn asking<Q: Copy>(
        name: &'static str,
        questions: &'a [Q],
        checked: usize,
        mut ask: impl FnMut(Q) -> i64 + 'a,
    ) -> Self {
        let answers = questions[..checked].iter().map(|&one| ask(one)).collect();
        // Each sample goes on where the last one stopped, so none repeats warm questions.
        let mut questions = questions.iter().cycle();
        Self::new(name, answers, move |iterations| {
            timed(|| {
                for &question in questions.by_ref().take(iterations as usize) {
                    black_box(ask(question));
                }
            })
        })
    }

    /// Asks about the workload's points, one at a time.
    pub fn query(
        name: &'static str,
        workload: &'a Workload,
        ask: impl FnMut(i64) -> i64 + 'a,
    ) -> Self {
        Self::asking(name, &workload.points, workload.checked_len(), ask)
    }

    /// Asks about the workload's points, a batch at a time.
    pub fn batch(
        name: &'static str,
        workload: &'a Workload,
        mut ask: impl FnMut(&[i64]) -> Vec<usize> + 'a,
    ) -> Self {
        Self::timing_batch(name, workload, move |points| {
            let start = Instant::now();
            (black_box(ask(points)), start.elapsed())
        })
    }

    /// The same, where `ask` also tells how long it took.
    pub fn timing_batch(
        name: &'static str,
        workload: &'a Workload,
        mut ask: impl FnMut(&[i64]) -> (Vec<usize>, Duration) + 'a,
    ) -> Self {
        let len = workload.batch_len();
        let first = ask(&workload.points[..len]).0;
        let answers = first.into_iter().map(|answer| answer as i64).collect();
        let mut batches = workload.points.chunks_exact(len).cycle();
        let run = move |iterations| {
            let batches = batches.by_ref().take(iterations as usize);
            batches.map(|batch| ask(batch).1).sum()
        };
        Self::new(name, answers, run).per(len)
    }
}

/// How long `work` takes, without dropping its result.
pub fn timed<T>(work: impl FnOnce() -> T) -> Duration {
    let start = Instant::now();
    let _result = black_box(work());
    start.elapsed()
}
