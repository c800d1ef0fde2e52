//! Intervals as columns, on their way into a tree and out of it.

use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;
use pyo3::types::PyList;

use crate::convert::{Object, array, check_len, columns, ints};
use crate::index::{Ends, Index, Weight, to_float};
use crate::layout::{Kind, Layout, choose, key_of};
use crate::state::Held;
use crate::values::Value;

/// The arguments of `from_arrays` and `extend`.
pub struct Columns<'a, 'py> {
    pub starts: Object<'a, 'py>,
    pub ends: Object<'a, 'py>,
    pub weights: Option<Object<'a, 'py>>,
    pub values: Option<Object<'a, 'py>>,
    pub missing: &'a str,
    pub empty: &'a str,
}

struct Keys {
    raw: Vec<i64>,
    /// Not zero where a key is unbounded, if any is.
    unbounded: Option<Vec<i64>>,
}

/// What `_columns.ends` gives for one column: its keys, whether they have a zone, and its marks.
type Column<'py> = (Bound<'py, PyAny>, Option<bool>, Option<Bound<'py, PyAny>>);

impl Keys {
    fn new((raw, zoned, unbounded): Column, layout: &mut Layout) -> PyResult<Self> {
        layout.admit(zoned)?;
        Ok(Self {
            raw: ints(&raw)?,
            unbounded: unbounded.as_ref().map(ints).transpose()?,
        })
    }

    #[inline(always)]
    fn get(&self, row: usize) -> Option<i64> {
        (!is_marked(&self.unbounded, row)).then(|| self.raw[row])
    }
}

#[inline(always)]
fn is_marked(marks: &Option<Vec<i64>>, row: usize) -> bool {
    marks.as_ref().is_some_and(|marks| marks[row] != 0)
}

/// Rows that a tree will take.
pub struct Rows {
    pub layout: Layout,
    keys: [Keys; 2],
    /// A column for each component, or none.
    weights: Vec<Vec<i64>>,
    values: Option<Vec<Value>>,
    /// The rows that are not skipped, if any are.
    kept: Option<Vec<usize>>,
}

fn refuse<T>(row: usize, cause: &str) -> PyResult<T> {
    Err(PyValueError::new_err(format!("row {row}: {cause}")))
}

impl Rows {
    pub fn read(given: &Columns, held: &Held) -> PyResult<Self> {
        let ways = ["raise", "unbounded", "skip"].map(|way| (way, way));
        let missing = choose("missing", given.missing, &ways)?;
        let skips = choose("empty", given.empty, &[("raise", false), ("skip", true)])?;
        let mut layout = held.layout();
        let arguments = (given.starts, given.ends, layout.key.name(), missing);
        let ([starts, ends], skipped): ([Column; 2], Option<Bound<PyAny>>) =
            (columns(given.starts.py())?.call_method1("ends", arguments)?).extract()?;
        let (starts, ends) = (
            Keys::new(starts, &mut layout)?,
            Keys::new(ends, &mut layout)?,
        );
        let weights =
            (given.weights).map_or(Ok(Vec::new()), |it| read_weights(it, layout, &skipped))?;
        let skipped = skipped.as_ref().map(ints).transpose()?;
        let values = given.values.map(|it| read_values(it, held)).transpose()?;

        let len = starts.raw.len();
        weights
            .iter()
            .try_for_each(|column| check_len(column.len(), "weights", len))?;
        check_len(values.as_ref().map_or(len, Vec::len), "values", len)?;
        let mut rows = Self {
            layout,
            keys: [starts, ends],
            weights,
            values,
            kept: None,
        };
        if rows.has_empty(skips, &skipped)? || skipped.is_some() {
            rows.kept = Some(
                (0..len)
                    .filter(|&row| !is_marked(&skipped, row) && layout.holds_a_key(rows.ends(row)))
                    .collect(),
            );
        }
        Ok(rows)
    }

    /// Refuses the first row that a tree would refuse, unless it is one to skip.
    fn has_empty(&self, skips: bool, skipped: &Option<Vec<i64>>) -> PyResult<bool> {
        let (layout, mut has_empty) = (self.layout, false);
        let floats = self
            .weights
            .first()
            .filter(|_| layout.weight == Kind::Float);
        for row in (0..self.keys[0].raw.len()).filter(|&row| !is_marked(skipped, row)) {
            if floats.is_some_and(|floats| !to_float(floats[row]).is_finite()) {
                return refuse(row, "the weight is not finite");
            }
            let [start, end] = [&self.keys[0], &self.keys[1]].map(|keys| keys.raw[row]);
            let is_long = layout.key != Kind::Float && start.saturating_add(1) < end;
            if is_long || layout.holds_a_key(self.ends(row)) {
                continue;
            }
            match self.keys[0].get(row).zip(self.keys[1].get(row)) {
                Some((start, end)) if layout.is_inverted(start, end) => {
                    return refuse(row, "the start is after the end");
                }
                _ if skips => has_empty = true,
                _ => {
                    return refuse(
                        row,
                        "the interval is empty. empty=\"skip\" leaves such rows out",
                    );
                }
            }
        }
        Ok(has_empty)
    }

    #[inline(always)]
    fn ends(&self, row: usize) -> Ends {
        self.layout
            .ends(self.keys[0].get(row), self.keys[1].get(row))
    }

    pub fn items(&self) -> impl ExactSizeIterator<Item = (Ends, Weight, Value)> {
        let (len, one) = (
            self.kept.as_ref().map_or(self.keys[0].raw.len(), Vec::len),
            self.layout.one(),
        );
        (0..len).map(move |place| {
            let (row, mut weight) = (self.kept.as_ref().map_or(place, |kept| kept[place]), one);
            weight
                .iter_mut()
                .zip(&self.weights)
                .for_each(|(component, column)| *component = column[row]);
            let value = self
                .values
                .as_ref()
                .map_or(Value::Int(row as i64), |values| values[row].clone());
            (self.ends(row), weight, value)
        })
    }
}

fn read_weights(
    weights: Object,
    layout: Layout,
    skipped: &Option<Bound<PyAny>>,
) -> PyResult<Vec<Vec<i64>>> {
    let arguments = (weights, layout.weight.name(), layout.components, skipped);
    let columns = columns(weights.py())?.call_method1("weights", arguments)?;
    columns.try_iter()?.map(|column| ints(&column?)).collect()
}

fn read_values(values: Object, held: &Held) -> PyResult<Vec<Value>> {
    let values = columns(values.py())?.call_method1("values", (values,))?;
    match values.cast::<PyList>() {
        Ok(objects) => objects.iter().map(|object| held.keep(&object)).collect(),
        Err(_) => Ok(ints(&values)?.into_iter().map(Value::Int).collect()),
    }
}

/// The starts, the ends, the weights and the values.
pub fn to_arrays(py: Python, index: &dyn Index, layout: Layout) -> PyResult<[Py<PyAny>; 4]> {
    const PAGE: usize = 4096;
    let (mut keys, mut unbounded) = ([Vec::new(), Vec::new()], [Vec::new(), Vec::new()]);
    let (mut weights, mut values) = (Vec::new(), Vec::new());
    for first in (0..index.len()).step_by(PAGE) {
        py.check_signals()?;
        for (row, found) in (first as i64..).zip(index.page(first, PAGE)) {
            let ends: [_; 2] = found.handle.ends().into();
            for (side, key) in ends.map(key_of).into_iter().enumerate() {
                keys[side].push(key.unwrap_or(0));
                unbounded[side].extend(key.is_none().then_some(row));
            }
            weights.extend(
                found.weight[..layout.width()]
                    .iter()
                    .map(|raw| raw.to_ne_bytes()),
            );
            values.push(found.value);
        }
    }
    let column = |side: usize| {
        let arguments = (
            array(py, &keys[side], layout.key)?,
            array(py, &unbounded[side], Kind::Int)?,
            side,
        );
        columns(py)?
            .call_method1("with_unbounded", arguments)
            .map(Bound::unbind)
    };
    let weights = layout.weights_array(py, index.len(), |slots| {
        slots.copy_from_slice(&weights);
        Ok(())
    })?;
    let int = |value: &Value| {
        if let Value::Int(int) = value {
            Some(*int)
        } else {
            None
        }
    };
    let values = match values.iter().map(int).collect::<Option<Vec<_>>>() {
        Some(ints) => array(py, &ints, Kind::Int)?,
        None => {
            let objects = values
                .iter()
                .map(|value| value.to_object(py))
                .collect::<PyResult<Vec<_>>>()?;
            columns(py)?.call_method1("objects", (objects,))?.unbind()
        }
    };
    Ok([column(0)?, column(1)?, weights, values])
}
