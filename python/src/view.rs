//! The questions that a tree, a snapshot and a transaction all answer.

use pyo3::exceptions::PyTypeError;
use pyo3::prelude::*;
use pyo3::types::{PyList, PyTuple};
use pyo3::{IntoPyObjectExt, PyTraverseError, PyVisit};

use crate::convert::{Answer, Object, is_array};
use crate::index::{Found, Index};
use crate::question::{NOTHING, Question, Questions};
use crate::results::{Entries, Entry, Handle, Segment};
use crate::slots_with_closed_ends::{Search, needs};
use crate::state::Held;
use crate::stretches::Stretches;
use crate::{batch, meeting, nearest, pickle, rows};

type List<'py> = PyResult<Bound<'py, PyList>>;
type Pair = (Py<PyAny>, Py<PyAny>);

/// Intervals that can be asked about. A range is closed as they are, and None is unbounded.
#[pyclass(frozen, subclass, weakref, module = "zipseg")]
pub struct View(pub Held);

impl View {
    /// What a batch reads while other threads go on editing.
    fn pinned(&self) -> Box<dyn Index> {
        self.0.ask(|index| index.copy())
    }

    #[inline(always)]
    fn point(&self, point: Object) -> PyResult<Question> {
        Question::read_point(point, self.0.layout())
    }

    fn range(&self, start: Object, end: Object) -> PyResult<Question> {
        Question::read_range(start, end, self.0.layout())
    }

    fn list<'py>(&self, py: Python<'py>, ask: impl FnOnce(&dyn Index) -> Vec<Found>) -> List<'py> {
        Entry::list(py, &self.0.ask(ask), self.0.layout())
    }

    fn entry(
        &self,
        py: Python,
        ask: impl FnOnce(&dyn Index) -> Option<Found>,
    ) -> PyResult<Option<Entry>> {
        let found = self.0.ask(ask);
        found
            .map(|found| Entry::new(py, &found, self.0.layout()))
            .transpose()
    }

    #[inline(always)]
    fn count(&self, py: Python, asked: Question) -> Answer {
        self.0
            .ask(|index| asked.meeting().count(index))
            .into_py_any(py)
    }

    fn sum(&self, py: Python, asked: Question) -> Answer {
        let sum = self.0.ask(|index| asked.meeting().sum(index, asked.layout));
        asked.layout.sum_object(py, sum)
    }

    fn heaviest(&self, py: Python, asked: Question) -> PyResult<Option<Entry>> {
        if asked.layout.components.is_some() {
            return Err(PyTypeError::new_err(
                "weights with components have no one order, so none is the heaviest",
            ));
        }
        self.entry(py, |index| asked.meeting().heaviest(index, asked.layout))
    }

    fn stretches<'py>(
        &self,
        py: Python<'py>,
        start: Option<Object<'_, 'py>>,
        end: Option<Object<'_, 'py>>,
    ) -> PyResult<Stretches<'py>> {
        let none = py.None().into_bound(py);
        Stretches::new(
            self.pinned(),
            self.0.layout(),
            [start, end].map(|it| it.unwrap_or(&none)),
        )
    }
}

#[pymethods]
impl View {
    /// "int", "float", "datetime", "date" or "timedelta".
    #[getter]
    fn key(&self) -> &'static str {
        self.0.layout().key.name()
    }

    /// How many integers each weight has, or None if it is one number.
    #[getter]
    fn components(&self) -> Option<u8> {
        self.0.layout().components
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

    /// The entry that a handle names, or None if it is not there.
    fn get(&self, py: Python, handle: &Handle) -> PyResult<Option<Entry>> {
        self.entry(py, |index| index.get(handle.0))
    }

    /// The first start and the last end, or None if there are no intervals.
    fn span(&self, py: Python) -> PyResult<Option<Pair>> {
        let span = self.0.ask(|index| index.span());
        span.map(|span| self.0.layout().ends_objects(py, span))
            .transpose()
    }

    /// The entries that hold a point, by their starts.
    fn at<'py>(&self, point: Object<'_, 'py>) -> List<'py> {
        let meeting = self.point(point)?.meeting();
        self.list(point.py(), |index| meeting.found(index))
    }

    /// The entries that share a key with a range, by their starts.
    fn overlapping<'py>(&self, start: Object<'_, 'py>, end: Object) -> List<'py> {
        let meeting = self.range(start, end)?.meeting();
        self.list(start.py(), |index| meeting.found(index))
    }

    /// The entries that hold exactly the keys of a range.
    fn find<'py>(&self, start: Object<'_, 'py>, end: Object) -> List<'py> {
        let range = self.range(start, end)?.whole().unwrap_or(NOTHING);
        self.list(start.py(), |index| index.find(range))
    }

    /// The entries that lie wholly inside a range, by their starts.
    fn within<'py>(&self, start: Object<'_, 'py>, end: Object) -> List<'py> {
        let range = self.range(start, end)?.inwards();
        self.list(start.py(), |index| index.within(range))
    }

    /// The entries that hold all of a range, by their starts. None do if it is empty.
    fn containing<'py>(&self, start: Object<'_, 'py>, end: Object) -> List<'py> {
        let asked = self.range(start, end)?;
        self.list(start.py(), |index| meeting::containing(index, asked))
    }

    /// The entry of highest weight that holds a point, or None. Of equal weights it is the last.
    fn heaviest_at(&self, point: Object) -> PyResult<Option<Entry>> {
        self.heaviest(point.py(), self.point(point)?)
    }

    /// The entry of highest weight that meets a range, or None. Of equal weights it is the last.
    fn heaviest_overlapping(&self, start: Object, end: Object) -> PyResult<Option<Entry>> {
        self.heaviest(start.py(), self.range(start, end)?)
    }

    /// The first entry that holds a point, or else the closest. None if there are no intervals.
    fn nearest(&self, point: Object) -> PyResult<Option<Entry>> {
        let asked = self.point(point)?;
        self.entry(point.py(), |index| nearest::nearest(index, asked))
    }

    /// The first entry that meets a range, or else the closest. None if the range is empty.
    fn nearest_to(&self, start: Object, end: Object) -> PyResult<Option<Entry>> {
        let asked = self.range(start, end)?;
        self.entry(start.py(), |index| nearest::nearest(index, asked))
    }

    /// An iterator over all entries, the nearest to a point first.
    fn by_distance(&self, point: Object) -> PyResult<Entries> {
        let asked = self.point(point)?;
        Ok(Entries::of(self.0.frozen(point.py()), Some(asked)))
    }

    /// How many intervals hold a point, or each point of an array.
    fn count_at(&self, py: Python, points: Object) -> Answer {
        if !is_array(points)? {
            return self.count(py, self.point(points)?);
        }
        let points = Questions::read_points(points, self.0.layout())?;
        batch::counts(py, &*self.pinned(), &points)
    }

    /// What the intervals at a point weigh, or at each point of an array. It is rounded once at most.
    fn sum_at(&self, py: Python, points: Object) -> Answer {
        if !is_array(points)? {
            return self.sum(py, self.point(points)?);
        }
        let points = Questions::read_points(points, self.0.layout())?;
        batch::sums(py, &*self.pinned(), &points)
    }

    /// How many intervals meet a range, or each range of two arrays.
    fn count_overlapping(&self, py: Python, starts: Object, ends: Object) -> Answer {
        if !is_array(starts)? {
            return self.count(py, self.range(starts, ends)?);
        }
        let ranges = Questions::read_ranges(starts, ends, self.0.layout())?;
        batch::counts(py, &*self.pinned(), &ranges)
    }

    /// What the intervals that meet a range weigh, or each range of two arrays.
    fn sum_overlapping(&self, py: Python, starts: Object, ends: Object) -> Answer {
        if !is_array(starts)? {
            return self.sum(py, self.range(starts, ends)?);
        }
        let ranges = Questions::read_ranges(starts, ends, self.0.layout())?;
        batch::sums(py, &*self.pinned(), &ranges)
    }

    /// Two arrays: the index of a range, and the value of an interval that it meets.
    ///
    /// The values are int64 if all of them are integers that fit, and otherwise objects.
    fn pairs(&self, py: Python, starts: Object, ends: Object) -> PyResult<Pair> {
        let ranges = Questions::read_ranges(starts, ends, self.0.layout())?;
        batch::pairs(py, &*self.pinned(), &ranges)
    }

    /// The first stretch of highest sum in a range. A key that nothing covers has the sum zero.
    #[pyo3(signature = (start=None, end=None))]
    fn peak<'py>(
        &self,
        py: Python<'py>,
        start: Option<Object<'_, 'py>>,
        end: Option<Object<'_, 'py>>,
    ) -> PyResult<Segment> {
        self.stretches(py, start, end)?.extreme(true)
    }

    /// The first stretch of lowest sum in a range. A key that nothing covers has the sum zero.
    #[pyo3(signature = (start=None, end=None))]
    fn trough<'py>(
        &self,
        py: Python<'py>,
        start: Option<Object<'_, 'py>>,
        end: Option<Object<'_, 'py>>,
    ) -> PyResult<Segment> {
        self.stretches(py, start, end)?.extreme(false)
    }

    /// Three arrays: the starts, the ends and the sums of the stretches of equal sum, zero included.
    ///
    /// By default they run from the first start to the last end.
    #[pyo3(signature = (start=None, end=None))]
    fn profile<'py>(
        &self,
        py: Python<'py>,
        start: Option<Object<'_, 'py>>,
        end: Option<Object<'_, 'py>>,
    ) -> PyResult<(Py<PyAny>, Py<PyAny>, Py<PyAny>)> {
        self.stretches(py, start, end)?.profile()
    }

    /// The (start, end) of each longest part of a range that intervals cover.
    fn covered<'py>(&self, start: Object<'_, 'py>, end: Object<'_, 'py>) -> Answer {
        self.stretches(start.py(), Some(start), Some(end))?
            .list(|index, range| index.covered(range))
    }

    /// Whether a range has no gap. False if it is empty.
    fn covers<'py>(&self, start: Object<'_, 'py>, end: Object<'_, 'py>) -> PyResult<bool> {
        Ok(self
            .stretches(start.py(), Some(start), Some(end))?
            .are_covered())
    }

    /// The (start, end) of each longest part of a range that nothing covers.
    fn gaps<'py>(&self, start: Object<'_, 'py>, end: Object<'_, 'py>) -> Answer {
        self.stretches(start.py(), Some(start), Some(end))?
            .list(|index, range| index.gaps(range))
    }

    /// How much of a range intervals cover, or None if that is endless. Integers and days are counted.
    fn covered_len<'py>(&self, start: Object<'_, 'py>, end: Object<'_, 'py>) -> Answer {
        self.stretches(start.py(), Some(start), Some(end))?
            .covered_len()
    }

    /// The sum, averaged over a range. None if the range is empty or unbounded.
    fn mean_sum_in<'py>(&self, start: Object<'_, 'py>, end: Object<'_, 'py>) -> Answer {
        self.stretches(start.py(), Some(start), Some(end))?
            .mean_sum()
    }

    /// The first start in a range at which an interval of this length and weight would keep every
    /// sum within the capacity, or None.
    fn first_slot<'py>(
        &self,
        start: Object,
        end: Object,
        length: Object<'_, 'py>,
        weight: Object<'_, 'py>,
        capacity: Object<'_, 'py>,
    ) -> Answer {
        let asked = self.range(start, end)?;
        needs(asked.start, "a start")?;
        let search = Search::read(asked, [length, weight, capacity], false)?;
        asked
            .layout
            .key_object(start.py(), self.0.ask(|index| search.first(index)))
    }

    /// As first_slot, but the last such start.
    fn last_slot<'py>(
        &self,
        start: Object,
        end: Object,
        length: Object<'_, 'py>,
        weight: Object<'_, 'py>,
        capacity: Object<'_, 'py>,
    ) -> Answer {
        let asked = self.range(start, end)?;
        needs(asked.end, "an end")?;
        let search = Search::read(asked, [length, weight, capacity], false)?;
        asked
            .layout
            .key_object(start.py(), self.0.ask(|index| search.last(index)))
    }

    /// As first_slot, but only at a start that is allowed.
    ///
    /// next_allowed gives the first allowed start at or after a key, or None if there is no more.
    /// If it gives an earlier key, the search ends with None.
    fn first_slot_where<'py>(
        &self,
        start: Object,
        end: Object,
        length: Object<'_, 'py>,
        weight: Object<'_, 'py>,
        capacity: Object<'_, 'py>,
        next_allowed: Object,
    ) -> Answer {
        let asked = self.range(start, end)?;
        needs(asked.start, "a start")?;
        Search::read(asked, [length, weight, capacity], false)?
            .first_where(&*self.pinned(), next_allowed)
    }

    /// The (start, end) of each longest part of a range in which first_slot would find room.
    ///
    /// With a length of zero, those are all the parts that have room for the weight.
    fn slots<'py>(
        &self,
        start: Object,
        end: Object,
        length: Object<'_, 'py>,
        weight: Object<'_, 'py>,
        capacity: Object<'_, 'py>,
    ) -> PyResult<Vec<Pair>> {
        let asked = self.range(start, end)?;
        let search = Search::read(asked, [length, weight, capacity], true)?;
        let rooms = self.0.ask(|index| search.rooms(index)).into_iter();
        rooms
            .map(|room| asked.layout.ends_objects(start.py(), room))
            .collect()
    }

    /// Two lists: the entries that only the old tree has, and those that only this one has.
    ///
    /// Entries are the same if their handles and weights are. It is fast where one tree is a copy or
    /// a snapshot of the other.
    fn diff<'py>(
        &self,
        py: Python<'py>,
        old: &Self,
    ) -> PyResult<(Bound<'py, PyList>, Bound<'py, PyList>)> {
        let (own, other) = (self.0.layout().describe(), old.0.layout().describe());
        if own != other {
            return Err(PyTypeError::new_err(format!(
                "this tree has {own}, but the old one has {other}"
            )));
        }
        let [removed, added] = self.pinned().changes_since(&*old.pinned());
        Ok((
            Entry::list(py, &removed, old.0.layout())?,
            Entry::list(py, &added, self.0.layout())?,
        ))
    }

    /// Four arrays: the starts, the ends, the weights and the values, in the order of iteration.
    ///
    /// An unbounded end is infinity among floats, NaT among times, and masked among integers.
    fn to_arrays(&self, py: Python) -> Answer {
        PyTuple::new(py, rows::to_arrays(py, &*self.pinned(), self.0.layout())?)?.into_py_any(py)
    }

    /// A Tree with the same intervals and handles, in O(1). Neither sees the other's edits.
    fn copy(&self, py: Python) -> Answer {
        let tree = (py.import("zipseg")?.getattr("Tree")?)
            .call1(self.0.layout().arguments(py)?)?
            .cast_into::<Self>()?;
        let copy = self.0.copy(py);
        std::mem::swap(&mut *tree.get().0.lock(), &mut *copy.lock());
        Ok(tree.into_any().unbind())
    }

    fn __copy__(&self, py: Python) -> Answer {
        self.copy(py)
    }

    fn __reduce__(&self, py: Python) -> Answer {
        (
            py.import("zipseg")?.getattr("Tree")?,
            self.0.layout().arguments(py)?,
            pickle::save(py, &self.0.frozen(py))?,
        )
            .into_py_any(py)
    }

    fn __len__(&self) -> usize {
        self.0.ask(|index| index.len())
    }

    fn __iter__(&self, py: Python) -> Entries {
        Entries::of(self.0.frozen(py), None)
    }

    fn __contains__(&self, handle: Object) -> bool {
        let of_entry = || handle.cast::<Entry>().ok()?.get().handle();
        let handle = handle
            .cast::<Handle>()
            .map_or_else(|_| of_entry(), |it| Some(Handle(it.get().0)));
        handle.is_some_and(|handle| self.0.ask(|index| index.get(handle.0).is_some()))
    }

    fn __repr__(this: &Bound<Self>) -> PyResult<String> {
        let (class, view) = (this.get_type().name()?, this.get());
        Ok(format!(
            "<{class} of {} intervals, {}>",
            view.__len__(),
            view.0.layout().describe()
        ))
    }

    fn __traverse__(&self, visit: PyVisit) -> Result<(), PyTraverseError> {
        self.0.traverse(&visit)
    }
}
