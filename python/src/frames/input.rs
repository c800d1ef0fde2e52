//! Python's arrays and lengths, in the engine's terms.

use std::ops::Bound::{Excluded, Included, Unbounded};
use std::ops::Range;

use jiff::tz::TimeZone;
use pyo3::exceptions::{PyOverflowError, PyValueError};
use pyo3::prelude::*;
use pyo3::pybacked::PyBackedBytes;
use pyo3::types::{PyFloat, PySlice};
use zipseg_jobs::{Axis, Length, Query, Span, Sums, Weights, calendar, decimal_key};

use crate::convert::{Object, ints};

/// So many rows are copied at a time, which the cache holds.
const SLICE: usize = 1 << 16;

/// `_line.Spans`, with a group for each.
#[derive(FromPyObject)]
pub struct Spans<'py> {
    groups: Bound<'py, PyAny>,
    starts: Bound<'py, PyAny>,
    ends: Bound<'py, PyAny>,
    unbounded: Bound<'py, PyAny>,
    closed: (bool, bool),
}

/// A copy of some of them, which needs no GIL.
pub struct Slice {
    pub rows: Range<usize>,
    columns: [PyBackedBytes; 4],
    closed: (bool, bool),
    is_decimal: bool,
}

impl Spans<'_> {
    pub fn len(&self) -> PyResult<usize> {
        self.starts.len()
    }

    pub fn slices(&self, axis: Axis) -> PyResult<impl Iterator<Item = PyResult<Slice>>> {
        let len = self.len()?;
        Ok((0..len).step_by(SLICE).map(move |first| {
            let rows = first..len.min(first + SLICE);
            let range = PySlice::new(self.starts.py(), rows.start as isize, rows.end as isize, 1);
            let copy = |array: Object| -> PyResult<PyBackedBytes> {
                Ok(array.get_item(&range)?.call_method0("tobytes")?.extract()?)
            };
            Ok(Slice {
                columns: [
                    copy(&self.groups)?,
                    copy(&self.starts)?,
                    copy(&self.ends)?,
                    copy(&self.unbounded)?,
                ],
                rows,
                closed: self.closed,
                is_decimal: axis == Axis::Decimal,
            })
        }))
    }
}

impl Slice {
    /// Counts from the slice's first row.
    #[inline(always)]
    pub fn query(&self, place: usize) -> Query {
        let [groups, starts, ends, unbounded] = self.columns.each_ref().map(|it| &it[..]);
        let (groups, starts, ends) = (
            groups.as_chunks().0,
            starts.as_chunks().0,
            ends.as_chunks().0,
        );
        let bound = |bytes: [u8; 8], is_closed: bool, is_unbounded: bool| {
            let key = match self.is_decimal {
                true => decimal_key(f64::from_ne_bytes(bytes)),
                false => i64::from_ne_bytes(bytes),
            };
            match (is_unbounded, is_closed) {
                (true, _) => Unbounded,
                (_, true) => Included(key),
                _ => Excluded(key),
            }
        };
        Query {
            group: u32::from_ne_bytes(groups[place]),
            span: Span::new(
                bound(starts[place], self.closed.0, unbounded[place] & 1 != 0),
                bound(ends[place], self.closed.1, unbounded[place] & 2 != 0),
            ),
        }
    }
}

pub fn axis(kind: &str, nanos_per_key: i64) -> Axis {
    match kind {
        "int" => Axis::Integer,
        "float" => Axis::Decimal,
        "date" => Axis::Date,
        // Its steps start at multiples of their size.
        "length" => Axis::Clock,
        _ => Axis::Time {
            nanos_per_key,
            utc: kind == "zoned",
        },
    }
}

/// From an array of int64, float64 or Python's integers.
pub fn weights(array: Object, what: &str) -> PyResult<Weights> {
    let too_large =
        || PyOverflowError::new_err(format!("the weights of {what} are too large to add up"));
    let units: Vec<i128> = match array.getattr("dtype")?.getattr("kind")?.extract()? {
        'f' => {
            let floats: Vec<_> = ints(array)?
                .into_iter()
                .map(|bits| f64::from_bits(bits as u64))
                .collect();
            return Sums::takes(&floats)
                .then_some(Weights::Floats(floats))
                .ok_or_else(too_large);
        }
        'i' => ints(array)?.into_iter().map(i128::from).collect(),
        _ => array
            .call_method0("tolist")?
            .extract()
            .map_err(|_| too_large())?,
    };
    let magnitude = units
        .iter()
        .fold(0u128, |sum, unit| sum.saturating_add(unit.unsigned_abs()));
    (magnitude < 1 << 126)
        .then_some(Weights::Units(units))
        .ok_or_else(too_large)
}

pub fn length(number: Object) -> PyResult<Length> {
    match number.cast::<PyFloat>() {
        Ok(float) => Ok(Length::decimal(float.value())),
        Err(_) => number.extract().map(Length::Keys),
    }
}

pub fn zone(rules: &[u8]) -> PyResult<TimeZone> {
    TimeZone::tzif("the frame's zone", rules)
        .map_err(|error| PyValueError::new_err(error.to_string()))
}

/// The months and nanoseconds of a length such as `15min`.
#[pyfunction]
#[pyo3(name = "_period")]
pub fn period(text: &str) -> Option<(i128, i128)> {
    text.parse().ok().map(calendar::months_and_nanos)
}
