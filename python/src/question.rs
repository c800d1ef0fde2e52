//! The points and ranges of questions. On a tree of integers they may be any real numbers.

use std::ops::Bound::{Excluded, Included};
use std::ops::Range;

use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;

use crate::convert::{Object, check_len, columns, ints, inverted, plain, scalars};
use crate::index::{Ends, to_float};
use crate::layout::{Kind, Layout};

/// A range that holds no key.
pub const NOTHING: Ends = (Included(0), Excluded(0));

/// A raw key. On integers it is the number cut towards zero and into 64 bits.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
pub struct Point {
    pub key: i64,
    /// What was cut off. Beyond 64 bits only its sign and its order count.
    pub rest: f64,
}

impl Point {
    pub fn floor(self) -> i128 {
        i128::from(self.key) - i128::from(self.rest < 0.0)
    }

    pub fn ceil(self) -> i128 {
        i128::from(self.key) + i128::from(self.rest > 0.0)
    }

    pub fn is_whole(self) -> bool {
        self.rest == 0.0
    }

    #[inline]
    fn is_after(self, other: Self, layout: Layout) -> bool {
        match layout.key {
            Kind::Int => self > other,
            _ => layout.is_inverted(self.key, other.key),
        }
    }

    #[inline(always)]
    pub fn read(object: Object, layout: &mut Layout, what: &str) -> PyResult<Self> {
        match plain(object, layout.key) {
            Some(key) => Ok(Self { key, rest: 0.0 }),
            None => Self::read_by_python(object, layout, what),
        }
    }

    fn read_by_python(object: Object, layout: &mut Layout, what: &str) -> PyResult<Self> {
        let (key, rest) = match layout.key {
            Kind::Int => scalars(object.py())?
                .call_method1("real", (object, what))?
                .extract()?,
            _ => (layout.read_key(object, what)?, 0.0),
        };
        Ok(Self { key, rest })
    }
}

#[derive(Clone, Copy)]
pub struct Question {
    pub start: Option<Point>,
    pub end: Option<Point>,
    /// Whether it holds its start, and its end.
    pub closed: [bool; 2],
    /// That of the tree.
    pub layout: Layout,
}

impl Question {
    pub fn at(point: Point, layout: Layout) -> Self {
        Self {
            start: Some(point),
            end: Some(point),
            closed: [true; 2],
            layout,
        }
    }

    /// `None` if the start is after the end.
    fn between(start: Option<Point>, end: Option<Point>, layout: Layout) -> Option<Self> {
        let is_inverted = |(start, end): (Point, Point)| start.is_after(end, layout);
        let bounded =
            |point: Option<Point>, infinity| point.filter(|it| it.rest != infinity || start == end);
        (!start.zip(end).is_some_and(is_inverted)).then(|| Self {
            start: bounded(start, f64::NEG_INFINITY),
            end: bounded(end, f64::INFINITY),
            closed: layout.closed,
            layout,
        })
    }

    #[inline(always)]
    pub fn read_point(point: Object, mut layout: Layout) -> PyResult<Self> {
        Ok(Self::at(Point::read(point, &mut layout, "point")?, layout))
    }

    pub fn read_range(start: Object, end: Object, mut layout: Layout) -> PyResult<Self> {
        let mut read = |object: Object, what| {
            (!object.is_none())
                .then(|| Point::read(object, &mut layout, what))
                .transpose()
        };
        let (low, high) = (read(start, "start")?, read(end, "end")?);
        Self::between(low, high, layout).ok_or_else(|| inverted(start, end))
    }

    /// Its ends, if both are keys.
    #[inline]
    pub fn whole(self) -> Option<Ends> {
        let as_asked = Layout {
            closed: self.closed,
            ..self.layout
        };
        (self.start.is_none_or(Point::is_whole) && self.end.is_none_or(Point::is_whole))
            .then(|| as_asked.ends(self.start.map(|it| it.key), self.end.map(|it| it.key)))
    }

    /// Whether it starts where it ends, and does not hold that number.
    pub fn is_void(self) -> bool {
        self.start.is_some() && self.start == self.end && self.closed != [true; 2]
    }

    /// The longest interval with whole ends that lies inside it.
    pub fn inwards(self) -> Ends {
        let fit = |key: Option<i128>| key.map(i64::try_from).transpose();
        match (
            fit(self.start.map(Point::ceil)),
            fit(self.end.map(Point::floor)),
        ) {
            (Ok(start), Ok(end)) => self.layout.ends(start, end),
            _ => NOTHING,
        }
    }

    /// The shortest interval with whole ends that lies around it.
    pub fn outwards(self) -> Ends {
        let fit = |key: Option<i128>| key.and_then(|key| key.try_into().ok());
        match self.is_void() {
            true => NOTHING,
            false => (self.layout).ends(
                fit(self.start.map(Point::floor)),
                fit(self.end.map(Point::ceil)),
            ),
        }
    }
}

/// A column of points.
struct Points {
    keys: Vec<i64>,
    /// Their bits, unless all are zero.
    rests: Option<Vec<i64>>,
}

impl Points {
    fn read(array: Object, layout: &mut Layout, what: &str) -> PyResult<Self> {
        let (keys, zoned, rests): (Bound<PyAny>, _, Option<Bound<PyAny>>) = columns(array.py())?
            .call_method1("points", (array, layout.key.name(), what))?
            .extract()?;
        layout.admit(zoned)?;
        Ok(Self {
            keys: ints(&keys)?,
            rests: rests.as_ref().map(ints).transpose()?,
        })
    }

    fn get(&self, row: usize) -> Point {
        let rest = self
            .rests
            .as_ref()
            .map_or(0.0, |rests| to_float(rests[row]));
        Point {
            key: self.keys[row],
            rest,
        }
    }
}

/// A batch of points, or of ranges.
pub struct Questions {
    starts: Points,
    ends: Option<Points>,
    pub layout: Layout,
}

impl Questions {
    pub fn read_points(points: Object, mut layout: Layout) -> PyResult<Self> {
        Ok(Self {
            starts: Points::read(points, &mut layout, "points")?,
            ends: None,
            layout,
        })
    }

    pub fn read_ranges(starts: Object, ends: Object, mut layout: Layout) -> PyResult<Self> {
        let starts = Points::read(starts, &mut layout, "starts")?;
        let ends = Points::read(ends, &mut layout, "ends")?;
        check_len(ends.keys.len(), "ends", starts.keys.len())?;
        let is_inverted = |&row: &usize| starts.get(row).is_after(ends.get(row), layout);
        match (0..starts.keys.len()).find(is_inverted) {
            Some(row) => Err(PyValueError::new_err(format!(
                "row {row}: the start is after the end"
            ))),
            None => Ok(Self {
                starts,
                ends: Some(ends),
                layout,
            }),
        }
    }

    pub fn len(&self) -> usize {
        self.starts.keys.len()
    }

    #[inline]
    pub fn get(&self, row: usize) -> Question {
        let (start, layout) = (self.starts.get(row), self.layout);
        match &self.ends {
            None => Question::at(start, layout),
            Some(ends) => Question::between(Some(start), Some(ends.get(row)), layout)
                .expect("the rows were checked"),
        }
    }

    pub fn whole_points(&self) -> Option<&[i64]> {
        (self.ends.is_none() && self.starts.rests.is_none()).then_some(&self.starts.keys)
    }

    pub fn whole_ranges(&self, rows: Range<usize>) -> Option<Vec<Ends>> {
        let (starts, ends) = (&self.starts, self.ends.as_ref()?);
        let range = |row: usize| {
            self.layout
                .ends(Some(starts.keys[row]), Some(ends.keys[row]))
        };
        (starts.rests.is_none() && ends.rests.is_none()).then(|| rows.map(range).collect())
    }
}
