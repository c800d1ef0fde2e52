//! Python's values as raw keys and weights, and back. Plain numbers are read here, and all else by
//! the package's own `_scalars` and `_columns`.

use pyo3::IntoPyObjectExt;
use pyo3::exceptions::{PyMemoryError, PyOverflowError, PyValueError};
use pyo3::prelude::*;
use pyo3::sync::PyOnceLock;
use pyo3::types::{PyByteArray, PyBytes, PyFloat, PyInt};

use crate::index::{Ends, Sum, from_float, to_float};
use crate::layout::{Kind, Layout};

pub fn scalars(py: Python<'_>) -> PyResult<&Bound<'_, PyModule>> {
    static MODULE: PyOnceLock<Py<PyModule>> = PyOnceLock::new();
    Ok(MODULE
        .get_or_try_init(py, || py.import("zipseg._scalars").map(Bound::unbind))?
        .bind(py))
}

pub fn columns(py: Python<'_>) -> PyResult<&Bound<'_, PyModule>> {
    static MODULE: PyOnceLock<Py<PyModule>> = PyOnceLock::new();
    Ok(MODULE
        .get_or_try_init(py, || py.import("zipseg._columns").map(Bound::unbind))?
        .bind(py))
}

/// The raw value, and for a time whether it has a zone.
pub fn scalar(object: &Bound<PyAny>, kind: Kind, what: &str) -> PyResult<(i64, Option<bool>)> {
    let int = || object.cast_exact::<PyInt>().ok()?.extract::<i64>().ok();
    let plain = match (kind, object.cast_exact::<PyFloat>()) {
        (Kind::Int, _) => int(),
        (Kind::Float, Ok(float)) => Some(float.value())
            .filter(|value| !value.is_nan())
            .map(from_float),
        (Kind::Float, Err(_)) => int()
            .filter(|int| int.unsigned_abs() <= 1 << 53)
            .map(|int| from_float(int as f64)),
        (Kind::Datetime, _) => None,
    };
    if let Some(raw) = plain {
        return Ok((raw, None));
    }
    let (value, zoned): (Bound<PyAny>, _) = scalars(object.py())?
        .call_method1("read", (object, kind.name(), what))?
        .extract()?;
    Ok((
        if kind == Kind::Float {
            from_float(value.extract()?)
        } else {
            value.extract()?
        },
        zoned,
    ))
}

pub fn is_array(object: &Bound<PyAny>) -> PyResult<bool> {
    if object.is_none() || object.is_instance_of::<PyInt>() || object.is_instance_of::<PyFloat>() {
        return Ok(false);
    }
    columns(object.py())?
        .call_method1("is_array", (object,))?
        .extract()
}

/// A copy of an array, which other threads may then change, and whether its times have a zone.
pub fn column(array: &Bound<PyAny>, kind: Kind, what: &str) -> PyResult<(Vec<i64>, Option<bool>)> {
    let (raw, zoned): (Bound<PyAny>, _) = columns(array.py())?
        .call_method1("read", (array, kind.name(), what))?
        .extract()?;
    Ok((ints(&raw)?, zoned))
}

pub fn ints(array: &Bound<PyAny>) -> PyResult<Vec<i64>> {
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

pub fn sum_object(py: Python, sum: Sum) -> PyResult<Py<PyAny>> {
    match sum {
        Sum::Int(int) => {
            i64::try_from(int).map_or_else(|_| int.into_py_any(py), |small| small.into_py_any(py))
        }
        Sum::Float(_) => to_float(raw_sum(sum, None)?).into_py_any(py),
    }
}

pub fn raw_sum(sum: Sum, row: Option<usize>) -> PyResult<i64> {
    let raw = match sum {
        Sum::Int(int) => int.try_into().ok(),
        Sum::Float(float) => float.is_finite().then(|| from_float(float)),
    };
    let place = || row.map_or(String::new(), |row| format!(" in row {row}"));
    raw.ok_or_else(|| {
        PyOverflowError::new_err(format!("the sum{} does not fit in 64 bits", place()))
    })
}

impl Layout {
    pub fn read_key(&mut self, object: &Bound<PyAny>, what: &str) -> PyResult<i64> {
        let (raw, zoned) = scalar(object, self.key, what)?;
        self.admit(zoned)?;
        Ok(raw)
    }

    pub fn read_ends(
        &mut self,
        start: Option<&Bound<PyAny>>,
        end: Option<&Bound<PyAny>>,
    ) -> PyResult<Ends> {
        let mut read = |object: Option<&Bound<PyAny>>, what| {
            object
                .filter(|object| !object.is_none())
                .map(|object| self.read_key(object, what))
                .transpose()
        };
        let (low, high) = (read(start, "start")?, read(end, "end")?);
        if let Some((start, end)) = start.zip(end)
            && low
                .zip(high)
                .is_some_and(|(low, high)| self.is_inverted(low, high))
        {
            return Err(PyValueError::new_err(format!(
                "the start, {start}, is after the end, {end}"
            )));
        }
        Ok(self.ends(low, high))
    }

    pub fn read_keys(&mut self, array: &Bound<PyAny>, what: &str) -> PyResult<Vec<i64>> {
        let (raw, zoned) = column(array, self.key, what)?;
        self.admit(zoned)?;
        Ok(raw)
    }

    pub fn read_ranges(
        &mut self,
        starts: &Bound<PyAny>,
        ends: &Bound<PyAny>,
    ) -> PyResult<[Vec<i64>; 2]> {
        let (starts, ends) = (
            self.read_keys(starts, "starts")?,
            self.read_keys(ends, "ends")?,
        );
        check_len(ends.len(), "ends", starts.len())?;
        match starts
            .iter()
            .zip(&ends)
            .position(|(&start, &end)| self.is_inverted(start, end))
        {
            Some(row) => Err(PyValueError::new_err(format!(
                "row {row}: the start is after the end"
            ))),
            None => Ok([starts, ends]),
        }
    }

    pub fn key_object(self, py: Python, key: Option<i128>) -> PyResult<Py<PyAny>> {
        match (key, self.key) {
            (None, _) => Ok(py.None()),
            (Some(key), Kind::Int) => sum_object(py, Sum::Int(key)),
            (Some(bits), Kind::Float) => to_float(bits as i64).into_py_any(py),
            (Some(nanos), Kind::Datetime) => Ok(scalars(py)?
                .call_method1("time", (nanos, self.zoned == Some(true)))?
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
    let cause = match error.kind() {
        zipseg::ErrorKind::Empty => "the interval is empty".into(),
        zipseg::ErrorKind::Inverted => "the start is after the end".into(),
        _ => error.to_string(),
    };
    PyValueError::new_err(
        error
            .index()
            .map_or_else(|| cause.clone(), |row| format!("row {row}: {cause}")),
    )
}
