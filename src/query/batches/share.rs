//! Shares jobs out on rayon. Its generic code is slow to compile, so it is compiled once, here, and
//! not for each type of tree, query and answer.

use std::sync::Mutex;

use rayon::prelude::*;

/// Runs `work` on each of `parts` with its number, in parallel.
pub(super) fn for_each_mut<T: Send>(parts: &mut [T], work: &(dyn Fn(usize, &mut T) + Sync)) {
    let parts = Vec::from_iter(parts.iter_mut().map(Mutex::new));
    for_each_job(parts.len(), &|job| {
        work(job, &mut parts[job].lock().expect("a job runs once"));
    });
}

/// What `answer` gives for so many points at a time.
pub(super) fn map_chunks<K: Sync, T: Send>(
    points: &[K],
    size: usize,
    answer: &(dyn Fn(&[K]) -> Vec<T> + Sync),
) -> Vec<Vec<T>> {
    let mut parts = Vec::from_iter(points.chunks(size).map(|_| Vec::new()));
    for_each_mut(&mut parts, &|job, part| {
        *part = answer(chunk(points, size, job));
    });
    parts
}

pub(super) fn chunk<T>(items: &[T], size: usize, number: usize) -> &[T] {
    let rest = &items[number * size..];
    &rest[..size.min(rest.len())]
}

fn for_each_job(jobs: usize, work: &(dyn Fn(usize) + Sync)) {
    (0..jobs).into_par_iter().for_each(work);
}
