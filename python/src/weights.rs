//! Weights, sums and capacities: a number each, or a row of integers.

use pyo3::IntoPyObjectExt;
use pyo3::exceptions::PyOverflowError;
use pyo3::prelude::*;
use pyo3::types::PyTuple;

use crate::convert::{Answer, Object, array_with, int_object, plain, raw, scalars};
use crate::index::{Sum, Weight, from_float, to_float};
use crate::layout::{Kind, Layout};

fn overflow(row: Option<usize>) -> PyErr {
    let place = row.map_or(String::new(), |row| format!(" in row {row}"));
    PyOverflowError::new_err(format!("the sum{place} does not fit in 64 bits"))
}

impl Layout {
    /// What an interval weighs if nothing is said.
    pub fn one(self) -> Weight {
        let mut one = Weight::default();
        one[..self.width()].fill(if self.weight == Kind::Float {
            from_float(1.0)
        } else {
            1
        });
        one
    }

    pub fn read_weight(self, object: Object, what: &str) -> PyResult<Weight> {
        let mut weight = Weight::default();
        if let Some(raw) = plain(object, self.weight).filter(|_| self.components.is_none()) {
            weight[0] = raw;
            return Ok(weight);
        }
        let arguments = (object, self.weight.name(), self.components, what);
        let numbers = scalars(object.py())?.call_method1("weight", arguments)?;
        for (component, number) in weight.iter_mut().zip(numbers.try_iter()?) {
            *component = raw(&number?, self.weight)?;
        }
        Ok(weight)
    }

    pub fn weight_object(self, py: Python, weight: Weight) -> Answer {
        match (self.components, self.weight) {
            (Some(_), _) => PyTuple::new(py, &weight[..self.width()])?.into_py_any(py),
            (None, Kind::Float) => to_float(weight[0]).into_py_any(py),
            (None, _) => weight[0].into_py_any(py),
        }
    }

    pub fn sum_object(self, py: Python, sum: Sum) -> Answer {
        match sum {
            Sum::Int(int) => int_object(py, int),
            Sum::Float(float) if float.is_finite() => float.into_py_any(py),
            Sum::Float(_) => Err(overflow(None)),
            Sum::Row(row) => PyTuple::new(py, &row[..self.width()])?.into_py_any(py),
        }
    }

    /// An array of `len` weights, which `fill` writes. Rows give it a second dimension.
    pub fn weights_array(
        self,
        py: Python,
        len: usize,
        fill: impl FnOnce(&mut [[u8; 8]]) -> PyResult<()>,
    ) -> Answer {
        let flat = array_with(py, len * self.width(), self.weight, fill)?;
        match self.components {
            Some(count) => flat.call_method1(py, "reshape", (len, count)),
            None => Ok(flat),
        }
    }

    /// Writes the rows of such an array from `first` on.
    pub fn write_sums(
        self,
        slots: &mut [[u8; 8]],
        first: usize,
        sums: impl IntoIterator<Item = Sum>,
    ) -> PyResult<()> {
        let rows = slots[first * self.width()..].chunks_exact_mut(self.width());
        for (row, (slots, sum)) in (first..).zip(rows.zip(sums)) {
            for (component, slot) in slots.iter_mut().enumerate() {
                let raw = match &sum {
                    Sum::Int(int) => i64::try_from(*int).ok(),
                    Sum::Float(float) => float.is_finite().then(|| from_float(*float)),
                    Sum::Row(ints) => ints[component].try_into().ok(),
                };
                *slot = raw.ok_or_else(|| overflow(Some(row)))?.to_ne_bytes();
            }
        }
        Ok(())
    }
}
