//! The rows of a frame, read in place from NumPy's arrays.

use std::borrow::Cow;
use std::ops::Bound::Unbounded;

use numpy::PyReadonlyArray1;
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;
use zipseg_jobs::{Axis, Item, Length, MOST_ROWS, Query, Source, Span, decimal_key};

use super::input::length;

/// `_line.Spans`.
#[derive(FromPyObject)]
pub struct Arrays<'py> {
    groups: PyReadonlyArray1<'py, u32>,
    starts: PyReadonlyArray1<'py, i64>,
    ends: PyReadonlyArray1<'py, i64>,
    unbounded: PyReadonlyArray1<'py, u8>,
    closed: (bool, bool),
    pad: Option<[Bound<'py, PyAny>; 2]>,
    has_empty: bool,
}

/// The same, without the GIL.
pub struct Spans<'a> {
    groups: Cow<'a, [u32]>,
    group_count: usize,
    keys: [&'a [i64]; 2],
    unbounded: &'a [u8],
    closed: (bool, bool),
    pad: Option<[Length; 2]>,
    is_decimal: bool,
    has_empty: bool,
}

impl Arrays<'_> {
    pub fn spans(&self, axis: Axis, group_count: usize) -> PyResult<Spans<'_>> {
        let groups = self.groups.as_slice()?;
        if groups.len() > MOST_ROWS {
            let rows = groups.len();
            return Err(PyValueError::new_err(format!(
                "a frame has {rows} rows, and the limit is {MOST_ROWS}"
            )));
        }
        Ok(Spans {
            groups: groups.into(),
            group_count,
            keys: [self.starts.as_slice()?, self.ends.as_slice()?],
            unbounded: self.unbounded.as_slice()?,
            closed: self.closed,
            pad: match &self.pad {
                Some([before, after]) => Some([length(before)?, length(after)?]),
                None => None,
            },
            is_decimal: axis == Axis::Decimal,
            has_empty: self.has_empty,
        })
    }
}

impl Spans<'_> {
    pub fn len(&self) -> usize {
        self.groups.len()
    }

    /// As it was given, without any padding.
    #[inline(always)]
    pub fn plain(&self, row: usize) -> Span {
        let key = |side: usize| match self.is_decimal {
            true => decimal_key(f64::from_bits(self.keys[side][row] as u64)),
            false => self.keys[side][row],
        };
        let span = Span::bounded([key(0), key(1)], self.closed);
        match self.unbounded[row] {
            0 => span,
            1 => Span::new(Unbounded, span.end()),
            2 => Span::new(span.start(), Unbounded),
            _ => Span::new(Unbounded, Unbounded),
        }
    }

    #[inline(always)]
    pub fn query(&self, row: usize) -> Query {
        let span = self.plain(row);
        Query {
            group: self.groups[row],
            span: self.pad.as_ref().map_or(span, |pad| Length::pad(span, pad)),
        }
    }

    /// Puts the empty rows into no group, as a [`Source`] must.
    pub fn without_empty(mut self) -> Self {
        if self.has_empty {
            let kept = |Query { group, span }| {
                if span.is_empty() {
                    Query::NO_GROUP
                } else {
                    group
                }
            };
            self.groups = (0..self.len()).map(|row| kept(self.query(row))).collect();
        }
        self
    }
}

impl Source for Spans<'_> {
    fn group_count(&self) -> usize {
        self.group_count
    }

    fn groups(&self) -> &[u32] {
        &self.groups
    }

    #[inline(always)]
    fn item(&self, place: usize) -> Item {
        Item {
            span: self.query(place).span,
            row: place as u32,
        }
    }
}
