//! Long work. It runs without the GIL, in slices, so that Ctrl-C is seen between them.

use std::mem;
use std::ops::Range;
use std::sync::{Arc, Mutex};

use pyo3::exceptions::{PyOSError, PyOverflowError, PyValueError};
use pyo3::prelude::*;
use rayon::prelude::*;
use rayon::{ThreadPool, ThreadPoolBuilder};

use crate::convert::{array, array_with, columns, raw_sum};
use crate::index::{Ends, Index, Sum, from_float};
use crate::layout::{Kind, Layout};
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

fn slices(len: usize) -> impl Iterator<Item = Range<usize>> {
    (0..len)
        .step_by(SLICE)
        .map(move |first| first..len.min(first + SLICE))
}

/// An array with an answer for each of `len` rows.
fn answers<T: Send>(
    py: Python,
    len: usize,
    kind: Kind,
    answer: impl Fn(Range<usize>) -> Vec<T> + Sync,
    raw: impl Fn(T, usize) -> PyResult<i64>,
) -> PyResult<Py<PyAny>> {
    array_with(py, len, kind, |slots| {
        for rows in slices(len) {
            for (row, answer) in rows.clone().zip(on_pool(py, || answer(rows))?) {
                slots[row] = raw(answer, row)?.to_ne_bytes();
            }
        }
        Ok(())
    })
}

pub fn counts(
    py: Python,
    len: usize,
    count: impl Fn(Range<usize>) -> Vec<usize> + Sync,
) -> PyResult<Py<PyAny>> {
    answers(py, len, Kind::Int, count, |count, _| Ok(count as i64))
}

pub fn sums(
    py: Python,
    len: usize,
    layout: Layout,
    sum: impl Fn(Range<usize>) -> Vec<Sum> + Sync,
) -> PyResult<Py<PyAny>> {
    answers(py, len, layout.weight, sum, |sum, row| {
        raw_sum(sum, Some(row))
    })
}

pub struct Ranges {
    pub columns: [Vec<i64>; 2],
    pub layout: Layout,
}

impl Ranges {
    pub fn len(&self) -> usize {
        self.columns[0].len()
    }

    pub fn get(&self, row: usize) -> Ends {
        self.layout
            .ends(Some(self.columns[0][row]), Some(self.columns[1][row]))
    }

    pub fn counts(&self, index: &dyn Index, rows: Range<usize>) -> Vec<usize> {
        index.par_count_overlapping(&rows.map(|row| self.get(row)).collect::<Vec<_>>())
    }
}

pub fn pairs(py: Python, index: &dyn Index, ranges: &Ranges) -> PyResult<(Py<PyAny>, Py<PyAny>)> {
    let mut counts = Vec::with_capacity(ranges.len());
    for rows in slices(ranges.len()) {
        counts.extend(on_pool(py, || ranges.counts(index, rows))?);
    }
    let (total, mut are_ints) = (counts.iter().sum(), true);
    let queries = array_with(py, total, Kind::Int, |slots| {
        in_slices(py, &counts, slots, |row, own| {
            own.fill((row as i64).to_ne_bytes());
            true
        })
        .map(drop)
    })?;
    let ints = array_with(py, total, Kind::Int, |slots| {
        are_ints = in_slices(py, &counts, slots, |row, own| {
            index.overlapping_ints(ranges.get(row), own)
        })?;
        Ok(())
    })?;
    if are_ints {
        return Ok((queries, ints));
    }
    let objects = pyo3::types::PyList::empty(py);
    for row in 0..ranges.len() {
        py.check_signals()?;
        index
            .overlapping(ranges.get(row))
            .iter()
            .try_for_each(|found| objects.append(found.value.to_object(py)?))?;
    }
    Ok((
        queries,
        columns(py)?.call_method1("objects", (objects,))?.unbind(),
    ))
}

/// Lets `fill` write each row's own `counts[row]` slots, for as long as it gives `true`.
fn in_slices(
    py: Python,
    counts: &[usize],
    mut slots: &mut [[u8; 8]],
    fill: impl Fn(usize, &mut [[u8; 8]]) -> bool + Sync,
) -> PyResult<bool> {
    let mut rows = counts.iter().enumerate().filter(|&(_, &count)| count > 0);
    while !slots.is_empty() {
        let (mut slice, left) = (Vec::new(), slots.len());
        while left - slots.len() < SLICE
            && let Some((row, &count)) = rows.next()
        {
            slice.push((
                row,
                slots.split_off_mut(..count).expect("the counts add up"),
            ));
        }
        if !on_pool(py, || {
            slice.into_par_iter().all(|(row, own)| fill(row, own))
        })? {
            return Ok(false);
        }
    }
    Ok(true)
}

/// The starts, the ends and the sums of the stretches in a range.
pub fn profile(
    py: Python,
    index: &dyn Index,
    range: Option<Ends>,
    layout: Layout,
) -> PyResult<[Py<PyAny>; 3]> {
    let stretches: Vec<_> = py.detach(|| {
        range
            .into_iter()
            .flat_map(|range| index.profile(range))
            .collect()
    });
    let raw = |key: Option<i128>, infinity: f64| match key {
        Some(key) => i64::try_from(key)
            .map_err(|_| PyOverflowError::new_err("an end of the profile does not fit in 64 bits")),
        None if layout.key == Kind::Float => Ok(from_float(infinity)),
        None => Err(PyValueError::new_err(
            "an interval is unbounded, which an array cannot say. Give profile a start and an end",
        )),
    };
    let [mut starts, mut ends, mut sums] = [(); 3].map(|()| Vec::with_capacity(stretches.len()));
    for (row, (stretch, sum)) in stretches.into_iter().enumerate() {
        let [start, end] = layout.written(stretch);
        starts.push(raw(start, f64::NEG_INFINITY)?);
        ends.push(raw(end, f64::INFINITY)?);
        sums.push(raw_sum(sum, Some(row))?);
    }
    Ok([
        array(py, &starts, layout.key)?,
        array(py, &ends, layout.key)?,
        array(py, &sums, layout.weight)?,
    ])
}
