//! Numbers for groups that are integers, which need no words.

use foldhash::HashMap;
use numpy::{PyArray1, PyArrayMethods, PyReadonlyArray1};
use pyo3::prelude::*;
use rayon::prelude::*;
use zipseg_jobs::Query;

use crate::batch::on_pool;

/// So many values go to a thread together.
const TASK: usize = 1 << 13;

/// After so many it is decided anew whether to share the work.
const SLICE: usize = 16 * TASK;

const MARKS: usize = 1 << 19;

/// 2⁶⁴ over the golden ratio, which spreads integers evenly.
const GOLDEN: u64 = 0x9e37_79b9_7f4a_7c15;

/// Numbers integers in the order in which they first come.
#[pyclass(name = "_Integers", module = "zipseg._zipseg")]
#[derive(Default)]
pub struct Integers(HashMap<i64, u32>);

type Numbers<'py> = PyResult<Bound<'py, PyArray1<u32>>>;

#[pymethods]
impl Integers {
    #[new]
    fn new() -> Self {
        Self::default()
    }

    fn __len__(&self) -> usize {
        self.0.len()
    }

    /// The number of each value, which is new if the value is.
    fn add<'py>(&mut self, values: PyReadonlyArray1<'py, i64>) -> Numbers<'py> {
        answer(&values, |values, numbers| {
            // While most values are known, all threads look them up first.
            let mut is_settled = false;
            for (values, numbers) in values.chunks(SLICE).zip(numbers.chunks_mut(SLICE)) {
                let known = self.0.len();
                match is_settled {
                    true => self.look_up(values, numbers, |_| true),
                    false => numbers.fill(Query::NO_GROUP),
                }
                if numbers.contains(&Query::NO_GROUP) {
                    for (number, &value) in numbers
                        .iter_mut()
                        .zip(values)
                        .filter(|it| *it.0 == Query::NO_GROUP)
                    {
                        let next = self.0.len() as u32;
                        *number = *self.0.entry(value).or_insert(next);
                    }
                }
                is_settled = self.0.len() - known < SLICE / 8;
            }
        })
    }

    /// As `add`, but a new value is in no group.
    fn find<'py>(&self, values: PyReadonlyArray1<'py, i64>) -> Numbers<'py> {
        answer(&values, |values, numbers| {
            if self.0.len() > MARKS / 16 || values.len() < MARKS {
                return self.look_up(values, numbers, |_| true);
            }
            // Many values that meet few are mostly new, and a mark tells that sooner than the table.
            let slot = |value: i64| {
                (value.cast_unsigned().wrapping_mul(GOLDEN) >> (64 - MARKS.ilog2())) as usize
            };
            let mut marks = vec![false; MARKS];
            self.0.keys().for_each(|&value| marks[slot(value)] = true);
            self.look_up(values, numbers, |value| marks[slot(value)]);
        })
    }
}

impl Integers {
    fn look_up(
        &self,
        values: &[i64],
        numbers: &mut [u32],
        may_be_known: impl Fn(i64) -> bool + Sync,
    ) {
        let fill = |(numbers, values): (&mut [u32], &[i64])| {
            for (number, value) in numbers.iter_mut().zip(values) {
                *number = may_be_known(*value)
                    .then(|| self.0.get(value).copied())
                    .flatten()
                    .unwrap_or(Query::NO_GROUP);
            }
        };
        match values.len() <= TASK {
            true => fill((numbers, values)),
            false => (numbers.par_chunks_mut(TASK).zip(values.par_chunks(TASK))).for_each(fill),
        }
    }
}

/// Only more than one task is answered on the pool.
fn answer<'py>(
    values: &PyReadonlyArray1<'py, i64>,
    fill: impl FnOnce(&[i64], &mut [u32]) + Send,
) -> Numbers<'py> {
    let (py, values) = (values.py(), values.as_slice()?);
    let array: Bound<PyArray1<u32>> = py
        .import("numpy")?
        .call_method1("empty", (values.len(), "u4"))?
        .cast_into()?;
    let mut written = array.readwrite();
    let numbers = written.as_slice_mut()?;
    match values.len() <= TASK {
        true => fill(values, numbers),
        false => on_pool(py, || fill(values, numbers))?,
    }
    Ok(array)
}
