//! What the keys and weights of a tree stand for, and which ends its intervals hold.

use std::ops::Bound::{self, Excluded, Included, Unbounded};
use std::ops::RangeInclusive;

use pyo3::exceptions::{PyTypeError, PyValueError};
use pyo3::prelude::*;
use pyo3::types::PyTuple;
use zipseg::Interval;

use crate::index::{COMPONENTS, Ends, Index, WeightType, empty, to_float};

#[derive(Clone, Copy, PartialEq)]
pub enum Kind {
    Int,
    Float,
    /// Nanoseconds since 1970.
    Datetime,
    /// Days since 1970.
    Date,
    /// Nanoseconds.
    Timedelta,
}

#[derive(Clone, Copy, PartialEq)]
pub struct Layout {
    pub key: Kind,
    pub weight: Kind,
    /// How many integers a weight has, if it is a row.
    pub components: Option<u8>,
    /// Whether an interval holds its start, and its end.
    pub closed: [bool; 2],
    /// Whether the times have a zone, once one has been added.
    pub zoned: Option<bool>,
}

const KINDS: [(&str, Kind); 5] = [
    ("int", Kind::Int),
    ("float", Kind::Float),
    ("datetime", Kind::Datetime),
    ("date", Kind::Date),
    ("timedelta", Kind::Timedelta),
];
const SIDES: [(&str, [bool; 2]); 4] = [
    ("left", [true, false]),
    ("right", [false, true]),
    ("both", [true; 2]),
    ("neither", [false; 2]),
];

pub fn choose<T: Copy>(what: &str, name: &str, choices: &[(&str, T)]) -> PyResult<T> {
    let names = || {
        choices
            .iter()
            .map(|choice| format!("'{}'", choice.0))
            .collect::<Vec<_>>()
            .join(", ")
    };
    let choice = choices.iter().find(|choice| choice.0 == name);
    choice.map(|choice| choice.1).ok_or_else(|| {
        PyValueError::new_err(format!("{what} must be one of {}, not {name:?}", names()))
    })
}

fn name_of<T: PartialEq>(value: T, choices: &[(&'static str, T)]) -> &'static str {
    choices
        .iter()
        .find(|choice| choice.1 == value)
        .map_or("", |choice| choice.0)
}

impl Kind {
    pub fn name(self) -> &'static str {
        name_of(self, &KINDS)
    }

    /// The integers that stand for a key, if not all do. NumPy takes the lowest for NaT.
    pub fn keys(self) -> Option<RangeInclusive<i64>> {
        match self {
            Self::Int | Self::Float => None,
            Self::Datetime | Self::Timedelta => Some(i64::MIN + 1..=i64::MAX),
            Self::Date => Some(-719_162..=2_932_896),
        }
    }

    pub fn has(self, key: i128) -> bool {
        self.keys()
            .is_none_or(|keys| key.try_into().is_ok_and(|key| keys.contains(&key)))
    }
}

/// The key at which a bound lies.
pub fn key_of(bound: Bound<i64>) -> Option<i64> {
    match bound {
        Included(key) | Excluded(key) => Some(key),
        Unbounded => None,
    }
}

impl Layout {
    pub fn new(key: &str, weight: &str, closed: &str, components: Option<i64>) -> PyResult<Self> {
        let weight = choose("weight", weight, &KINDS[..2])?;
        if let Some(count) = components {
            if !(1..=COMPONENTS as i64).contains(&count) {
                return Err(PyValueError::new_err(format!(
                    "weights may have 1 to {COMPONENTS} components, not {count}"
                )));
            }
            if weight != Kind::Int {
                return Err(PyValueError::new_err(
                    "weights with components must be integers",
                ));
            }
        }
        Ok(Self {
            key: choose("key", key, &KINDS)?,
            weight,
            components: components.map(|count| count as u8),
            closed: choose("closed", closed, &SIDES)?,
            zoned: None,
        })
    }

    /// The arguments with which `Tree` makes it.
    pub fn arguments(self, py: Python) -> PyResult<pyo3::Bound<PyTuple>> {
        let (key, weight, closed) = (self.key.name(), self.weight.name(), self.closed_name());
        match self.components {
            Some(count) => (key, weight, closed, count).into_pyobject(py),
            None => (key, weight, closed).into_pyobject(py),
        }
    }

    /// The same, as they are written.
    pub fn describe(self) -> String {
        let (key, weight, closed) = (self.key.name(), self.weight.name(), self.closed_name());
        let components = self.components.map(|count| format!(", components={count}"));
        format!(
            "key='{key}', weight='{weight}', closed='{closed}'{}",
            components.unwrap_or_default()
        )
    }

    /// How many numbers a weight has.
    pub fn width(self) -> usize {
        self.components.map_or(1, usize::from)
    }

    pub fn closed_name(self) -> &'static str {
        name_of(self.closed, &SIDES)
    }

    pub fn empty_index(self) -> Box<dyn Index> {
        let weights = match (self.components, self.weight) {
            (Some(_), _) => WeightType::Row,
            (None, Kind::Float) => WeightType::Float,
            (None, _) => WeightType::Int,
        };
        match self.key {
            Kind::Float => empty::<f64>(weights),
            _ => empty::<i64>(weights),
        }
    }

    /// Notes whether a time has a zone, as all others must then.
    pub fn admit(&mut self, zoned: Option<bool>) -> PyResult<()> {
        if self
            .zoned
            .zip(zoned)
            .is_some_and(|(known, new)| known != new)
        {
            return Err(PyTypeError::new_err(
                "times with a zone and times without one cannot be mixed",
            ));
        }
        self.zoned = self.zoned.or(zoned);
        Ok(())
    }

    #[inline(always)]
    pub fn ends(self, start: Option<i64>, end: Option<i64>) -> Ends {
        let bound = |key: Option<i64>, is_closed| {
            key.map_or(Unbounded, if is_closed { Included } else { Excluded })
        };
        (bound(start, self.closed[0]), bound(end, self.closed[1]))
    }

    pub fn is_inverted(self, start: i64, end: i64) -> bool {
        if self.key == Kind::Float {
            to_float(start) > to_float(end)
        } else {
            start > end
        }
    }

    pub fn holds_a_key(self, ends: Ends) -> bool {
        match self.key {
            Kind::Float => Interval::new((ends.0.map(to_float), ends.1.map(to_float))).is_ok(),
            _ => Interval::new(ends).is_ok(),
        }
    }

    /// The start and the end with which this tree would take a computed stretch. Integers and
    /// nanoseconds are counted, so that is exact. Floats share their borders with their neighbours.
    /// An end beyond all keys is none.
    pub fn written(self, (start, end): Ends) -> [Option<i128>; 2] {
        let outwards = |bound: Bound<i64>, is_closed: bool, step: i128| match bound {
            Unbounded => None,
            Included(key) if !is_closed && self.key != Kind::Float => Some(i128::from(key) + step),
            Excluded(key) if is_closed && self.key != Kind::Float => Some(i128::from(key) - step),
            Included(key) | Excluded(key) => Some(key.into()),
        };
        [
            outwards(start, self.closed[0], -1),
            outwards(end, self.closed[1], 1),
        ]
        .map(|key| key.filter(|&key| self.key.has(key)))
    }
}
