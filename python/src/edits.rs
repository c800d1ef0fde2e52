//! Trees that can be edited.

use pyo3::exceptions::PyKeyError;
use pyo3::prelude::*;

use crate::batch::{Ranges, on_pool};
use crate::convert::{check_len, column, columns, ints, refusal, scalar};
use crate::index::from_float;
use crate::layout::{Kind, Layout};
use crate::pickle;
use crate::results::Handle;
use crate::state::Held;
use crate::values::{Value, release};
use crate::view::View;

type Object<'a, 'py> = &'a Bound<'py, PyAny>;

/// A View that can be edited. An edit that raises leaves it as it was.
#[pyclass(frozen, subclass, extends = View, module = "zipseg")]
pub struct Editable;

impl Editable {
    pub fn holding(held: Held) -> PyClassInitializer<Self> {
        PyClassInitializer::from(View(held)).add_subclass(Self)
    }
}

fn missing() -> PyErr {
    PyKeyError::new_err("the tree does not have this interval")
}

fn one(kind: Kind) -> i64 {
    if kind == Kind::Float {
        from_float(1.0)
    } else {
        1
    }
}

/// A weight as it was given, or its default.
enum Weight<'py> {
    One,
    Given(Bound<'py, PyAny>),
}

impl<'py> FromPyObject<'_, 'py> for Weight<'py> {
    type Error = PyErr;

    fn extract(object: Borrowed<'_, 'py, PyAny>) -> PyResult<Self> {
        Ok(Self::Given(object.to_owned()))
    }
}

#[pymethods]
impl Editable {
    /// Adds an interval, and gives its handle. None as an end is unbounded.
    #[pyo3(signature = (start, end, value=None, weight=Weight::One), text_signature = "($self, start, end, value=None, weight=1)")]
    fn add(
        this: &Bound<Self>,
        start: Object,
        end: Object,
        value: Option<Object>,
        weight: Weight,
    ) -> PyResult<Handle> {
        let held = &this.as_super().get().0;
        let mut layout = held.layout();
        let ends = layout.read_ends(Some(start), Some(end))?;
        let weight = match weight {
            Weight::One => one(layout.weight),
            Weight::Given(weight) => scalar(&weight, layout.weight, "weight")?.0,
        };
        let value = value.map_or(Ok(Value::None), |value| held.keep(value))?;
        let added = held.edit(
            this.py(),
            layout,
            |index| index.insert(ends, weight, value),
            Result::is_ok,
        )?;
        added.map(Handle).map_err(refusal)
    }

    /// Removes an interval, and gives its value. Raises KeyError if it is not there.
    fn remove(this: &Bound<Self>, handle: &Handle) -> PyResult<Py<PyAny>> {
        let (py, held) = (this.py(), &this.as_super().get().0);
        let removed = held.edit(
            py,
            held.layout(),
            |index| index.remove(handle.0),
            Option::is_some,
        )?;
        let value = removed.ok_or_else(missing)?.to_object(py);
        release(py);
        value
    }

    /// Gives an interval other ends, and gives its new handle. Raises KeyError if it is not there.
    #[pyo3(name = "move")]
    fn move_to(
        this: &Bound<Self>,
        handle: &Handle,
        start: Object,
        end: Object,
    ) -> PyResult<Handle> {
        let held = &this.as_super().get().0;
        let mut layout = held.layout();
        let ends = layout.read_ends(Some(start), Some(end))?;
        let moved = held.edit(
            this.py(),
            layout,
            |index| index.move_to(handle.0, ends),
            |moved| matches!(moved, Some(Ok(_))),
        )?;
        moved.ok_or_else(missing)?.map(Handle).map_err(refusal)
    }
}

/// A set of intervals, each with a value and a weight.
///
/// key is "int", "float" or "datetime", and weight is "int" or "float". closed says which ends an
/// interval holds: "left", "right", "both" or "neither".
#[pyclass(frozen, extends = Editable, module = "zipseg")]
pub struct Tree;

#[pymethods]
impl Tree {
    #[new]
    #[pyo3(signature = (key="int", weight="int", closed="left"))]
    fn new(key: &str, weight: &str, closed: &str) -> PyResult<PyClassInitializer<Self>> {
        Ok(Editable::holding(Held::empty(Layout::new(key, weight, closed)?)).add_subclass(Self))
    }

    /// Builds a tree from columns, whose types give those of its keys and weights.
    ///
    /// Without weights each interval weighs 1, and without values each has its row number.
    #[staticmethod]
    #[pyo3(signature = (starts, ends, weights=None, values=None, closed="left"))]
    fn from_arrays(
        starts: Object,
        ends: Object,
        weights: Option<Object>,
        values: Option<Object>,
        closed: &str,
    ) -> PyResult<Py<Self>> {
        let py = starts.py();
        let (key, weight): (String, String) = columns(py)?
            .call_method1("kinds", (starts, ends, weights))?
            .extract()?;
        let mut layout = Layout::new(&key, &weight, closed)?;
        let ranges = Ranges {
            columns: layout.read_ranges(starts, ends)?,
            layout,
        };
        let held = Held::empty(layout);
        let weights = weights
            .map(|weights| column(weights, layout.weight, "weights"))
            .transpose()?
            .map(|(raw, _)| raw);
        let values = values
            .map(|values| read_values(values, &held))
            .transpose()?;
        check_len(
            weights.as_ref().map_or(ranges.len(), Vec::len),
            "weights",
            ranges.len(),
        )?;
        check_len(
            values.as_ref().map_or(ranges.len(), Vec::len),
            "values",
            ranges.len(),
        )?;
        let item = |row: usize| {
            let weight = weights
                .as_ref()
                .map_or(one(layout.weight), |weights| weights[row]);
            (
                ranges.get(row),
                weight,
                values
                    .as_ref()
                    .map_or(Value::Int(row as i64), |values| values[row].clone()),
            )
        };
        let index = on_pool(py, || {
            layout.empty_index().built(&mut (0..ranges.len()).map(item))
        })?;
        held.lock().index = index.map_err(refusal)?;
        Py::new(py, Editable::holding(held).add_subclass(Self))
    }

    fn __setstate__(this: &Bound<Self>, state: Object) -> PyResult<()> {
        pickle::load(state, &this.as_super().as_super().get().0)
    }
}

fn read_values(values: Object, held: &Held) -> PyResult<Vec<Value>> {
    let values = columns(values.py())?.call_method1("values", (values,))?;
    match values.cast::<pyo3::types::PyList>() {
        Ok(objects) => objects.iter().map(|object| held.keep(&object)).collect(),
        Err(_) => Ok(ints(&values)?.into_iter().map(Value::Int).collect()),
    }
}
