//! What questions are answered with.

use std::mem;
use std::sync::Mutex;

use pyo3::prelude::*;
use pyo3::types::{PyList, PyType};
use pyo3::{IntoPyObjectExt, PyTraverseError, PyVisit};

use crate::convert::Answer;
use crate::index::{AnyHandle, Found, Weight};
use crate::layout::Layout;
use crate::nearest;
use crate::question::Question;
use crate::state::Held;
use crate::values::{Value, drop_in_a_loop, lock};

/// Names one interval, in its tree and in every copy and snapshot that has it.
#[pyclass(frozen, eq, hash, module = "zipseg")]
#[derive(PartialEq, Hash)]
pub struct Handle(pub AnyHandle);

/// An interval of a tree. It pickles without its handle.
#[pyclass(frozen, module = "zipseg")]
pub struct Entry {
    source: Source,
    /// What was added with it.
    // Python reads a field of just this type without a call.
    #[pyo3(get)]
    value: Py<PyAny>,
    /// Whether the value may hold other entries.
    may_nest: bool,
}

impl Drop for Entry {
    #[inline]
    fn drop(&mut self) {
        if self.may_nest {
            self.let_go();
        }
    }
}

/// A question makes many entries and copies each, so what few of them need lies elsewhere.
enum Source {
    Tree(AnyHandle, Layout, i64),
    Rare(Box<Rare>),
}

enum Rare {
    Row(AnyHandle, Layout, Weight),
    /// The start, the end and the weight.
    Pickle([Py<PyAny>; 3]),
}

impl Entry {
    #[inline(always)]
    pub fn new(py: Python, found: &Found, layout: Layout) -> PyResult<Self> {
        let value = found.value.to_object(py)?;
        Ok(Self {
            source: match layout.components {
                None => Source::Tree(found.handle, layout, found.weight[0]),
                Some(_) => Source::Rare(Box::new(Rare::Row(found.handle, layout, found.weight))),
            },
            value,
            may_nest: matches!(found.value, Value::Object(_)),
        })
    }

    #[inline(never)]
    fn let_go(&mut self) {
        Python::try_attach(|py| drop_in_a_loop(mem::replace(&mut self.value, py.None())));
    }

    /// What its tree knows of it, or else what its pickle held.
    fn origin(&self) -> Result<(AnyHandle, Layout, Weight), &[Py<PyAny>; 3]> {
        match &self.source {
            &Source::Tree(handle, layout, weight) => Ok((handle, layout, [weight, 0, 0, 0])),
            Source::Rare(rare) => match &**rare {
                &Rare::Row(handle, layout, weight) => Ok((handle, layout, weight)),
                Rare::Pickle(parts) => Err(parts),
            },
        }
    }

    fn key(&self, py: Python, side: usize) -> Answer {
        match self.origin() {
            Ok((handle, layout, _)) => layout.key_object(py, layout.written(handle.ends())[side]),
            Err(parts) => Ok(parts[side].clone_ref(py)),
        }
    }

    fn parts<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyAny>> {
        (
            self.start(py)?,
            self.end(py)?,
            &self.value,
            self.weight(py)?,
        )
            .into_bound_py_any(py)
    }

    pub fn list<'py>(
        py: Python<'py>,
        found: &[Found],
        layout: Layout,
    ) -> PyResult<Bound<'py, PyList>> {
        PyList::new(py, found.iter().map(|found| Unmade(found, layout)))
    }
}

/// An entry that is made as its list takes it, so that it is never copied.
struct Unmade<'a>(&'a Found, Layout);

impl<'py> IntoPyObject<'py> for Unmade<'_> {
    type Target = Entry;
    type Output = Bound<'py, Entry>;
    type Error = PyErr;

    #[inline(always)]
    fn into_pyobject(self, py: Python<'py>) -> PyResult<Self::Output> {
        Bound::new(py, Entry::new(py, self.0, self.1)?)
    }
}

#[pymethods]
impl Entry {
    /// Its start, or None if it is unbounded.
    #[getter]
    fn start(&self, py: Python) -> Answer {
        self.key(py, 0)
    }

    /// Its end, or None if it is unbounded.
    #[getter]
    fn end(&self, py: Python) -> Answer {
        self.key(py, 1)
    }

    /// What it adds to a sum.
    #[getter]
    fn weight(&self, py: Python) -> Answer {
        match self.origin() {
            Ok((_, layout, weight)) => layout.weight_object(py, weight),
            Err([.., weight]) => Ok(weight.clone_ref(py)),
        }
    }

    /// Its name for `remove` and `move`, or None if it comes from a pickle.
    #[getter]
    pub fn handle(&self) -> Option<Handle> {
        self.origin().ok().map(|(handle, ..)| Handle(handle))
    }

    fn __eq__(&self, py: Python, other: &Self) -> PyResult<bool> {
        match (self.handle(), other.handle()) {
            (None, None) => self.parts(py)?.eq(other.parts(py)?),
            (own, other) => Ok(own == other),
        }
    }

    fn __hash__(&self, py: Python) -> PyResult<isize> {
        match self.handle() {
            Some(handle) => Bound::new(py, handle)?.hash(),
            None => (self.start(py)?, self.end(py)?)
                .into_bound_py_any(py)?
                .hash(),
        }
    }

    fn __copy__(this: Py<Self>) -> Py<Self> {
        this
    }

    fn __reduce__(this: &Bound<Self>) -> Answer {
        (this.getattr("_load")?, this.get().parts(this.py())?).into_py_any(this.py())
    }

    /// Pickles name this method.
    #[classmethod]
    fn _load(
        _class: &Bound<PyType>,
        start: Py<PyAny>,
        end: Py<PyAny>,
        value: Py<PyAny>,
        weight: Py<PyAny>,
    ) -> Self {
        Self {
            source: Source::Rare(Box::new(Rare::Pickle([start, end, weight]))),
            value,
            may_nest: true,
        }
    }

    fn __repr__(&self, py: Python) -> PyResult<String> {
        let (start, end, weight) = (self.start(py)?, self.end(py)?, self.weight(py)?);
        let [start, end, value, weight] =
            [&start, &end, &self.value, &weight].map(|part| part.bind(py).repr());
        Ok(format!(
            "Entry(start={}, end={}, value={}, weight={})",
            start?, end?, value?, weight?
        ))
    }

    fn __traverse__(&self, visit: PyVisit) -> Result<(), PyTraverseError> {
        visit.call(&self.value)
    }
}

/// A stretch of keys with one sum.
#[pyclass(frozen, get_all, module = "zipseg")]
pub struct Segment {
    /// Its start, or None if it is unbounded.
    pub start: Py<PyAny>,
    /// Its end, or None if it is unbounded.
    pub end: Py<PyAny>,
    /// What the intervals that cover it weigh.
    pub sum: Py<PyAny>,
}

impl Segment {
    fn parts<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyAny>> {
        (&self.start, &self.end, &self.sum).into_bound_py_any(py)
    }
}

#[pymethods]
impl Segment {
    fn __eq__(&self, py: Python, other: &Self) -> PyResult<bool> {
        self.parts(py)?.eq(other.parts(py)?)
    }

    fn __hash__(&self, py: Python) -> PyResult<isize> {
        self.parts(py)?.hash()
    }

    fn __reduce__(this: &Bound<Self>) -> Answer {
        (this.getattr("_load")?, this.get().parts(this.py())?).into_py_any(this.py())
    }

    /// Pickles name this method.
    #[classmethod]
    fn _load(_class: &Bound<PyType>, start: Py<PyAny>, end: Py<PyAny>, sum: Py<PyAny>) -> Self {
        Self { start, end, sum }
    }

    fn __repr__(&self, py: Python) -> PyResult<String> {
        let [start, end, sum] =
            [&self.start, &self.end, &self.sum].map(|part| part.bind(py).repr());
        Ok(format!(
            "Segment(start={}, end={}, sum={})",
            start?, end?, sum?
        ))
    }
}

/// Goes through the intervals that a tree had when the iteration began.
#[pyclass(frozen, module = "zipseg")]
pub struct Entries {
    /// The next entries, backwards, and how many have been fetched.
    page: Mutex<(Vec<Found>, usize)>,
    /// The point from which they go by distance, if not by their starts.
    near: Option<Question>,
    tree: Held,
}

impl Entries {
    pub fn of(tree: Held, near: Option<Question>) -> Self {
        Self {
            page: Mutex::default(),
            near,
            tree,
        }
    }
}

#[pymethods]
impl Entries {
    fn __iter__(this: Py<Self>) -> Py<Self> {
        this
    }

    fn __next__(&self, py: Python) -> PyResult<Option<Entry>> {
        const PAGE: usize = 128;
        let mut guard = lock(&self.page);
        let (page, fetched) = &mut *guard;
        if page.is_empty() {
            *page = self.tree.ask(|index| match self.near {
                None => index.page(*fetched, PAGE),
                Some(_) if *fetched == index.len() => Vec::new(),
                // Each search starts anew, so it goes four times as far as the last.
                Some(point) => {
                    nearest::by_distance(index, point, 4 * (*fetched).max(1)).split_off(*fetched)
                }
            });
            page.reverse();
            *fetched += page.len();
        }
        let next = page.pop();
        drop(guard);
        next.map(|found| Entry::new(py, &found, self.tree.layout()))
            .transpose()
    }

    fn __traverse__(&self, visit: PyVisit) -> Result<(), PyTraverseError> {
        self.tree.traverse(&visit)
    }
}
