//! Parallel work on a stream, in order and in bounded memory.

use std::mem;
use std::sync::atomic::AtomicBool;
use std::sync::atomic::Ordering::Relaxed;

use anyhow::Result;
use rayon::prelude::*;

const CHUNKS_PER_THREAD: usize = 2;

/// The most chunks that wait, parsed, for what `run_after` prepares.
const MOST_AHEAD: usize = 32;

enum Step<C, B> {
    Raw(C),
    Parsed(B),
}

/// As [`run`], where `work` must wait for `prepare` but `parse` need not. A thread that `prepare`
/// leaves idle parses the first chunks meanwhile.
pub fn run_after<C: Send, B: Send, T: Send>(
    prepare: impl FnOnce() -> Result<()> + Send,
    mut next: impl FnMut() -> Result<Option<C>> + Send,
    parse: impl Fn(C) -> Result<B> + Sync,
    work: impl Fn(B) -> T + Sync,
    sink: impl FnMut(T) -> Result<()> + Send,
) -> Result<()> {
    let (is_prepared, mut ahead) = (AtomicBool::new(false), Vec::new());
    let parse_ahead = || {
        while !is_prepared.load(Relaxed)
            && ahead.len() < MOST_AHEAD
            && matches!(ahead.last(), None | Some(Ok(Some(_))))
        {
            ahead.push(next().and_then(|chunk| chunk.map(&parse).transpose()));
        }
    };
    let mut outcome = Ok(());
    let prepare = || {
        outcome = prepare();
        is_prepared.store(true, Relaxed);
    };
    side_by_side(vec![Box::new(prepare), Box::new(parse_ahead)]);
    outcome?;

    let mut ahead = ahead.into_iter();
    let next = || match ahead.next() {
        Some(parsed) => Ok(parsed?.map(Step::Parsed)),
        None => Ok(next()?.map(Step::Raw)),
    };
    let work = |step| match step {
        Step::Raw(chunk) => parse(chunk).map(&work),
        Step::Parsed(batch) => Ok(work(batch)),
    };
    run(next, work, sink)
}

/// Gives `sink` the result of `work` on each chunk that `next` yields, in order, up to the first
/// error. While the pool works on one wave of chunks, one of its threads sinks the wave before and
/// reads the wave after.
pub fn run<C: Send, T: Send>(
    mut next: impl FnMut() -> Result<Option<C>> + Send,
    work: impl Fn(C) -> Result<T> + Sync,
    mut sink: impl FnMut(T) -> Result<()> + Send,
) -> Result<()> {
    let width = CHUNKS_PER_THREAD * rayon::current_num_threads();
    let mut ended = false;
    let mut read_wave = move || {
        let mut wave = Vec::new();
        while !ended && wave.len() < width {
            let chunk = next().transpose();
            ended = !matches!(chunk, Some(Ok(_)));
            wave.extend(chunk);
        }
        wave
    };

    let mut wave = read_wave();
    let mut results: Vec<Option<Result<T>>> = Vec::new();
    while !wave.is_empty() || !results.is_empty() {
        let (chunks, mut ready, mut sunk) = (mem::take(&mut wave), mem::take(&mut results), Ok(()));
        results.resize_with(chunks.len(), || None);
        let mut jobs: Vec<Job> = vec![Box::new(|| {
            sunk = ready
                .drain(..)
                .flatten()
                .try_for_each(|result| sink(result?));
            wave = if sunk.is_ok() {
                read_wave()
            } else {
                Vec::new()
            };
        })];
        for (chunk, result) in chunks.into_iter().zip(&mut results) {
            jobs.push(Box::new(|| *result = Some(chunk.and_then(&work))));
        }
        side_by_side(jobs);
        sunk?;
    }
    Ok(())
}

type Job<'a> = Box<dyn FnOnce() + Send + 'a>;

/// The first job starts first. They are boxed, so that rayon's code is compiled once.
fn side_by_side(jobs: Vec<Job>) {
    jobs.into_par_iter().with_max_len(1).for_each(|job| job());
}

#[cfg(test)]
mod tests {
    use std::sync::atomic::AtomicUsize;

    use anyhow::ensure;

    use super::*;

    /// What is sunk of so many chunks, if `prepare` lasts until `parsed` of them are, and the outcome.
    fn sunk(chunks: usize, parsed: usize, bad: usize) -> (Vec<usize>, Result<()>) {
        let (count, is_ready, mut sunk) = (AtomicUsize::new(0), AtomicBool::new(false), Vec::new());
        let prepare = || {
            while count.load(Relaxed) < parsed {
                std::thread::yield_now();
            }
            assert_eq!(count.load(Relaxed), parsed);
            is_ready.store(true, Relaxed);
            Ok(())
        };
        let parse = |chunk| {
            count.fetch_add(1, Relaxed);
            ensure!(chunk != bad, "chunk {chunk}");
            Ok(chunk)
        };
        let work = |chunk| chunk + usize::from(!is_ready.load(Relaxed));
        let (mut chunks, pool) = (0..chunks, rayon::ThreadPoolBuilder::new().num_threads(2));
        let sink = |chunk| {
            sunk.push(chunk);
            Ok(())
        };
        let outcome = (pool.build().unwrap())
            .install(|| run_after(prepare, || Ok(chunks.next()), parse, work, sink));
        (sunk, outcome)
    }

    #[test]
    fn chunks_parsed_ahead_are_bounded_and_keep_their_order_up_to_an_error() {
        for (chunks, parsed, bad) in [
            (100, MOST_AHEAD, 100),
            (5, 5, 5),
            (100, 4, 3),
            (100, MOST_AHEAD, 50),
        ] {
            let (sunk, outcome) = sunk(chunks, parsed, bad);
            assert_eq!(sunk, Vec::from_iter(0..bad));
            assert_eq!(
                outcome.err().map(|error| error.to_string()),
                (bad < chunks).then(|| format!("chunk {bad}"))
            );
        }
    }
}
