//! Long work. It runs without the GIL, in slices, so that Ctrl-C is seen between them.

use std::mem;
use std::ops::Range;
use std::sync::{Arc, Mutex};

use pyo3::exceptions::{PyOSError, PyOverflowError, PyValueError};
use pyo3::prelude::*;
use pyo3::types::{PyList, PySlice};
use rayon::prelude::*;
use rayon::{ThreadPool, ThreadPoolBuilder};

use crate::convert::{array, array_with, check_room, columns, raw_sum};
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
    let queries = in_slices(py, &counts, |row, own| {
        own.fill((row as i64).to_ne_bytes());
        true
    })?;
    let queries = queries.expect("every row is filled");
    if let Some(ints) = in_slices(py, &counts, |row, own| {
        index.overlapping_ints(ranges.get(row), own)
    })? {
        return Ok((queries, ints));
    }
    let objects = PyList::empty(py);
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
