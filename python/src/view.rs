//! The questions that a tree, a snapshot and a transaction all answer.

use std::ops::Bound::{Included, Unbounded};

use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;
use pyo3::types::PyList;
use pyo3::{IntoPyObjectExt, PyTraverseError, PyVisit};
use rayon::prelude::*;

use crate::batch::{self, Ranges};
use crate::convert::{is_array, scalar, scalars, sum_object};
use crate::index::{Ends, Index, Sum, from_float, to_float};
use crate::layout::{Kind, Layout};
use crate::results::{Entries, Entry, Handle, Segment};
use crate::state::Held;
use crate::{pickle, slot};

type Object<'a, 'py> = &'a Bound<'py, PyAny>;
type Answer = PyResult<Py<PyAny>>;

/// Intervals that can be asked about. A range is closed as they are, and None is unbounded.
#[pyclass(frozen, subclass, weakref, module = "zipseg")]
pub struct View(pub Held);

impl View {
    /// What a batch reads while other threads go on editing.
    fn pinned(&self) -> Box<dyn Index> {
        self.0.ask(|index| index.copy())
    }

    fn point(&self, point: Object) -> PyResult<i64> {
        self.0.layout().read_key(point, "point")
    }

    fn range(&self, start: Option<Object>, end: Option<Object>) -> PyResult<(Ends, Layout)> {
        let mut layout = self.0.layout();
        Ok((layout.read_ends(start, end)?, layout))
    }

    fn ranges(&self, starts: Object, ends: Object) -> PyResult<Ranges> {
        let mut layout = self.0.layout();
        Ok(Ranges {
            columns: layout.read_ranges(starts, ends)?,
            layout,
        })
    }

    fn stretches(
        &self,
        start: Object,
        end: Object,
        ask: fn(&dyn Index, Ends) -> Vec<Ends>,
    ) -> Answer {
        let (py, (range, layout)) = (start.py(), self.range(Some(start), Some(end))?);
        let stretches = self.0.ask(|index| ask(index, range)).into_iter();
        stretches
            .map(|ends| layout.ends_objects(py, ends))
            .collect::<PyResult<Vec<_>>>()?
            .into_py_any(py)
    }
}

#[pymethods]
impl View {
    /// "int", "float" or "datetime".
    #[getter]
    fn key(&self) -> &'static str {
        self.0.layout().key.name()
    }

    /// "int" or "float".
    #[getter]
    fn weight(&self) -> &'static str {
        self.0.layout().weight.name()
    }

    /// Which ends an interval holds: "left", "right", "both" or "neither".
    #[getter]
    fn closed(&self) -> &'static str {
        self.0.layout().closed_name()
    }

    /// The entries that hold a point, by their starts.
    fn at<'py>(&self, point: Object<'_, 'py>) -> PyResult<Bound<'py, PyList>> {
        let key = Included(self.point(point)?);
        Entry::list(
            point.py(),
            &self.0.ask(|index| index.overlapping((key, key))),
            self.0.layout(),
        )
    }

    /// The entries that share a key with a range, by their starts.
    fn overlapping<'py>(
        &self,
        start: Object<'_, 'py>,
        end: Object,
    ) -> PyResult<Bound<'py, PyList>> {
        let (range, layout) = self.range(Some(start), Some(end))?;
        Entry::list(
            start.py(),
            &self.0.ask(|index| index.overlapping(range)),
            layout,
        )
    }

    /// The first entry that holds a point, or else the closest. None if there are no intervals.
    fn nearest(&self, point: Object) -> PyResult<Option<Entry>> {
        let key = self.point(point)?;
        let found = self.0.ask(|index| index.nearest(key));
        found
            .map(|found| Entry::new(point.py(), &found, self.0.layout()))
            .transpose()
    }

    /// How many intervals hold a point, or each point of an array.
    fn count_at(&self, py: Python, points: Object) -> Answer {
        if !is_array(points)? {
            let point = self.point(points)?;
            return self.0.ask(|index| index.count_at(point)).into_py_any(py);
        }
        let (points, index) = (self.0.layout().read_keys(points, "points")?, self.pinned());
        batch::counts(py, points.len(), |rows| index.par_count_at(&points[rows]))
    }

    /// What the intervals at a point weigh, or at each point of an array. It is rounded once at most.
    fn sum_at(&self, py: Python, points: Object) -> Answer {
        if !is_array(points)? {
            let point = self.point(points)?;
            return sum_object(py, self.0.ask(|index| index.sum_at(point)));
        }
        let (points, index) = (self.0.layout().read_keys(points, "points")?, self.pinned());
        batch::sums(py, points.len(), self.0.layout(), |rows| {
            index.par_sum_at(&points[rows])
        })
    }

    /// How many intervals meet a range, or each range of two arrays.
    fn count_overlapping(&self, py: Python, starts: Object, ends: Object) -> Answer {
        if !is_array(starts)? {
            let (range, _) = self.range(Some(starts), Some(ends))?;
            return self
                .0
                .ask(|index| index.count_overlapping(range))
                .into_py_any(py);
        }
        let (ranges, index) = (self.ranges(starts, ends)?, self.pinned());
        batch::counts(py, ranges.len(), |rows| ranges.counts(&*index, rows))
    }

    /// What the intervals that meet a range weigh, or each range of two arrays.
    fn sum_overlapping(&self, py: Python, starts: Object, ends: Object) -> Answer {
        if !is_array(starts)? {
            let (range, _) = self.range(Some(starts), Some(ends))?;
            return sum_object(py, self.0.ask(|index| index.sum_overlapping(range)));
        }
        let (ranges, index) = (self.ranges(starts, ends)?, self.pinned());
        let sum = |row| index.sum_overlapping(ranges.get(row));
        batch::sums(py, ranges.len(), ranges.layout, |rows| {
            rows.into_par_iter().map(sum).collect()
        })
    }

    /// Two arrays: the index of a range, and the value of an interval that it meets.
    ///
    /// The values are int64 if all of them are integers that fit, and otherwise objects.
    fn pairs(&self, py: Python, starts: Object, ends: Object) -> PyResult<(Py<PyAny>, Py<PyAny>)> {
        let ranges = self.ranges(starts, ends)?;
        batch::pairs(py, &*self.pinned(), &ranges)
    }

    /// The first stretch of highest sum in a range. A key that nothing covers has the sum zero.
    #[pyo3(signature = (start=None, end=None))]
    fn peak(&self, py: Python, start: Option<Object>, end: Option<Object>) -> PyResult<Segment> {
        let (range, layout) = self.range(start, end)?;
        let peak = self.0.ask(|index| index.peak_in(range));
        let (stretch, sum) =
            peak.ok_or_else(|| PyValueError::new_err("the range is empty, so it has no peak"))?;
        let (start, end) = layout.ends_objects(py, stretch)?;
        Ok(Segment {
            start,
            end,
            sum: sum_object(py, sum)?,
        })
    }

    /// Three arrays: the starts, the ends and the sums of the stretches of equal sum, zero included.
    ///
    /// By default they run from the first start to the last end.
    #[pyo3(signature = (start=None, end=None))]
    fn profile(
        &self,
        py: Python,
        start: Option<Object>,
        end: Option<Object>,
    ) -> PyResult<(Py<PyAny>, Py<PyAny>, Py<PyAny>)> {
        let ((start, end), layout) = self.range(start, end)?;
        let index = self.pinned();
        let or_own = |given, own: Option<_>| if given == Unbounded { own } else { Some(given) };
        let range = or_own(start, index.span().map(|span| span.0))
            .zip(or_own(end, index.span().map(|span| span.1)));
        batch::profile(py, &*index, range, layout).map(Into::into)
    }

    /// The (start, end) of each longest part of a range that intervals cover.
    fn covered(&self, start: Object, end: Object) -> Answer {
        self.stretches(start, end, |index, range| index.covered(range))
    }

    /// The (start, end) of each longest part of a range that nothing covers.
    fn gaps(&self, start: Object, end: Object) -> Answer {
        self.stretches(start, end, |index, range| index.gaps(range))
    }

    /// The first start in a range at which an interval of this length and weight would keep every
    /// sum within the capacity, or None.
    fn first_slot(
        &self,
        start: Object,
        end: Object,
        length: Object,
        weight: Object,
        capacity: Object,
    ) -> Answer {
        let (py, (within, layout)) = (start.py(), self.range(Some(start), Some(end))?);
        if within.0 == Unbounded {
            return Err(PyValueError::new_err("a slot needs a start to search from"));
        }
        let length = scalars(py)?.call_method1("length", (length, layout.key.name()))?;
        let length = if layout.key == Kind::Float {
            from_float(length.extract()?)
        } else {
            length.extract()?
        };
        let ((weight, _), (capacity, _)) = (
            scalar(weight, layout.weight, "weight")?,
            scalar(capacity, layout.weight, "capacity")?,
        );
        let capacity = if layout.weight == Kind::Float {
            Sum::Float(to_float(capacity))
        } else {
            Sum::Int(capacity.into())
        };
        let demand = slot::Demand {
            length,
            weight,
            capacity,
        };
        layout.key_object(
            py,
            self.0
                .ask(|index| slot::first(index, layout, within, &demand)),
        )
    }

    /// A Tree with the same intervals and handles, in O(1). Neither sees the other's edits.
    fn copy(&self, py: Python) -> Answer {
        let (tree, copy) = (
            py.import("zipseg")?
                .getattr("Tree")?
                .call0()?
                .cast_into::<Self>()?,
            self.0.copy(py),
        );
        std::mem::swap(&mut *tree.get().0.lock(), &mut *copy.lock());
        Ok(tree.into_any().unbind())
    }

    fn __copy__(&self, py: Python) -> Answer {
        self.copy(py)
    }

    fn __reduce__(&self, py: Python) -> Answer {
        let layout = self.0.layout();
        let arguments = (
            layout.key.name(),
            layout.weight.name(),
            layout.closed_name(),
        );
        (
            py.import("zipseg")?.getattr("Tree")?,
            arguments,
            pickle::save(py, &self.0.frozen(py))?,
        )
            .into_py_any(py)
    }

    fn __len__(&self) -> usize {
        self.0.ask(|index| index.len())
    }

    fn __iter__(&self, py: Python) -> Entries {
        Entries::of(self.0.frozen(py))
    }

    fn __contains__(&self, handle: Object) -> bool {
        handle
            .cast::<Handle>()
            .is_ok_and(|handle| self.0.ask(|index| index.contains(handle.get().0)))
    }

    fn __repr__(this: &Bound<Self>) -> PyResult<String> {
        let (class, view) = (this.get_type().name()?, this.get());
        Ok(format!(
            "<{class} of {} intervals, key='{}', weight='{}', closed='{}'>",
            view.__len__(),
            view.key(),
            view.weight(),
            view.closed()
        ))
    }

    fn __traverse__(&self, visit: PyVisit) -> Result<(), PyTraverseError> {
        self.0.traverse(&visit)
    }
}
