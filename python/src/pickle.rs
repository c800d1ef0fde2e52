//! The state of a pickled tree. `docs/saving.md` describes the format.

use pyo3::IntoPyObjectExt;
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;
use pyo3::types::{PyBytes, PyList};

use crate::batch::on_pool;
use crate::index::{Found, Weight};
use crate::layout::{Layout, key_of};
use crate::state::Held;
use crate::values::{Value, release};

const FORMAT: u32 = 1;

/// The flags that a record starts with.
const NO_START: u8 = 1;
const NO_END: u8 = 2;
const INT_VALUE: u8 = 4;
const OBJECT_VALUE: u8 = 8;

fn record_len(layout: Layout) -> usize {
    1 + 8 * (3 + layout.width())
}

fn checksum(records: &Bound<PyBytes>, layout: Layout, objects: usize) -> PyResult<u32> {
    let (py, zone) = (
        records.py(),
        layout
            .zoned
            .map_or("none", |zoned| if zoned { "zoned" } else { "naive" }),
    );
    let crc = py.import("zlib")?.getattr("crc32")?;
    let components = layout.components.map(|count| count.to_string());
    let heading = format!(
        "{} {}{} {} {zone} {objects}",
        layout.key.name(),
        layout.weight.name(),
        components.unwrap_or_default(),
        layout.closed_name()
    );
    crc.call1((records, crc.call1((PyBytes::new(py, heading.as_bytes()),))?))?
        .extract()
}

pub fn save(py: Python, held: &Held) -> PyResult<Py<PyAny>> {
    const PAGE: usize = 4096;
    let (layout, len) = (held.layout(), held.ask(|index| index.len()));
    let (mut records, objects) = (
        Vec::with_capacity(len * record_len(layout)),
        PyList::empty(py),
    );
    for Found {
        handle,
        weight,
        value,
    } in (0..len)
        .step_by(PAGE)
        .flat_map(|first| held.ask(|index| index.page(first, PAGE)))
    {
        let key = |bound, flag| key_of(bound).map_or((flag, 0), |key| (0, key));
        let ((no_start, start), (no_end, end)) =
            (key(handle.ends().0, NO_START), key(handle.ends().1, NO_END));
        let (kind, number) = match value {
            Value::None => (0, 0),
            Value::Int(int) => (INT_VALUE, int),
            Value::Object(_) => (OBJECT_VALUE, objects.len() as i64),
        };
        if kind == OBJECT_VALUE {
            objects.append(value.to_object(py)?)?;
        }
        records.push(no_start | no_end | kind);
        for field in [start, end]
            .iter()
            .chain(&weight[..layout.width()])
            .chain(&[number])
        {
            records.extend(field.to_le_bytes());
        }
    }
    let records = PyBytes::new(py, &records);
    (
        FORMAT,
        layout.zoned,
        checksum(&records, layout, objects.len())?,
        records,
        objects,
    )
        .into_py_any(py)
}

fn damaged(cause: impl std::fmt::Display) -> PyErr {
    PyValueError::new_err(format!("the pickled tree is damaged: {cause}"))
}

pub fn load(state: &Bound<PyAny>, held: &Held) -> PyResult<()> {
    let py = state.py();
    let format: u32 = state
        .get_item(0)
        .and_then(|format| format.extract())
        .map_err(|_| damaged("it has no format number"))?;
    if format != FORMAT {
        return Err(PyValueError::new_err(format!(
            "the pickled tree has format {format}, and this zipseg reads format {FORMAT}"
        )));
    }
    let parts = state.extract::<(u32, Option<bool>, u32, Bound<PyBytes>, Vec<Bound<PyAny>>)>();
    let (_, zoned, expected, records, objects) =
        parts.map_err(|_| damaged("its parts have the wrong types"))?;
    let layout = Layout {
        zoned,
        ..held.layout()
    };
    let whole = records.as_bytes().chunks_exact(record_len(layout));
    if !whole.remainder().is_empty() || checksum(&records, layout, objects.len())? != expected {
        return Err(damaged("its checksum is wrong"));
    }
    let item = |record: &[u8]| {
        let (flags, numbers) = (record[0], record[1..].as_chunks().0);
        let field = |field: usize| i64::from_le_bytes(numbers[field]);
        let [start, end, number] = [0, 1, 2 + layout.width()].map(field);
        let mut weight = Weight::default();
        (0..layout.width()).for_each(|component| weight[component] = field(2 + component));
        let value = match flags & !(NO_START | NO_END) {
            0 => Value::None,
            INT_VALUE => Value::Int(number),
            OBJECT_VALUE => held.keep(
                objects
                    .get(number as usize)
                    .ok_or_else(|| damaged("a value is missing"))?,
            )?,
            _ => return Err(damaged("a record has unknown flags")),
        };
        Ok((
            layout.ends(
                (flags & NO_START == 0).then_some(start),
                (flags & NO_END == 0).then_some(end),
            ),
            weight,
            value,
        ))
    };
    let items = whole.map(item).collect::<PyResult<Vec<_>>>()?;
    let index = on_pool(py, || {
        layout.empty_index().built(&mut items.iter().cloned())
    })?
    .map_err(damaged)?;
    let mut state = held.lock();
    (state.index, state.layout) = (index, layout);
    drop(state);
    release(py);
    Ok(())
}
