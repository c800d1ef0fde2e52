//! Questions whose answers are stretches of keys, or measure them.
//!
//! Where intervals hold one end, each integer stands for the unit of the line beside it, and a
//! fraction cuts that unit. Otherwise only the integers in a range count.

use std::ops::Bound::{Included, Unbounded};

use pyo3::IntoPyObjectExt;
use pyo3::exceptions::{PyOverflowError, PyTypeError, PyValueError};
use pyo3::prelude::*;
use pyo3::types::PyTuple;

use crate::convert::{Answer, Object, array, columns, int_object, scalars};
use crate::index::{Ends, Index, from_float, to_float};
use crate::layout::{Kind, Layout, key_of};
use crate::meeting::apart;
use crate::question::{Point, Question};
use crate::results::Segment;

/// Leaves out what lies beyond the keys of a kind, where that would be a stretch of its own.
pub fn inside_keys(index: &dyn Index, kind: Kind, (start, end): Ends) -> Ends {
    let Some(keys) = kind.keys() else {
        return (start, end);
    };
    let trim = |bound, edge: i64, step| match edge.checked_add(step).filter(|_| bound == Unbounded)
    {
        Some(beyond) => {
            let either =
                index.count_overlapping((Included(edge.min(beyond)), Included(edge.max(beyond))));
            let is_border = [edge, beyond]
                .iter()
                .any(|&key| index.count_at(key) != either);
            if is_border { Included(edge) } else { bound }
        }
        None => bound,
    };
    (trim(start, *keys.start(), -1), trim(end, *keys.end(), 1))
}

/// A range, and the tree of which it is asked.
pub struct Stretches<'py> {
    py: Python<'py>,
    index: Box<dyn Index>,
    asked: Question,
    given: [Bound<'py, PyAny>; 2],
    keys: Ends,
}

impl<'py> Stretches<'py> {
    pub fn new(
        index: Box<dyn Index>,
        layout: Layout,
        given: [Object<'_, 'py>; 2],
    ) -> PyResult<Self> {
        let asked = Question::read_range(given[0], given[1], layout)?;
        let (first, last) = (asked.start.map(Point::ceil), asked.end.map(Point::floor));
        if first > Some(i64::MAX.into()) || last.is_some_and(|last| last < i64::MIN.into()) {
            return Err(PyOverflowError::new_err(
                "the range lies beyond the signed 64-bit integers",
            ));
        }
        let keys = match layout.closed {
            [true, true] => asked.inwards(),
            _ => asked.outwards(),
        };
        Ok(Self {
            py: given[0].py(),
            keys: inside_keys(&*index, layout.key, keys),
            index,
            asked,
            given: given.map(Clone::clone),
        })
    }

    /// The ends of a stretch, and for each the end of the question, if that cuts it short.
    fn ends(&self, stretch: Ends) -> ([Option<i128>; 2], [Option<Point>; 2]) {
        let [start, end] = self.asked.layout.written(stretch);
        let cuts = [
            self.asked
                .start
                .filter(|it| !it.is_whole() && start.is_none_or(|start| start <= it.floor())),
            self.asked
                .end
                .filter(|it| !it.is_whole() && end.is_none_or(|end| end >= it.ceil())),
        ];
        ([start, end], cuts)
    }

    fn objects(&self, stretch: Ends) -> PyResult<(Py<PyAny>, Py<PyAny>)> {
        let (ends, cuts) = self.ends(stretch);
        let object = |side: usize| match cuts[side] {
            Some(_) => Ok(self.given[side].clone().unbind()),
            None => self.asked.layout.key_object(self.py, ends[side]),
        };
        Ok((object(0)?, object(1)?))
    }

    pub fn list(&self, ask: fn(&dyn Index, Ends) -> Vec<Ends>) -> Answer {
        let objects = ask(&*self.index, self.keys)
            .into_iter()
            .map(|it| self.objects(it));
        objects.collect::<PyResult<Vec<_>>>()?.into_py_any(self.py)
    }

    pub fn are_covered(&self) -> bool {
        self.index.covers(self.keys)
    }

    pub fn extreme(&self, is_peak: bool) -> PyResult<Segment> {
        let (layout, name) = (self.asked.layout, if is_peak { "peak" } else { "trough" });
        if layout.components.is_some() {
            return Err(PyTypeError::new_err(format!(
                "weights with components have no one {name}. profile gives the sums of each"
            )));
        }
        let (stretch, sum) = (self.index.extreme_in(self.keys, is_peak)).ok_or_else(|| {
            PyValueError::new_err(format!("the range is empty, so it has no {name}"))
        })?;
        let (start, end) = self.objects(stretch)?;
        Ok(Segment {
            start,
            end,
            sum: layout.sum_object(self.py, sum)?,
        })
    }

    /// The starts, the ends and the sums. An end that is not given is that of the intervals.
    pub fn profile(&self) -> PyResult<(Py<PyAny>, Py<PyAny>, Py<PyAny>)> {
        let (py, index, layout) = (self.py, &*self.index, self.asked.layout);
        let span = index.span();
        let start = self
            .asked
            .start
            .map(|_| self.keys.0)
            .or(span.map(|span| span.0));
        let end = self
            .asked
            .end
            .map(|_| self.keys.1)
            .or(span.map(|span| span.1));
        let steps = py.detach(|| {
            start
                .zip(end)
                .map_or(Vec::new(), |range| index.profile(range))
        });
        let raw = |key: Option<i128>, infinity: f64| match key {
            Some(key) => i64::try_from(key).map_err(|_| {
                PyOverflowError::new_err("an end of the profile does not fit in 64 bits")
            }),
            None if layout.key == Kind::Float => Ok(from_float(infinity)),
            None => Err(PyValueError::new_err(
                "an interval is unbounded, which an array cannot say. Give profile a start and an end",
            )),
        };
        let column = |side: usize, infinity: f64| {
            let (mut keys, mut is_cut) = (Vec::with_capacity(steps.len()), false);
            for &(stretch, _) in &steps {
                let (ends, cuts) = self.ends(stretch);
                is_cut |= cuts[side].is_some();
                keys.push(cuts[side].map_or_else(|| raw(ends[side], infinity), |cut| Ok(cut.key))?);
            }
            let keys = array(py, &keys, layout.key)?;
            match is_cut {
                true => columns(py)?
                    .call_method1("with_real", (keys, -(side as i64), &self.given[side]))
                    .map(Bound::unbind),
                false => Ok(keys),
            }
        };
        let (starts, ends) = (column(0, f64::NEG_INFINITY)?, column(1, f64::INFINITY)?);
        let sums = layout.weights_array(py, steps.len(), |slots| {
            layout.write_sums(slots, 0, steps.into_iter().map(|(_, sum)| sum))
        })?;
        Ok((starts, ends, sums))
    }

    /// The length of a stretch, as a whole number and a rest. `None` if it is unbounded.
    fn length(&self, stretch: Ends) -> Option<(i128, f64)> {
        let (layout, (ends, cuts)) = (self.asked.layout, self.ends(stretch));
        let (start, end) = ends[0].zip(ends[1])?;
        let [from, to] = [(cuts[0], start), (cuts[1], end)]
            .map(|(cut, key)| cut.map_or((key, 0.0), |cut| (cut.key.into(), cut.rest)));
        Some(match (layout.key, layout.closed) {
            (Kind::Float, _) if start == end => (0, 0.0),
            (Kind::Float, _) => (0, to_float(end as i64) - to_float(start as i64)),
            // Integers and days are counted, and time is measured.
            (Kind::Int | Kind::Date, [true, true]) => (end - start + 1, 0.0),
            (Kind::Int | Kind::Date, [false, false]) => (end - start - 1, 0.0),
            _ => (to.0 - from.0, to.1 - from.1),
        })
    }

    pub fn covered_len(&self) -> Answer {
        let (py, kind) = (self.py, self.asked.layout.key);
        let add = |sum: (i128, f64), part| self.length(part).map(|it| (sum.0 + it.0, sum.1 + it.1));
        let total = self
            .index
            .covered(self.keys)
            .into_iter()
            .try_fold((0, 0.0), add);
        match (total.filter(|total| total.1.is_finite()), kind) {
            (None, _) => Ok(py.None()),
            (Some((whole, 0.0)), Kind::Int) => int_object(py, whole),
            (Some((whole, rest)), Kind::Int | Kind::Float) => (whole as f64 + rest).into_py_any(py),
            (Some((whole, _)), _) => scalars(py)?
                .call_method1("span", (whole, kind.name()))
                .map(Bound::unbind),
        }
    }

    fn mean_of(&self, index: &dyn Index) -> Option<f64> {
        let (asked, [holds_start, holds_end]) = (self.asked, self.asked.layout.closed);
        let mean = index.mean_sum_in(self.keys)?;
        let (start, end) = key_of(self.keys.0).zip(key_of(self.keys.1))?;
        if asked.whole().is_some() || holds_start == holds_end || start.abs_diff(end) == 1 {
            return Some(mean);
        }
        // The first unit and the last count by how much of them is asked for.
        let length = |part| self.length(part).map(|(whole, rest)| whole as f64 + rest);
        let parts = [(start, start + 1), (start + 1, end - 1), (end - 1, end)].into_iter();
        let parts = parts.filter(|(from, to)| from < to).map(|(from, to)| {
            let part = asked.layout.ends(Some(from), Some(to));
            index.mean_sum_in(part).zip(length(part))
        });
        zipseg::arithmetic::mean(length(self.keys)?, parts)
    }

    pub fn mean_sum(&self) -> Answer {
        let (py, layout) = (self.py, self.asked.layout);
        if self.asked.start.is_none() || self.asked.end.is_none() {
            return Ok(py.None());
        }
        if layout.components.is_none() {
            return self.mean_of(&*self.index).into_py_any(py);
        }
        let (found, single) = (
            self.index.overlapping(self.keys),
            Layout {
                components: None,
                ..layout
            },
        );
        let mean = |component: usize| {
            self.mean_of(&*apart(&found, single, |row| [row[component], 0, 0, 0]))
        };
        let means: Option<Vec<_>> = (0..layout.width()).map(mean).collect();
        means
            .map(|means| PyTuple::new(py, means))
            .transpose()?
            .into_py_any(py)
    }
}
