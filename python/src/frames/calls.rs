//! What Python asks of an engine.

use numpy::PyArray1;
use pyo3::prelude::*;
use zipseg_jobs::{Stretch, clusters};

use super::engine::{Engine, Jobs};
use super::input::{self, Every};
use super::meetings::Question;
use super::sheet::{Columns, STRETCH, SUM};
use super::stretches::{outline, write_load};
use crate::batch::on_pool;
use crate::convert::Object;

#[pymethods]
impl Engine {
    /// Leaves out the rows that are empty or in no group.
    #[new]
    fn new(
        spans: Py<PyAny>,
        group_count: usize,
        line: (String, i64, (bool, bool)),
        weights: Option<(Py<PyAny>, u16, String)>,
    ) -> Self {
        let (axis, jobs) = (input::axis(&line.0, line.1), Jobs::default());
        Self {
            spans,
            group_count,
            axis,
            closed: line.2,
            weights,
            jobs,
        }
    }

    /// Calls `check` once if the answer passes `most_rows`, and goes on unless that raises.
    fn ask<'py>(
        &self,
        py: Python<'py>,
        question: Question,
        most_rows: usize,
        check: Object,
    ) -> Columns<'py> {
        self.answer(py, &question, most_rows, check)
    }

    fn merge<'py>(&self, py: Python<'py>, distance: Object, are_points: bool) -> Columns<'py> {
        let (intervals, apart) = (self.sorted(py)?, input::apart(distance, are_points)?);
        self.by_group(py, &[STRETCH], &|group, sheet| {
            intervals
                .merge(group, apart)
                .for_each(|span| sheet.stretch(group, span));
        })
    }

    fn clusters<'py>(
        &self,
        py: Python<'py>,
        distance: Object,
        are_points: bool,
    ) -> PyResult<Bound<'py, PyArray1<u32>>> {
        let (arrays, apart) = (self.arrays(py)?, input::apart(distance, are_points)?);
        let spans = arrays.spans(self.axis, self.group_count)?;
        let rows = spans.len();
        Ok(PyArray1::from_vec(
            py,
            on_pool(py, || {
                clusters(spans.without_empty(), self.axis, apart, rows)
            })?,
        ))
    }

    fn gaps<'py>(&self, py: Python<'py>) -> Columns<'py> {
        let intervals = self.sorted(py)?;
        self.by_group(py, &[STRETCH], &|group, sheet| {
            intervals
                .gaps(group)
                .for_each(|span| sheet.stretch(group, span));
        })
    }

    fn profile<'py>(&self, py: Python<'py>) -> Columns<'py> {
        let loads = self.loads(py)?;
        self.by_group(py, &[STRETCH, SUM], &|group, sheet| {
            let stretches = loads.profile(group).filter(|it| !it.sum.is_zero());
            stretches.for_each(|stretch| write_load(sheet, group, stretch));
        })
    }

    fn outline<'py>(&self, py: Python<'py>, marks: &[u8]) -> Columns<'py> {
        let loads = self.loads(py)?;
        self.by_group(py, &[STRETCH, SUM], &|group, sheet| {
            outline(loads, marks, group, sheet)
        })
    }

    fn peak<'py>(&self, py: Python<'py>) -> Columns<'py> {
        let loads = self.loads(py)?;
        self.by_group(py, &[STRETCH, SUM], &|group, sheet| {
            loads
                .peak(group)
                .into_iter()
                .for_each(|stretch| write_load(sheet, group, stretch));
        })
    }

    fn steps<'py>(&self, py: Python<'py>, every: Every) -> Columns<'py> {
        let steps = every.steps(self.axis)?;
        let grid = self.grid(py, &steps, &every)?;
        self.by_group(py, &[STRETCH], &|group, sheet| {
            for step in grid.of(group) {
                sheet.stretch(group, grid.span(step));
                if !sheet.goes_on() {
                    break;
                }
            }
        })
    }

    fn peaks_by<'py>(&self, py: Python<'py>, every: Every) -> Columns<'py> {
        let steps = every.steps(self.axis)?;
        let (grid, loads) = (self.grid(py, &steps, &every)?, self.loads(py)?);
        self.by_group(py, &[STRETCH, SUM], &|group, sheet| {
            for (step, sum) in loads.peaks_by(group, grid.of(group)) {
                write_load(
                    sheet,
                    group,
                    Stretch {
                        span: grid.span(step),
                        sum,
                    },
                );
                if !sheet.goes_on() {
                    break;
                }
            }
        })
    }
}
