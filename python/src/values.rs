//! The values of intervals.
//!
//! Trees share nodes, so no tree can tell Python's collector that it owns the objects in them. A
//! `Store` owns them instead, and a node holds a `Ticket`. Whatever holds tickets also holds their
//! stores. A ticket that goes runs no Python code: its object waits for the next `release`.

use std::cell::{Cell, RefCell};
use std::mem;
use std::sync::atomic::AtomicBool;
use std::sync::atomic::Ordering::Relaxed;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use pyo3::prelude::*;
use pyo3::types::PyInt;
use pyo3::{IntoPyObjectExt, PyTraverseError, PyVisit};
use slab::Slab;

/// Past this many stores, a copy shares the newest one.
const MOST_STORES: usize = 8;

type Objects = Arc<Mutex<Slab<Option<Py<PyAny>>>>>;

static RETURNED: Mutex<Vec<(Objects, usize)>> = Mutex::new(Vec::new());
/// Spares most edits the lock of `RETURNED`, under which it changes.
static ANY_RETURNED: AtomicBool = AtomicBool::new(false);

pub fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

#[derive(Clone)]
pub enum Value {
    None,
    Int(i64),
    Object(Arc<Ticket>),
}

pub struct Ticket {
    objects: Objects,
    slot: usize,
}

impl Ticket {
    fn object(&self, py: Python) -> Py<PyAny> {
        let objects = lock(&self.objects);
        (objects[self.slot].as_ref()).map_or_else(|| py.None(), |object| object.clone_ref(py))
    }
}

impl Drop for Ticket {
    fn drop(&mut self) {
        let mut returned = lock(&RETURNED);
        returned.push((Arc::clone(&self.objects), self.slot));
        ANY_RETURNED.store(true, Relaxed);
    }
}

impl Value {
    /// `None` if the object needs a store.
    #[inline]
    pub fn plain(object: &Bound<PyAny>) -> Option<Self> {
        if object.is_none() {
            return Some(Self::None);
        }
        object
            .cast_exact::<PyInt>()
            .ok()?
            .extract()
            .ok()
            .map(Self::Int)
    }

    #[inline(always)]
    pub fn to_object(&self, py: Python) -> PyResult<Py<PyAny>> {
        match self {
            Self::None => Ok(py.None()),
            Self::Int(int) => int.into_py_any(py),
            Self::Object(ticket) => Ok(ticket.object(py)),
        }
    }
}

/// Lets go of the objects whose tickets are gone, which may run any Python code.
pub fn release(_: Python) {
    thread_local!(static IS_RELEASING: Cell<bool> = const { Cell::new(false) });
    // Trees inside trees are then freed in a loop, however deep they nest.
    if !ANY_RETURNED.load(Relaxed) || IS_RELEASING.replace(true) {
        return;
    }
    while ANY_RETURNED.load(Relaxed) {
        let returned = {
            let mut returned = lock(&RETURNED);
            ANY_RETURNED.store(false, Relaxed);
            mem::take(&mut *returned)
        };
        for (objects, slot) in returned {
            let object = lock(&objects).remove(slot);
            drop(object);
        }
    }
    IS_RELEASING.set(false);
}

/// Lets go of an object without recursion, however deep the owners nest that call this.
pub fn drop_in_a_loop(object: Py<PyAny>) {
    thread_local! {
        /// `Some` while an owner further up the stack is being dropped.
        static WAITING: RefCell<Option<Vec<Py<PyAny>>>> = const { RefCell::new(None) };
    }
    // On a thread that is ending, the closure's own drop does it.
    _ = WAITING.try_with(|waiting| {
        if let Some(waiting) = &mut *waiting.borrow_mut() {
            return waiting.push(object);
        }
        waiting.replace(Some(Vec::new()));
        let mut next = Some(object);
        while let Some(object) = next {
            drop(object);
            next = waiting.borrow_mut().as_mut().and_then(Vec::pop);
        }
        waiting.take();
    });
}

/// As the last field of a class, it releases what the fields before it held.
pub struct ReleaseOnDrop;

impl Drop for ReleaseOnDrop {
    fn drop(&mut self) {
        Python::try_attach(release);
    }
}

#[pyclass(frozen, module = "zipseg")]
#[derive(Default)]
pub struct Store(Objects);

#[pymethods]
impl Store {
    fn __traverse__(&self, visit: PyVisit) -> Result<(), PyTraverseError> {
        lock(&self.0)
            .iter()
            .try_for_each(|(_, object)| visit.call(object))
    }

    fn __clear__(&self) {
        let objects: Vec<_> = lock(&self.0)
            .iter_mut()
            .map(|(_, object)| object.take())
            .collect();
        drop(objects);
    }
}

impl Store {
    pub fn keep(&self, object: &Bound<PyAny>) -> Value {
        let slot = lock(&self.0).insert(Some(object.clone().unbind()));
        Value::Object(Arc::new(Ticket {
            objects: Arc::clone(&self.0),
            slot,
        }))
    }
}

/// The stores of one tree. After a copy each side starts a store of its own, so that neither keeps
/// alive what the other adds.
#[derive(Default)]
pub struct Stores {
    all: Vec<Py<Store>>,
    owns_the_last: bool,
}

impl Stores {
    pub fn clone_ref(&self, py: Python) -> Self {
        Self {
            all: self.all.iter().map(|store| store.clone_ref(py)).collect(),
            owns_the_last: self.owns_the_last,
        }
    }

    /// The stores for a copy of this tree.
    pub fn for_copy(&self, py: Python) -> Self {
        let in_use = self
            .all
            .iter()
            .filter(|store| !lock(&store.get().0).is_empty());
        Self {
            all: in_use.map(|store| store.clone_ref(py)).collect(),
            owns_the_last: false,
        }
    }

    pub fn disown(&mut self) {
        self.owns_the_last = false;
    }

    /// The store for new objects, unless one must be started.
    pub fn current(&self) -> Option<&Store> {
        self.all
            .last()
            .filter(|_| self.owns_the_last || self.all.len() >= MOST_STORES)
            .map(Py::get)
    }

    pub fn start(&mut self, store: Py<Store>) {
        self.all.push(store);
        self.owns_the_last = true;
    }

    pub fn traverse(&self, visit: &PyVisit) -> Result<(), PyTraverseError> {
        self.all.iter().try_for_each(|store| visit.call(store))
    }
}
