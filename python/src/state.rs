//! What a tree, a snapshot and a transaction each hold.

use std::sync::{Mutex, MutexGuard};

use pyo3::exceptions::PyRuntimeError;
use pyo3::prelude::*;
use pyo3::{PyTraverseError, PyVisit};

use crate::index::Index;
use crate::layout::{Kind, Layout};
use crate::values::{ReleaseOnDrop, Store, Stores, Value, lock, release};

pub struct State {
    pub index: Box<dyn Index>,
    pub layout: Layout,
    pub stores: Stores,
    pub access: Access,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Access {
    Own,
    /// Readers may come to hold its values, so it keeps to the stores that they know.
    Shared,
    Ended,
}

pub struct Held {
    state: Mutex<State>,
    /// Only `zoned` ever changes, so the layout of numbers is read without the lock.
    first_layout: Layout,
    _release: ReleaseOnDrop,
}

impl Held {
    pub fn new(state: State) -> Self {
        Self {
            first_layout: state.layout,
            state: Mutex::new(state),
            _release: ReleaseOnDrop,
        }
    }

    pub fn empty(layout: Layout) -> Self {
        Self::new(State {
            index: layout.empty_index(),
            layout,
            stores: Stores::default(),
            access: Access::Own,
        })
    }

    /// No Python code may run, and no Python object be made, until the guard is gone.
    pub fn lock(&self) -> MutexGuard<'_, State> {
        lock(&self.state)
    }

    pub fn layout(&self) -> Layout {
        match self.first_layout.key {
            Kind::Int | Kind::Float => self.first_layout,
            _ => self.lock().layout,
        }
    }

    pub fn ask<T>(&self, ask: impl FnOnce(&dyn Index) -> T) -> T {
        ask(&*self.lock().index)
    }

    /// `seen` is the layout by which the edit's keys were read.
    pub fn edit<T>(
        &self,
        py: Python,
        seen: Layout,
        edit: impl FnOnce(&mut dyn Index) -> T,
        succeeded: impl FnOnce(&T) -> bool,
    ) -> PyResult<T> {
        let mut state = self.lock();
        if state.access == Access::Ended {
            return Err(PyRuntimeError::new_err("the transaction has ended"));
        }
        let mut layout = state.layout;
        layout.admit(seen.zoned)?;
        let outcome = edit(&mut *state.index);
        if succeeded(&outcome) {
            state.layout = layout;
        }
        drop(state);
        release(py);
        Ok(outcome)
    }

    pub fn keep(&self, object: &Bound<PyAny>) -> PyResult<Value> {
        if let Some(plain) = Value::plain(object) {
            return Ok(plain);
        }
        if let Some(store) = self.lock().stores.current() {
            return Ok(store.keep(object));
        }
        let store = Py::new(object.py(), Store::default())?;
        let value = store.get().keep(object);
        self.lock().stores.start(store);
        Ok(value)
    }

    /// The tree as it is now, for reading while this one may change.
    pub fn frozen(&self, py: Python) -> Self {
        let state = self.lock();
        Self::new(State {
            index: state.index.copy(),
            stores: state.stores.for_copy(py),
            access: Access::Own,
            ..*state
        })
    }

    /// A tree that goes its own way from now on.
    pub fn copy(&self, py: Python) -> Self {
        let copy = self.frozen(py);
        let mut state = self.lock();
        if state.access == Access::Own {
            state.stores.disown();
        }
        copy
    }

    pub fn traverse(&self, visit: &PyVisit) -> Result<(), PyTraverseError> {
        self.state
            .try_lock()
            .map_or(Ok(()), |state| state.stores.traverse(visit))
    }
}
