//! Intervals, and the jobs that have been made of them.

use std::sync::OnceLock;

use pyo3::prelude::*;
use zipseg_jobs::{
    Axis, Counts, Cover, Gaps, Intervals, List, Loads, Nearest, Sides, Sums, Weights,
};

use super::input;
use super::sheet::Book;
use super::spans::{Arrays, Spans};
use crate::batch::once;

#[pyclass(name = "_Engine", module = "zipseg._zipseg", frozen)]
pub struct Engine {
    pub spans: Py<PyAny>,
    pub group_count: usize,
    pub axis: Axis,
    /// How computed ends are written.
    pub closed: (bool, bool),
    /// Their array, their decimal places, and how errors name them.
    pub weights: Option<(Py<PyAny>, u16, String)>,
    pub jobs: Jobs,
}

/// Each is made when it is first asked.
#[derive(Default)]
pub struct Jobs {
    sorted: OnceLock<Intervals>,
    loads: OnceLock<Loads>,
    pub counts: OnceLock<Counts>,
    pub sums: OnceLock<Sums>,
    pub list: OnceLock<List>,
    pub nearest: OnceLock<Nearest>,
    pub sides: OnceLock<Sides>,
    pub gaps: OnceLock<Gaps>,
    pub cover: OnceLock<Cover>,
}

impl Engine {
    pub fn arrays<'py>(&self, py: Python<'py>) -> PyResult<Arrays<'py>> {
        self.spans.extract(py)
    }

    pub fn book(&self, limit: usize) -> Book {
        Book::new(self.axis, self.closed, limit)
    }

    pub fn weights(&self, py: Python) -> PyResult<Weights> {
        match &self.weights {
            Some((array, _, what)) => input::weights(array.bind(py), what),
            None => Ok(Weights::Ones),
        }
    }

    pub fn job<'a, T: Send + Sync>(
        &self,
        py: Python,
        slot: &'a OnceLock<T>,
        make: impl FnOnce(Spans, Weights) -> T + Send,
    ) -> PyResult<&'a T> {
        if let Some(job) = slot.get() {
            return Ok(job);
        }
        let (arrays, weights) = (self.arrays(py)?, self.weights(py)?);
        let spans = arrays.spans(self.axis, self.group_count)?;
        once(py, slot, || make(spans.without_empty(), weights))
    }

    /// As `job`, for one that needs the intervals in order.
    pub fn ordered<'a, T: Send + Sync>(
        &self,
        py: Python,
        slot: &'a OnceLock<T>,
        make: impl FnOnce(Intervals) -> T + Send,
    ) -> PyResult<&'a T> {
        self.job(py, slot, |spans, weights| {
            make(Intervals::new(spans, weights, self.axis))
        })
    }

    pub fn sorted(&self, py: Python) -> PyResult<&Intervals> {
        self.ordered(py, &self.jobs.sorted, |intervals| intervals)
    }

    pub fn loads(&self, py: Python) -> PyResult<&Loads> {
        self.ordered(py, &self.jobs.loads, Loads::new)
    }
}
