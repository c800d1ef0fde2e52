//! Parallel work on a stream, in order and in bounded memory.

use std::collections::VecDeque;
use std::mem;
use std::sync::atomic::AtomicBool;
use std::sync::atomic::Ordering::Relaxed;
use std::sync::{Mutex, MutexGuard, PoisonError};

use anyhow::Result;
use rayon::Scope;

/// The most that are read and not yet sunk.
const CHUNKS_PER_THREAD: usize = 4;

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
    let mut parse_ahead = || {
        while !is_prepared.load(Relaxed)
            && ahead.len() < MOST_AHEAD
            && matches!(ahead.last(), None | Some(Ok(Some(_))))
        {
            ahead.push(next().and_then(|chunk| chunk.map(&parse).transpose()));
        }
    };
    let prepare = || {
        let outcome = prepare();
        is_prepared.store(true, Relaxed);
        outcome
    };
    side_by_side(Box::new(prepare), &mut parse_ahead)?;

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

/// The first starts first. It is not generic, so that rayon's code is compiled once.
fn side_by_side(
    first: Box<dyn FnOnce() -> Result<()> + Send + '_>,
    second: &mut (dyn FnMut() + Send),
) -> Result<()> {
    rayon::join(first, second).0
}

/// Gives `sink` the result of `work` on each chunk that `next` yields, in order, up to the first error.
pub fn run<C: Send, T: Send>(
    mut next: impl FnMut() -> Result<Option<C>> + Send,
    work: impl Fn(C) -> Result<T> + Sync,
    sink: impl FnMut(T) -> Result<()> + Send,
) -> Result<()> {
    let (work, sink, mut has_failed) = (&work, &Mutex::new(sink), false);
    Flow::run(Box::new(move || {
        let chunk = (!has_failed).then(&mut next)?.transpose()?;
        has_failed = chunk.is_err();
        Some(Box::new(move || {
            let result = chunk.and_then(work);
            Box::new(move || locked(sink)(result?))
        }))
    }))
}

// The three stages of a chunk. They are boxed, so that what runs them is compiled once.
type Read<'a> = Box<dyn FnMut() -> Option<Work<'a>> + Send + 'a>;
type Work<'a> = Box<dyn FnOnce() -> Sink<'a> + Send + 'a>;
type Sink<'a> = Box<dyn FnOnce() -> Result<()> + Send + 'a>;

/// A thread works on the chunk that it has read, which is then in its cache. One that finds nothing
/// to do goes back to the pool instead of waiting, so a stage may use the pool too.
struct Flow<'a> {
    /// `None` while a thread reads, and at the end.
    read: Option<Read<'a>>,
    /// The chunks that are read and not sunk, in order. `None` while a thread has one.
    open: VecDeque<Option<Sink<'a>>>,
    sunk: usize,
    idle_threads: usize,
    outcome: Result<()>,
}

impl<'a> Flow<'a> {
    fn run(read: Read<'a>) -> Result<()> {
        let flow = Mutex::new(Self {
            read: Some(read),
            open: VecDeque::new(),
            sunk: 0,
            idle_threads: rayon::current_num_threads() - 1,
            outcome: Ok(()),
        });
        rayon::scope(|scope| Self::serve(&flow, scope));
        mem::replace(&mut locked(&flow).outcome, Ok(()))
    }

    fn can_read(&self) -> bool {
        let has_room = self.open.len() < CHUNKS_PER_THREAD * rayon::current_num_threads();
        self.read.is_some() && has_room && self.outcome.is_ok()
    }

    fn serve<'s>(shared: &'s Mutex<Self>, scope: &Scope<'s>) {
        // Unlocks, and calls another thread if there is something for it to do.
        let leave = |mut flow: MutexGuard<Self>| {
            let can_sink = matches!(flow.open.front(), Some(Some(_)));
            if flow.idle_threads > 0 && (can_sink || flow.can_read()) {
                flow.idle_threads -= 1;
                scope.spawn(move |scope| Self::serve(shared, scope));
            }
        };
        let mut flow = locked(shared);
        loop {
            if let Some(sink) = flow.open.front_mut().and_then(Option::take) {
                leave(flow);
                let outcome = sink();
                flow = locked(shared);
                flow.outcome = outcome;
                // A chunk that failed stays in the way of the rest.
                if flow.outcome.is_ok() {
                    flow.open.pop_front();
                    flow.sunk += 1;
                }
            } else if flow.can_read()
                && let Some(mut read) = flow.read.take()
            {
                drop(flow);
                let work = read();
                flow = locked(shared);
                let Some(work) = work else { continue };
                let number = flow.sunk + flow.open.len();
                flow.open.push_back(None);
                flow.read = Some(read);
                leave(flow);
                let sink = work();
                flow = locked(shared);
                let place = number - flow.sunk;
                flow.open[place] = Some(sink);
            } else {
                flow.idle_threads += 1;
                return;
            }
        }
    }
}

fn locked<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    // The pool passes on the panic that poisoned it.
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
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

    #[test]
    fn a_stage_that_fails_ends_an_endless_stream_in_order_and_in_bounded_memory() {
        const BAD: usize = 500;
        for (threads, failing) in [1, 2, 7]
            .into_iter()
            .flat_map(|it| ["next", "work", "sink"].map(|stage| (it, stage)))
        {
            let pass = |stage, chunk| {
                // Inside, a thread may be given any other task of the pool.
                rayon::join(std::thread::yield_now, std::thread::yield_now);
                ensure!(stage != failing || chunk != BAD, "{stage} {chunk}");
                Ok(chunk)
            };
            let (mut read, sunk) = (0.., AtomicUsize::new(0));
            let next = || {
                let chunk = read.next().unwrap();
                assert!(chunk < sunk.load(Relaxed) + CHUNKS_PER_THREAD * threads);
                assert!(failing != "next" || chunk <= BAD);
                pass("next", chunk).map(Some)
            };
            let sink = |chunk| {
                assert_eq!(pass("sink", chunk)?, sunk.fetch_add(1, Relaxed));
                Ok(())
            };
            let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build();
            let outcome = (pool.unwrap()).install(|| run(next, |chunk| pass("work", chunk), sink));
            assert_eq!(outcome.unwrap_err().to_string(), format!("{failing} {BAD}"));
            assert_eq!(sunk.into_inner(), BAD);
        }
    }
}
