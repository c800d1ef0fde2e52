//! Python's values as raw numbers, and back. Plain numbers are read here, and all else by the
//! package's own `_scalars` and `_columns`.

use pyo3::IntoPyObjectExt;
use pyo3::exceptions::{PyMemoryError, PyValueError};
use pyo3::prelude::*;
use pyo3::sync::PyOnceLock;
use pyo3::types::{PyByteArray, PyBytes, PyFloat, PyInt};

use crate::index::{Ends, from_float, to_float};
use crate::layout::{Kind, Layout};

pub type Object<'a, 'py> = &'a Bound<'py, PyAny>;
pub type Answer = PyResult<Py<PyAny>>;

pub fn scalars(py: Python<'_>) -> PyResult<&Bound<'_, PyModule>> {
    static MODULE: PyOnceLock<Py<PyModule>> = PyOnceLock::new();
    Ok(MODULE
        .get_or_try_init(py, || py.import("zipseg._scalars").map(Bound::unbind))?
        .bind(py))
}

pub fn columns(py: Python<'_>) -> PyResult<&Bound<'_, PyModule>> {
    static MODULE: PyOnceLock<Py<PyModule>> = PyOnceLock::new();
    Ok(MODULE
        .get_or_try_init(py, || py.import("zipseg._tree_input").map(Bound::unbind))?
        .bind(py))
}

/// The raw value of a number that needs no second look.
#[inline]
pub fn plain(object: Object, kind: Kind) -> Option<i64> {
    let int = || object.cast_exact::<PyInt>().ok()?.extract::<i64>().ok();
    match (kind, object.cast_exact::<PyFloat>()) {
        (Kind::Int, _) => int(),
        (Kind::Float, Ok(float)) => Some(float.value())
            .filter(|value| !value.is_nan())
            .map(from_float),
        (Kind::Float, Err(_)) => int()
            .filter(|int| int.unsigned_abs() <= 1 << 53)
            .map(|int| from_float(int as f64)),
        _ => None,
    }
}

/// The raw value of a number that `_scalars` has read.
pub fn raw(number: Object, kind: Kind) -> PyResult<i64> {
    match kind {
        Kind::Float => number.extract().map(from_float),
        _ => number.extract(),
    }
}

pub fn is_array(object: Object) -> PyResult<bool> {
    if object.is_none() || object.is_instance_of::<PyInt>() || object.is_instance_of::<PyFloat>() {
        return Ok(false);
    }
    columns(object.py())?
        .call_method1("is_array", (object,))?
        .extract()
}

/// A copy of an array, which other threads may then change.
pub fn ints(array: Object) -> PyResult<Vec<i64>> {
    let bytes = array.call_method0("tobytes")?.cast_into::<PyBytes>()?;
    Ok(bytes
        .as_bytes()
        .as_chunks()
        .0
        .iter()
        .copied()
        .map(i64::from_ne_bytes)
        .collect())
}

/// Python's own refusal would not say what was asked for.
pub fn check_room(len: usize) -> PyResult<()> {
    Vec::<i64>::new().try_reserve_exact(len).map_err(|_| {
        PyMemoryError::new_err(format!("there is no room for an answer of {len} rows"))
    })
}

/// A NumPy array whose elements `fill` writes. It raises `MemoryError` if there is no room.
pub fn array_with(
    py: Python,
    len: usize,
    kind: Kind,
    fill: impl FnOnce(&mut [[u8; 8]]) -> PyResult<()>,
) -> PyResult<Py<PyAny>> {
    check_room(len)?;
    let bytes = PyByteArray::new_with(py, 8 * len, |bytes| fill(bytes.as_chunks_mut().0))?;
    Ok(columns(py)?
        .call_method1("wrap", (bytes, kind.name()))?
        .unbind())
}

pub fn array(py: Python, raw: &[i64], kind: Kind) -> PyResult<Py<PyAny>> {
    array_with(py, raw.len(), kind, |slots| {
        slots
            .iter_mut()
            .zip(raw)
            .for_each(|(slot, raw)| *slot = raw.to_ne_bytes());
        Ok(())
    })
}

pub fn int_object(py: Python, int: i128) -> Answer {
    i64::try_from(int).map_or_else(|_| int.into_py_any(py), |small| small.into_py_any(py))
}

pub fn inverted(start: Object, end: Object) -> PyErr {
    PyValueError::new_err(format!("the start, {start}, is after the end, {end}"))
}

impl Layout {
    pub fn read_key(&mut self, object: Object, what: &str) -> PyResult<i64> {
        if let Some(key) = plain(object, self.key) {
            return Ok(key);
        }
        let (key, zoned): (Bound<PyAny>, _) = scalars(object.py())?
            .call_method1("read", (object, self.key.name(), what))?
            .extract()?;
        self.admit(zoned)?;
        raw(&key, self.key)
    }

    /// The ends of an interval.
    pub fn read_ends(&mut self, start: Object, end: Object) -> PyResult<Ends> {
        let mut read = |object: Object, what| {
            (!object.is_none())
                .then(|| self.read_key(object, what))
                .transpose()
        };
        match (read(start, "start")?, read(end, "end")?) {
            (Some(low), Some(high)) if self.is_inverted(low, high) => Err(inverted(start, end)),
            (low, high) => Ok(self.ends(low, high)),
        }
    }

    pub fn key_object(self, py: Python, key: Option<i128>) -> Answer {
        match (key, self.key) {
            (None, _) => Ok(py.None()),
            (Some(key), Kind::Int) => int_object(py, key),
            (Some(bits), Kind::Float) => to_float(bits as i64).into_py_any(py),
            (Some(key), kind) => Ok(scalars(py)?
                .call_method1("key", (key, kind.name(), self.zoned == Some(true)))?
                .unbind()),
        }
    }

    pub fn ends_objects(self, py: Python, ends: Ends) -> PyResult<(Py<PyAny>, Py<PyAny>)> {
        let [start, end] = self.written(ends);
        Ok((self.key_object(py, start)?, self.key_object(py, end)?))
    }
}

pub fn check_len(len: usize, what: &str, starts: usize) -> PyResult<()> {
    match len == starts {
        true => Ok(()),
        false => Err(PyValueError::new_err(format!(
            "there are {starts} starts but {len} {what}"
        ))),
    }
}

/// The library's refusal of an interval or a weight.
pub fn refusal(error: zipseg::Error) -> PyErr {
    PyValueError::new_err(match error.kind() {
        zipseg::ErrorKind::Empty => "the interval is empty".into(),
        _ => error.to_string(),
    })
}
