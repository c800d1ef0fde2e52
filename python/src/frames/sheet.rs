//! Answers as rows of bytes, which `_task.py` reads as NumPy's records.

use std::sync::atomic::Ordering::Relaxed;
use std::sync::atomic::{AtomicBool, AtomicUsize};

use pyo3::exceptions::PyMemoryError;
use pyo3::prelude::*;
use pyo3::types::PyBytes;
use zipseg_jobs::{Axis, Length, Span, Sum, border, key_decimal};

pub type Pages<'py> = PyResult<Vec<Bound<'py, PyBytes>>>;

/// What the sheets of one answer share.
pub struct Book {
    axis: Axis,
    closed: (bool, bool),
    pub stop: AtomicBool,
    /// About how many bytes they hold, and at how many they stop.
    size: AtomicUsize,
    pub limit: usize,
}

/// What one thread writes.
pub struct Sheet<'a> {
    book: &'a Book,
    bytes: Vec<u8>,
    reported: usize,
    /// Whether the system has refused it memory, so that it lacks some bytes.
    is_starved: bool,
}

impl Book {
    pub fn new(axis: Axis, closed: (bool, bool), limit: usize) -> Self {
        Self {
            axis,
            closed,
            stop: AtomicBool::new(false),
            size: AtomicUsize::new(0),
            limit,
        }
    }

    pub fn sheet(&self) -> Sheet<'_> {
        Sheet {
            book: self,
            bytes: Vec::new(),
            reported: 0,
            is_starved: false,
        }
    }

    pub fn is_full(&self) -> bool {
        self.size.load(Relaxed) > self.limit
    }
}

pub fn bind<'py>(py: Python<'py>, sheets: &[Sheet]) -> PyResult<Bound<'py, PyBytes>> {
    if sheets.iter().any(|sheet| sheet.is_starved) {
        return Err(PyMemoryError::new_err("there is no room for the result"));
    }
    PyBytes::new_with(
        py,
        sheets.iter().map(|sheet| sheet.bytes.len()).sum(),
        |mut rest| {
            for Sheet { bytes, .. } in sheets {
                rest.split_off_mut(..bytes.len())
                    .expect("the lengths add up")
                    .copy_from_slice(bytes);
            }
            Ok(())
        },
    )
}

impl Sheet<'_> {
    /// Whether more is wanted.
    pub fn report(&mut self) -> bool {
        self.book
            .size
            .fetch_add(self.bytes.len() - self.reported, Relaxed);
        self.reported = self.bytes.len();
        !self.book.stop.load(Relaxed) && !self.book.is_full()
    }

    /// As `report`, but cheap enough for each row.
    #[inline]
    pub fn goes_on(&mut self) -> bool {
        !self.is_starved && (self.bytes.len() - self.reported < 1 << 16 || self.report())
    }

    #[inline]
    fn write(&mut self, bytes: &[u8]) {
        // Growing by `extend` alone would abort the process.
        if self.bytes.capacity() - self.bytes.len() < bytes.len() {
            self.is_starved = self.is_starved || self.bytes.try_reserve(bytes.len()).is_err();
            if self.is_starved {
                return self.book.stop.store(true, Relaxed);
            }
        }
        self.bytes.extend_from_slice(bytes);
    }

    #[inline]
    pub fn number(&mut self, number: u32) {
        self.write(&number.to_ne_bytes());
    }

    /// NaN stands for none.
    pub fn float(&mut self, float: Option<f64>) {
        self.write(&float.unwrap_or(f64::NAN).to_ne_bytes());
    }

    /// -1, which is a NaN among floats, stands for none. -2 stands for one past 63 bits.
    pub fn length(&mut self, length: Option<Length>) {
        match length {
            None => self.write(&(-1i64).to_ne_bytes()),
            Some(Length::Keys(keys)) => self.write(&keys.try_into().unwrap_or(-2i64).to_ne_bytes()),
            Some(Length::Decimal(length)) => self.float(Some(length)),
        }
    }

    /// The low half, which may be a float, and then the high one.
    #[inline]
    pub fn sum(&mut self, sum: Sum) {
        let bits = match sum {
            Sum::Units(units) => units,
            Sum::Float(float) => float.to_bits().into(),
        };
        self.write(
            [bits as i64, (bits >> 64) as i64]
                .map(i64::to_ne_bytes)
                .as_flattened(),
        );
    }

    /// A group or a query, a bit for each unbounded end, and the ends.
    #[inline]
    pub fn stretch(&mut self, owner: usize, span: Span) {
        let Book { axis, closed, .. } = *self.book;
        let mut ends = [span.start(), span.end()].map(border);
        if axis.is_countable() {
            ends[0] = ends[0].and((span.first() - i128::from(!closed.0)).try_into().ok());
            ends[1] = ends[1].and((span.after() - i128::from(closed.1)).try_into().ok());
        }
        self.number(owner as u32);
        self.number(u32::from(ends[0].is_none()) | u32::from(ends[1].is_none()) << 1);
        for key in ends.map(Option::unwrap_or_default) {
            match axis {
                Axis::Decimal => self.float(Some(key_decimal(key))),
                _ => self.write(&key.to_ne_bytes()),
            }
        }
    }
}
