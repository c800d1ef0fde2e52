//! Trees that can be edited.

use pyo3::exceptions::{PyKeyError, PyValueError};
use pyo3::prelude::*;

use crate::batch::on_pool;
use crate::convert::{Answer, Object, columns, refusal};
use crate::cut_with_closed_ends::cut_out;
use crate::index::Index;
use crate::layout::Layout;
use crate::question::Question;
use crate::results::Handle;
use crate::rows::{Columns, Rows};
use crate::state::Held;
use crate::values::{Value, release};
use crate::view::View;
use crate::{meeting, pickle};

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

fn held<'a>(this: &'a Bound<Editable>) -> &'a Held {
    &this.as_super().get().0
}

/// Makes an edit that cannot fail, and by which a tree learns nothing of its times.
fn take_out<T>(
    this: &Bound<Editable>,
    seen: Layout,
    edit: impl FnOnce(&mut dyn Index) -> T,
) -> PyResult<T> {
    held(this).edit(this.py(), seen, edit, |_| false)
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
        let held = held(this);
        let mut layout = held.layout();
        let ends = layout.read_ends(start, end)?;
        let weight = match weight {
            Weight::One => layout.one(),
            Weight::Given(weight) => layout.read_weight(&weight, "weight")?,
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
        let (py, held) = (this.py(), held(this));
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
        let held = held(this);
        let mut layout = held.layout();
        let ends = layout.read_ends(start, end)?;
        let moved = held.edit(
            this.py(),
            layout,
            |index| index.move_to(handle.0, ends),
            |moved| matches!(moved, Some(Ok(_))),
        )?;
        moved.ok_or_else(missing)?.map(Handle).map_err(refusal)
    }

    /// Gives an interval another weight, and gives the old one. Raises KeyError if it is not there.
    fn set_weight(this: &Bound<Self>, handle: &Handle, weight: Object) -> Answer {
        let (py, layout) = (this.py(), held(this).layout());
        let weight = layout.read_weight(weight, "weight")?;
        let old = held(this).edit(
            py,
            layout,
            |index| index.set_weight(handle.0, weight),
            |_| false,
        )?;
        layout.weight_object(py, old.ok_or_else(missing)?.map_err(refusal)?)
    }

    /// Adds the rows of columns as `Tree.from_arrays` reads them: all of them, or none.
    #[pyo3(signature = (starts, ends, weights=None, values=None, *, missing="raise", empty="raise"))]
    fn extend<'py>(
        this: &Bound<'py, Self>,
        starts: Object<'_, 'py>,
        ends: Object<'_, 'py>,
        weights: Option<Object<'_, 'py>>,
        values: Option<Object<'_, 'py>>,
        missing: &str,
        empty: &str,
    ) -> PyResult<()> {
        let given = Columns {
            starts,
            ends,
            weights,
            values,
            missing,
            empty,
        };
        let added = Rows::read(&given, held(this)).and_then(|rows| {
            let adds = |added: &Result<_, _>| added.is_ok() && rows.items().len() > 0;
            held(this).edit(
                this.py(),
                rows.layout,
                |index| index.try_extend(&mut rows.items()),
                adds,
            )
        });
        release(this.py());
        added?.map_err(refusal)
    }

    /// Removes every interval.
    fn clear(this: &Bound<Self>) -> PyResult<()> {
        take_out(this, held(this).layout(), |index| index.clear())
    }

    /// Removes the intervals that meet a range, and gives their number.
    fn remove_overlapping(this: &Bound<Self>, start: Object, end: Object) -> PyResult<usize> {
        let asked = Question::read_range(start, end, held(this).layout())?;
        take_out(this, asked.layout, |index| asked.meeting().remove(index))
    }

    /// Removes the intervals that lie wholly below a point, and gives their number.
    fn remove_before(this: &Bound<Self>, point: Object) -> PyResult<usize> {
        let asked = Question::read_point(point, held(this).layout())?;
        take_out(this, asked.layout, |index| {
            meeting::remove_before(index, asked)
        })
    }

    /// Takes a range out of the intervals that meet it, and gives their number.
    ///
    /// The parts that stick out stay, each with the weight and the value, under new handles.
    fn cut_out(this: &Bound<Self>, start: Object, end: Object) -> PyResult<usize> {
        let asked = Question::read_range(start, end, held(this).layout())?;
        let range = asked.whole().ok_or_else(|| {
            PyValueError::new_err("integers can only be cut at whole numbers that fit in 64 bits")
        })?;
        let edit = |index: &mut dyn Index| cut_out(index, asked.layout, range);
        held(this)
            .edit(this.py(), asked.layout, edit, |cut| matches!(cut, Ok(1..)))?
            .map_err(refusal)
    }
}

/// A set of intervals, each with a value and a weight.
///
/// key is "int", "float", "datetime", "date" or "timedelta", and weight is "int" or "float". closed
/// says which ends an interval holds: "left", "right", "both" or "neither". With components, each
/// weight is a tuple of so many integers, up to four.
#[pyclass(frozen, extends = Editable, module = "zipseg")]
pub struct Tree;

#[pymethods]
impl Tree {
    #[new]
    #[pyo3(signature = (key="int", weight="int", closed="left", components=None))]
    fn new(
        key: &str,
        weight: &str,
        closed: &str,
        components: Option<i64>,
    ) -> PyResult<PyClassInitializer<Self>> {
        let layout = Layout::new(key, weight, closed, components)?;
        Ok(Editable::holding(Held::empty(layout)).add_subclass(Self))
    }

    /// Builds a tree from columns. Their types give key, weight and components, where those are None.
    ///
    /// Without weights each interval weighs 1, and without values each has its row number.
    /// missing="unbounded" takes a null as no end, and missing="skip" leaves its row out.
    /// empty="skip" leaves out rows that hold no key.
    #[staticmethod]
    #[pyo3(signature = (
        starts, ends, weights=None, values=None, closed="left",
        *, key=None, weight=None, components=None, missing="raise", empty="raise",
    ))]
    #[expect(clippy::too_many_arguments, reason = "they are keywords in Python")]
    fn from_arrays<'py>(
        starts: Object<'_, 'py>,
        ends: Object<'_, 'py>,
        weights: Option<Object<'_, 'py>>,
        values: Option<Object<'_, 'py>>,
        closed: &str,
        key: Option<&str>,
        weight: Option<&str>,
        components: Option<i64>,
        missing: &str,
        empty: &str,
    ) -> PyResult<Py<Self>> {
        let py = starts.py();
        let (key, weight, components): (String, String, _) = columns(py)?
            .call_method1("kinds", (starts, ends, weights, key, weight, components))?
            .extract()?;
        let held = Held::empty(Layout::new(&key, &weight, closed, components)?);
        let rows = Rows::read(
            &Columns {
                starts,
                ends,
                weights,
                values,
                missing,
                empty,
            },
            &held,
        )?;
        let index =
            on_pool(py, || rows.layout.empty_index().built(&mut rows.items()))?.map_err(refusal)?;
        let mut state = held.lock();
        (state.index, state.layout) = (index, rows.layout);
        drop((state, rows));
        release(py);
        Py::new(py, Editable::holding(held).add_subclass(Self))
    }

    fn __setstate__(this: &Bound<Self>, state: Object) -> PyResult<()> {
        pickle::load(state, &this.as_super().as_super().get().0)
    }
}
