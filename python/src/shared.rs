//! One writer, and readers that never wait for it.

use std::sync::{Arc, Mutex};
use std::time::{Duration, Instant};

use pyo3::exceptions::{PyRuntimeError, PyValueError};
use pyo3::prelude::*;
use pyo3::types::PyDelta;
use pyo3::{PyTraverseError, PyVisit};

use crate::edits::Editable;
use crate::index::{Index, Publisher, Subscriber};
use crate::layout::Layout;
use crate::state::{Access, Held, State};
use crate::turns::{NAP, Turn, Turns};
use crate::values::{ReleaseOnDrop, Store, Stores, lock, release};
use crate::view::View;

/// What a writer and its readers have in common.
struct Family {
    layout: Arc<Mutex<Layout>>,
    stores: Stores,
    _release: ReleaseOnDrop,
}

impl Family {
    fn hold(&self, py: Python, index: Box<dyn Index>) -> Held {
        Held::new(State {
            index,
            layout: *lock(&self.layout),
            stores: self.stores.clone_ref(py),
            access: Access::Shared,
        })
    }
}

/// Gives a writer and a reader, whose version 0 has the intervals that the tree has now.
#[pyfunction]
pub fn shared(py: Python, tree: &View) -> PyResult<(Writer, Reader)> {
    let (copy, store) = (tree.0.copy(py), Py::new(py, Store::default())?);
    let mut state = copy.lock();
    state.stores.start(store);
    let (layout, (publisher, subscriber)) =
        (Arc::new(Mutex::new(state.layout)), state.index.shared());
    let family = || Family {
        layout: Arc::clone(&layout),
        stores: state.stores.clone_ref(py),
        _release: ReleaseOnDrop,
    };
    Ok((
        Writer {
            publisher: Mutex::new(publisher),
            turns: Arc::default(),
            family: family(),
        },
        Reader {
            subscriber,
            family: family(),
        },
    ))
}

/// Publishes new versions, one transaction at a time.
#[pyclass(frozen, module = "zipseg")]
pub struct Writer {
    publisher: Mutex<Box<dyn Publisher>>,
    turns: Arc<Turns>,
    family: Family,
}

#[pymethods]
impl Writer {
    /// Starts a transaction on the latest version. It first waits for that of another thread.
    ///
    /// Raises RuntimeError if this thread has one open.
    fn begin(this: Bound<Self>) -> PyResult<Py<Transaction>> {
        let (py, writer) = (this.py(), this.get());
        let turn = writer.turns.take(py)?;
        let held = writer.family.hold(py, lock(&writer.publisher).latest());
        Py::new(
            py,
            Editable::holding(held).add_subclass(Transaction {
                writer: this.unbind(),
                turn: Mutex::new(Some(turn)),
            }),
        )
    }

    fn __traverse__(&self, visit: PyVisit) -> Result<(), PyTraverseError> {
        self.family.stores.traverse(&visit)
    }
}

/// Edits that readers see all at once or never. A `with` block commits at its end, and rolls back
/// on an exception.
#[pyclass(frozen, extends = Editable, module = "zipseg")]
pub struct Transaction {
    writer: Py<Writer>,
    turn: Mutex<Option<Turn>>,
}

impl Transaction {
    /// Gives whether it was still open.
    fn end(this: &Bound<Self>, commits: bool) -> bool {
        let Some(turn) = lock(&this.get().turn).take() else {
            return false;
        };
        let (writer, mut state) = (
            this.get().writer.get(),
            this.as_super().as_super().get().0.lock(),
        );
        state.access = Access::Ended;
        if commits {
            *lock(&writer.family.layout) = state.layout;
            lock(&writer.publisher).commit(&*state.index);
        }
        drop((state, turn));
        release(this.py());
        true
    }
}

#[pymethods]
impl Transaction {
    /// Publishes the edits as the next version. Raises RuntimeError if the transaction has ended.
    fn commit(this: &Bound<Self>) -> PyResult<()> {
        Self::end(this, true)
            .then_some(())
            .ok_or_else(|| PyRuntimeError::new_err("the transaction has ended"))
    }

    /// Ends the transaction, and publishes nothing.
    fn rollback(this: &Bound<Self>) {
        Self::end(this, false);
    }

    fn __enter__(this: Py<Self>) -> Py<Self> {
        this
    }

    #[pyo3(signature = (kind, _error, _traceback, /))]
    fn __exit__(
        this: &Bound<Self>,
        kind: &Bound<PyAny>,
        _error: &Bound<PyAny>,
        _traceback: &Bound<PyAny>,
    ) {
        Self::end(this, kind.is_none());
    }

    fn __traverse__(&self, visit: PyVisit) -> Result<(), PyTraverseError> {
        visit.call(&self.writer)
    }
}

/// Gives snapshots of what a writer has committed. Threads may share it.
#[pyclass(frozen, module = "zipseg")]
pub struct Reader {
    subscriber: Box<dyn Subscriber>,
    family: Family,
}

impl Reader {
    fn wrap(&self, py: Python, (index, version): (Box<dyn Index>, u64)) -> PyResult<Py<Snapshot>> {
        Py::new(
            py,
            PyClassInitializer::from(View(self.family.hold(py, index)))
                .add_subclass(Snapshot { version }),
        )
    }
}

#[pymethods]
impl Reader {
    /// The latest version.
    fn snapshot(&self, py: Python) -> PyResult<Py<Snapshot>> {
        self.wrap(
            py,
            self.subscriber
                .wait_for(0, Duration::ZERO)
                .expect("there is a version 0"),
        )
    }

    /// The latest version, once it is this one or a later one. The timeout is in seconds.
    ///
    /// Gives None if the time runs out, or if the writer is gone.
    #[pyo3(signature = (version, timeout=None))]
    fn wait_for(
        &self,
        py: Python,
        version: u64,
        timeout: Option<&Bound<PyAny>>,
    ) -> PyResult<Option<Py<Snapshot>>> {
        let seconds = |timeout: &Bound<PyAny>| match timeout.is_instance_of::<PyDelta>() {
            true => timeout.call_method0("total_seconds")?.extract::<f64>(),
            false => timeout.extract(),
        };
        let seconds = timeout.map_or(Ok(f64::INFINITY), seconds)?;
        if seconds.is_nan() || seconds < 0.0 {
            return Err(PyValueError::new_err(format!(
                "the timeout must not be negative or NaN, but it is {seconds}"
            )));
        }
        let (timeout, began) = (
            Duration::try_from_secs_f64(seconds).unwrap_or(Duration::MAX),
            Instant::now(),
        );
        loop {
            let (nap, lay_down) = (
                timeout.saturating_sub(began.elapsed()).min(NAP),
                Instant::now(),
            );
            if let Some(found) = py.detach(|| self.subscriber.wait_for(version, nap)) {
                return self.wrap(py, found).map(Some);
            }
            // A wait ends early only if the writer is gone.
            if nap < NAP || lay_down.elapsed() < NAP {
                return Ok(None);
            }
            py.check_signals()?;
        }
    }

    fn __traverse__(&self, visit: PyVisit) -> Result<(), PyTraverseError> {
        self.family.stores.traverse(&visit)
    }
}

/// One version of a shared tree. It never changes.
#[pyclass(frozen, extends = View, module = "zipseg")]
pub struct Snapshot {
    /// The number of commits that led to it.
    #[pyo3(get)]
    version: u64,
}
