//! Parallel work on a stream, in order and in bounded memory.

use std::mem;

use anyhow::Result;
use rayon::prelude::*;

const CHUNKS_PER_THREAD: usize = 2;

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
    let mut results: Vec<Result<T>> = Vec::new();
    while !wave.is_empty() || !results.is_empty() {
        let (chunks, ready) = (mem::take(&mut wave), mem::take(&mut results));
        let (following, worked) = rayon::join(
            || {
                let sunk = ready.into_iter().try_for_each(|result| sink(result?));
                sunk.map(|()| read_wave())
            },
            || chunks.into_par_iter().map(|chunk| work(chunk?)).collect(),
        );
        (wave, results) = (following?, worked);
    }
    Ok(())
}
