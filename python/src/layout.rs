//! What the keys and weights of a tree stand for, and which ends its intervals hold.

use std::ops::Bound::{self, Excluded, Included, Unbounded};

use pyo3::exceptions::{PyTypeError, PyValueError};
use pyo3::prelude::*;

use crate::index::{self, Ends, Index, to_float};

#[derive(Clone, Copy, PartialEq)]
pub enum Kind {
    Int,
    Float,
    /// Nanoseconds since 1970.
    Datetime,
}

#[derive(Clone, Copy, PartialEq)]
pub struct Layout {
    pub key: Kind,
    pub weight: Kind,
    /// Whether an interval holds its start, and its end.
    pub closed: [bool; 2],
    /// Whether the times have a zone, once one has been added.
    pub zoned: Option<bool>,
}

const KINDS: [(&str, Kind); 3] = [
    ("int", Kind::Int),
    ("float", Kind::Float),
    ("datetime", Kind::Datetime),
];
const SIDES: [(&str, [bool; 2]); 4] = [
    ("left", [true, false]),
    ("right", [false, true]),
    ("both", [true; 2]),
    ("neither", [false; 2]),
];

fn choose<T: Copy>(what: &str, name: &str, choices: &[(&str, T)]) -> PyResult<T> {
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
}

impl Layout {
    pub fn new(key: &str, weight: &str, closed: &str) -> PyResult<Self> {
        Ok(Self {
            key: choose("key", key, &KINDS)?,
            weight: choose("weight", weight, &KINDS[..2])?,
            closed: choose("closed", closed, &SIDES)?,
            zoned: None,
        })
    }

    pub fn closed_name(self) -> &'static str {
        name_of(self.closed, &SIDES)
    }

    pub fn empty_index(self) -> Box<dyn Index> {
        index::empty(self.key == Kind::Float, self.weight == Kind::Float)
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

    /// The start and the end with which this tree would take a computed stretch. Integers and
    /// nanoseconds are counted, so that is exact. Floats share their borders with their neighbours.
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
    }
}
