//! Python's weights, lengths and zones, in the engine's terms.

use jiff::tz::TimeZone;
use numpy::PyReadonlyArray1;
use pyo3::exceptions::{PyOverflowError, PyValueError};
use pyo3::prelude::*;
use pyo3::types::PyFloat;
use zipseg_jobs::{Apart, Axis, Length, Step, Steps, Sums, Weights, calendar};

use crate::convert::Object;

pub fn axis(kind: &str, nanos_per_key: i64) -> Axis {
    match kind {
        "int" => Axis::Integer,
        "float" => Axis::Decimal,
        "date" => Axis::Date,
        // Its steps start at multiples of their size.
        "length" | "clock" | "decimal" => Axis::Clock,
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
    if let Ok(floats) = array.extract::<PyReadonlyArray1<f64>>() {
        let floats = floats.as_slice()?.to_vec();
        return Sums::takes(&floats)
            .then_some(Weights::Floats(floats))
            .ok_or_else(too_large);
    }
    let units: Vec<i128> = match array.extract::<PyReadonlyArray1<i64>>() {
        Ok(integers) => integers.as_slice()?.iter().map(|&it| it.into()).collect(),
        Err(_) => array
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

pub fn apart(distance: Object, are_points: bool) -> PyResult<Apart> {
    length(distance).map(if are_points {
        Apart::Points
    } else {
        Apart::Gap
    })
}

/// `_steps.Every`.
#[derive(FromPyObject)]
pub struct Every<'py> {
    size: Bound<'py, PyAny>,
    is_months: bool,
    zone: Option<Vec<u8>>,
    /// It is told the number of steps before any is made.
    pub check: Bound<'py, PyAny>,
}

impl Every<'_> {
    pub fn steps(&self, axis: Axis) -> PyResult<Steps> {
        let step = match self.is_months {
            true => Step::Months(self.size.extract()?),
            false => Step::Length(length(&self.size)?),
        };
        let zone = self
            .zone
            .as_ref()
            .map(|rules| TimeZone::tzif("the frame's zone", rules));
        let zone = zone
            .transpose()
            .map_err(|error| PyValueError::new_err(error.to_string()))?;
        Ok(Steps::new(step, axis, zone.as_ref()))
    }
}

/// The months and nanoseconds of a length such as `15min`.
#[pyfunction]
#[pyo3(name = "_period")]
pub fn period(text: &str) -> Option<(i128, i128)> {
    text.parse().ok().map(calendar::months_and_nanos)
}
