//! Conservative backfilling: each job gets the first slot that delays no earlier one.

use std::time::Duration;

use fastrand::Rng;
use jiff::Timestamp;
use zipseg::{Handle, Measure, Tree, Weight, Writer};
use zipseg_benches::indexes::SEED;

use crate::log::{Job, Log};

pub trait Plan<const N: usize> {
    type Ticket;

    fn new(capacity: [i32; N]) -> Self;

    /// Drops what has ended, and gives the job its start.
    fn place(&mut self, job: Job<N>) -> (i64, Self::Ticket);

    fn cancel(&mut self, ticket: Self::Ticket);
}

/// Which job, of those that have not started, every fourth first removes.
#[derive(Clone, Copy, PartialEq)]
pub enum Cancel {
    None,
    Latest,
    /// This mostly hits the large jobs, which wait longest, so it can drain the queue.
    Any,
}

/// The start of each job.
pub fn replay<const N: usize, P: Plan<N>>(log: &Log<N>, cancel: Cancel) -> Vec<i64> {
    let (mut plan, mut rng) = (P::new(log.capacity), Rng::with_seed(SEED));
    let mut waiting: Vec<(i64, P::Ticket)> = Vec::new();
    let place = |(row, &job): (usize, &Job<N>)| {
        while row % 4 == 3 && !waiting.is_empty() {
            let (start, ticket) = waiting.swap_remove(match cancel {
                Cancel::Any => rng.usize(..waiting.len()),
                _ => waiting.len() - 1,
            });
            if start > job.submit {
                plan.cancel(ticket);
                break;
            }
        }
        let (start, ticket) = plan.place(job);
        if cancel != Cancel::None && start > job.submit {
            waiting.push((start, ticket));
        }
        start
    };
    log.jobs.iter().enumerate().map(place).collect()
}

/// What a scheduler's author writes first: each time at which the load changes, and the load from then on.
pub struct Array<const N: usize> {
    steps: Vec<(i64, [i32; N])>,
    /// The first step that is not past.
    current: usize,
    capacity: [i32; N],
}

impl<const N: usize> Array<N> {
    /// Adds needs from `start`, which lies in step `first`, until `end`.
    fn add(&mut self, first: usize, [start, end]: [i64; 2], needs: [i32; N]) {
        let mut step = first + usize::from(self.steps[first].0 < start);
        if step > first {
            self.steps.insert(step, (start, self.steps[first].1));
        }
        while self.steps[step].0 < end {
            if self.steps.get(step + 1).is_none_or(|next| next.0 > end) {
                self.steps.insert(step + 1, (end, self.steps[step].1));
            }
            (0..N).for_each(|i| self.steps[step].1[i] += needs[i]);
            step += 1;
        }
    }
}

impl<const N: usize> Plan<N> for Array<N> {
    type Ticket = ([i64; 2], [i32; N]);

    fn new(capacity: [i32; N]) -> Self {
        Self {
            steps: vec![(i64::MIN, [0; N])],
            current: 0,
            capacity,
        }
    }

    fn place(&mut self, job: Job<N>) -> (i64, Self::Ticket) {
        while (self.steps.get(self.current + 1)).is_some_and(|next| next.0 <= job.submit) {
            self.current += 1;
        }
        let limit: [i32; N] = std::array::from_fn(|i| self.capacity[i] - job.needs[i]);
        let (mut start, mut first) = (job.submit, self.current);
        for (step, pair) in (self.current..).zip(self.steps[self.current..].windows(2)) {
            if (0..N).any(|i| pair[0].1[i] > limit[i]) {
                (start, first) = (pair[1].0, step + 1);
            } else if pair[1].0 >= start + job.seconds {
                break;
            }
        }
        let ends = [start, start + job.seconds];
        self.add(first, ends, job.needs);
        (start, (ends, job.needs))
    }

    fn cancel(&mut self, (ends, needs): Self::Ticket) {
        let first = self.steps.partition_point(|step| step.0 <= ends[0]) - 1;
        self.add(first, ends, needs.map(|need| -need));
    }
}

pub trait Time: Measure {
    fn at(second: i64) -> Self;
    fn second(self) -> i64;
    fn length(seconds: i64) -> Self::Length;
}

impl Time for i64 {
    fn at(second: i64) -> Self {
        second
    }

    fn second(self) -> i64 {
        self
    }

    fn length(seconds: i64) -> u64 {
        seconds as u64
    }
}

impl Time for Timestamp {
    fn at(second: i64) -> Self {
        Self::from_second(second).expect("the plan ends before the year 9999")
    }

    fn second(self) -> i64 {
        self.as_second()
    }

    fn length(seconds: i64) -> Duration {
        Duration::from_secs(seconds as u64)
    }
}

pub trait Needs<const N: usize>: Weight {
    fn weight(needs: [i32; N]) -> Self;
    fn sum(needs: [i32; N]) -> Self::Sum;
}

impl Needs<1> for i32 {
    fn weight([need]: [i32; 1]) -> Self {
        need
    }

    fn sum([need]: [i32; 1]) -> i64 {
        need.into()
    }
}

/// In eighths, which do not round, so that the starts are the array's.
impl Needs<1> for f64 {
    fn weight([need]: [i32; 1]) -> Self {
        Self::from(need) / 8.0
    }

    fn sum(needs: [i32; 1]) -> Self {
        Self::weight(needs)
    }
}

impl<const N: usize, W: Needs<1>> Needs<N> for [W; N] {
    fn weight(needs: [i32; N]) -> Self {
        needs.map(|need| W::weight([need]))
    }

    fn sum(needs: [i32; N]) -> Self::Sum {
        needs.map(|need| W::sum([need]))
    }
}

pub const FIRST_SLOT: u8 = 0;
pub const FIRST_FIT: u8 = 1;
/// On a plan that runs backwards in time, and drops nothing.
pub const LAST_SLOT: u8 = 2;

pub struct Ours<K: zipseg::Key, W: Weight, const N: usize, const CALL: u8 = FIRST_SLOT> {
    pub tree: Tree<K, (), W>,
    capacity: [i32; N],
}

#[inline(always)]
fn place<K: Time, W: Needs<N>, const N: usize, const CALL: u8>(
    tree: &mut Tree<K, (), W>,
    capacity: [i32; N],
    job: Job<N>,
) -> (i64, Handle<K>) {
    let (now, length, weight) = (
        K::at(job.submit),
        K::length(job.seconds),
        W::weight(job.needs),
    );
    if CALL != LAST_SLOT {
        tree.remove_before(now);
    }
    let start = match CALL {
        FIRST_SLOT => tree.first_slot(now.., length, weight, W::sum(capacity)),
        FIRST_FIT => {
            let limit = std::array::from_fn(|i| capacity[i] - job.needs[i]);
            tree.first_fit(now.., length, W::sum(limit))
        }
        _ => tree.last_slot(..K::at(-job.submit), length, weight, W::sum(capacity)),
    };
    let start = start.expect("the machine can run each job");
    let end = start.advance(length).expect("the slot has an end");
    let handle = tree.insert_weighted(start..end, weight, ());
    let second = if CALL == LAST_SLOT {
        -end.second()
    } else {
        start.second()
    };
    (second, handle.expect("a job takes time"))
}

impl<K: Time, W: Needs<N>, const N: usize, const CALL: u8> Plan<N> for Ours<K, W, N, CALL> {
    type Ticket = Handle<K>;

    fn new(capacity: [i32; N]) -> Self {
        Self {
            tree: Tree::with_seed(SEED),
            capacity,
        }
    }

    fn place(&mut self, job: Job<N>) -> (i64, Handle<K>) {
        place::<K, W, N, CALL>(&mut self.tree, self.capacity, job)
    }

    fn cancel(&mut self, handle: Handle<K>) {
        self.tree.remove(handle).expect("the job has not ended");
    }
}

/// Commits each job.
pub struct Committing<W: Weight, const N: usize>(Writer<i64, (), W>, [i32; N]);

impl<W: Needs<N>, const N: usize> Plan<N> for Committing<W, N> {
    type Ticket = Handle<i64>;

    fn new(capacity: [i32; N]) -> Self {
        Self(zipseg::shared(Tree::with_seed(SEED)).0, capacity)
    }

    fn place(&mut self, job: Job<N>) -> (i64, Handle<i64>) {
        let mut tx = self.0.begin();
        let placed = place::<i64, W, N, FIRST_SLOT>(&mut tx, self.1, job);
        tx.commit();
        placed
    }

    fn cancel(&mut self, handle: Handle<i64>) {
        let mut tx = self.0.begin();
        tx.remove(handle).expect("the job has not ended");
        tx.commit();
    }
}
