//! What questions are answered with.

use std::sync::Mutex;

use pyo3::prelude::*;
use pyo3::types::PyList;
use pyo3::{IntoPyObjectExt, PyTraverseError, PyVisit};

use crate::index::{AnyHandle, Found, to_float};
use crate::layout::{Kind, Layout};
use crate::state::Held;
use crate::values::lock;

/// Names one interval, in its tree and in every copy and snapshot that has it.
#[pyclass(frozen, eq, hash, module = "zipseg")]
#[derive(PartialEq, Hash)]
pub struct Handle(pub AnyHandle);

/// An interval of a tree.
#[pyclass(frozen, module = "zipseg")]
pub struct Entry {
    handle: AnyHandle,
    weight: i64,
    /// What was added with it.
    #[pyo3(get)]
    value: Py<PyAny>,
    layout: Layout,
}

impl Entry {
    pub fn new(py: Python, found: &Found, layout: Layout) -> PyResult<Self> {
        Ok(Self {
            handle: found.handle,
            weight: found.weight,
            value: found.value.to_object(py)?,
            layout,
        })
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

    fn into_pyobject(self, py: Python<'py>) -> PyResult<Self::Output> {
        Bound::new(py, Entry::new(py, self.0, self.1)?)
    }
}

#[pymethods]
impl Entry {
    /// Its start, or None if it is unbounded.
    #[getter]
    fn start(&self, py: Python) -> PyResult<Py<PyAny>> {
        self.layout
            .key_object(py, self.layout.written(self.handle.ends())[0])
    }

    /// Its end, or None if it is unbounded.
    #[getter]
    fn end(&self, py: Python) -> PyResult<Py<PyAny>> {
        self.layout
            .key_object(py, self.layout.written(self.handle.ends())[1])
    }

    /// What it adds to a sum.
    #[getter]
    fn weight(&self, py: Python) -> PyResult<Py<PyAny>> {
        match self.layout.weight {
            Kind::Float => to_float(self.weight).into_py_any(py),
            _ => self.weight.into_py_any(py),
        }
    }

    /// Its name for `remove` and `move`.
    #[getter]
    fn handle(&self) -> Handle {
        Handle(self.handle)
    }

    fn __eq__(&self, other: &Self) -> bool {
        self.handle == other.handle
    }

    fn __hash__(&self, py: Python) -> PyResult<isize> {
        Bound::new(py, self.handle())?.hash()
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
    tree: Held,
}

impl Entries {
    pub fn of(tree: Held) -> Self {
        Self {
            page: Mutex::default(),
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
            *page = self.tree.ask(|index| index.page(*fetched, PAGE));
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
