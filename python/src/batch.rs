//! Long work. It runs without the GIL, in slices, so that Ctrl-C is seen between them.

use std::mem;
use std::ops::Range;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::sync::{Arc, Mutex, OnceLock};
use std::time::Duration;

use pyo3::exceptions::PyOSError;
use pyo3::prelude::*;
use pyo3::types::{PyList, PySlice};
use rayon::prelude::*;
use rayon::{ThreadPool, ThreadPoolBuilder};

use crate::convert::{Answer, array_with, check_room, columns};
use crate::index::Index;
use crate::layout::Kind;
use crate::question::Questions;
use crate::values::lock;

/// The number of queries, or of hits, in a slice.
const SLICE: usize = 1 << 19;

/// Threads do not survive a fork, so each process has a pool of its own.
fn pool() -> PyResult<Arc<ThreadPool>> {
    static POOL: Mutex<Option<(u32, Arc<ThreadPool>)>> = Mutex::new(None);
    let (mut known, process) = (lock(&POOL), std::process::id());
    if let Some((_, pool)) = known.as_ref().filter(|(owner, _)| *owner == process) {
        return Ok(Arc::clone(pool));
    }
    let pool = ThreadPoolBuilder::new()
        .build()
        .map_err(|error| PyOSError::new_err(format!("cannot start the threads: {error}")));
    let pool = Arc::new(pool?);
    // To drop the parent's pool would be to signal threads that are not there.
    mem::forget(known.replace((process, Arc::clone(&pool))));
    Ok(pool)
}

pub fn on_pool<T: Send>(py: Python, work: impl FnOnce() -> T + Send) -> PyResult<T> {
    let pool = pool()?;
    let result = py.detach(|| pool.install(work));
    py.check_signals().map(|()| result)
}

/// As [`on_pool`], unless the slot is full. Other callers wait outside the pool, whose threads do the work.
pub fn once<'a, T: Send + Sync>(
    py: Python,
    slot: &'a OnceLock<T>,
    work: impl FnOnce() -> T + Send,
) -> PyResult<&'a T> {
    let pool = pool()?;
    let result = py.detach(|| slot.get_or_init(|| pool.install(work)));
    py.check_signals().map(|()| result)
}

/// As [`on_pool`], while the caller does its own work with the GIL.
pub fn beside<T>(
    py: Python,
    work: &mut (dyn FnMut() + Send),
    own: impl FnOnce() -> T,
) -> PyResult<T> {
    let (sender, receiver) = mpsc::channel::<()>();
    let result = pool()?.in_place_scope(|scope| {
        scope.spawn(move |_| {
            work();
            drop(sender);
        });
        let result = own();
        // The end of the scope would wait with the GIL.
        py.detach(move || receiver.recv().ok());
        result
    });
    py.check_signals().map(|()| result)
}

/// As [`on_pool`], for work that cannot be sliced beforehand. Ctrl-C sets `stop`, which it must heed.
pub fn watched<T: Send>(
    py: Python,
    stop: &AtomicBool,
    work: impl FnOnce() -> T + Send,
) -> PyResult<T> {
    let (pool, (sender, receiver)) = (pool()?, mpsc::channel());
    let result = py.detach(move || {
        pool.in_place_scope(|scope| {
            scope.spawn(move |_| drop(sender.send(work())));
            loop {
                match receiver.recv_timeout(Duration::from_millis(50)) {
                    Err(RecvTimeoutError::Timeout) => Python::attach(|py| py.check_signals())
                        .inspect_err(|_| stop.store(true, Ordering::Relaxed))?,
                    result => return PyResult::Ok(result.expect("the work does not panic")),
                }
            }
        })
    })?;
    py.check_signals().map(|()| result)
}

fn slices(len: usize) -> impl Iterator<Item = Range<usize>> {
    (0..len)
        .step_by(SLICE)
        .map(move |first| first..len.min(first + SLICE))
}

fn each<T: Send>(rows: Range<usize>, answer: impl Fn(usize) -> T + Send + Sync) -> Vec<T> {
    rows.into_par_iter().map(answer).collect()
}

fn count_rows(index: &dyn Index, asked: &Questions, rows: Range<usize>) -> Vec<usize> {
    match (asked.whole_points(), asked.whole_ranges(rows.clone())) {
        (Some(points), _) => index.par_count_at(&points[rows]),
        (_, Some(ranges)) => index.par_count_overlapping(&ranges),
        _ => each(rows, |row| asked.get(row).meeting().count(index)),
    }
}

pub fn counts(py: Python, index: &dyn Index, asked: &Questions) -> Answer {
    array_with(py, asked.len(), Kind::Int, |slots| {
        for rows in slices(asked.len()) {
            let counts = on_pool(py, || count_rows(index, asked, rows.clone()))?;
            for (slot, count) in slots[rows].iter_mut().zip(counts) {
                *slot = (count as i64).to_ne_bytes();
            }
        }
        Ok(())
    })
}

pub fn sums(py: Python, index: &dyn Index, asked: &Questions) -> Answer {
    let layout = asked.layout;
    let sums = |rows: Range<usize>| match asked.whole_points() {
        Some(points) => index.par_sum_at(&points[rows]),
        None => each(rows, |row| asked.get(row).meeting().sum(index, layout)),
    };
    layout.weights_array(py, asked.len(), |slots| {
        for rows in slices(asked.len()) {
            layout.write_sums(slots, rows.start, on_pool(py, || sums(rows.clone()))?)?;
        }
        Ok(())
    })
}

pub fn pairs(
    py: Python,
    index: &dyn Index,
    ranges: &Questions,
) -> PyResult<(Py<PyAny>, Py<PyAny>)> {
    let mut counts = Vec::with_capacity(ranges.len());
    for rows in slices(ranges.len()) {
        counts.extend(on_pool(py, || count_rows(index, ranges, rows))?);
    }
    let queries = in_slices(py, &counts, |row, own| {
        own.fill((row as i64).to_ne_bytes());
        true
    })?;
    let queries = queries.expect("every row is filled");
    if let Some(ints) = in_slices(py, &counts, |row, own| {
        ranges.get(row).meeting().ints(index, own)
    })? {
        return Ok((queries, ints));
    }
    let objects = PyList::empty(py);
    for row in 0..ranges.len() {
        py.check_signals()?;
        ranges
            .get(row)
            .meeting()
            .found(index)
            .iter()
            .try_for_each(|found| objects.append(found.value.to_object(py)?))?;
    }
    Ok((
        queries,
        columns(py)?.call_method1("objects", (objects,))?.unbind(),
    ))
}

/// An array of integers in which `fill` writes each row's own `counts[row]` slots. `None` as soon as
/// it gives `false`.
///
/// NumPy gets huge pages for a large array, so copying each slice there beats filling fresh memory.
fn in_slices(
    py: Python,
    counts: &[usize],
    fill: impl Fn(usize, &mut [[u8; 8]]) -> bool + Sync,
) -> PyResult<Option<Py<PyAny>>> {
    let total = counts.iter().sum();
    check_room(total)?;
    let array = columns(py)?.call_method1("blank_ints", (total,))?;
    let (mut rows, mut done) = (0..0, 0);
    while done < total {
        let mut len = 0;
        rows.start = rows.end;
        while len < SLICE && rows.end < counts.len() {
            len += counts[rows.end];
            rows.end += 1;
        }
        let mut is_filled = false;
        let slice = array_with(py, len, Kind::Int, |mut slots| {
            let own = |row: usize| {
                (
                    row,
                    slots
                        .split_off_mut(..counts[row])
                        .expect("the counts add up"),
                )
            };
            let parts: Vec<_> = rows
                .clone()
                .filter(|&row| counts[row] > 0)
                .map(own)
                .collect();
            is_filled = on_pool(py, || {
                parts.into_par_iter().all(|(row, own)| fill(row, own))
            })?;
            Ok(())
        })?;
        if !is_filled {
            return Ok(None);
        }
        array.set_item(
            PySlice::new(py, done as isize, (done + len) as isize, 1),
            slice,
        )?;
        done += len;
    }
    Ok(Some(array.unbind()))
}
