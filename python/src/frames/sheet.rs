//! Answers. Threads write them row by row, and they end up as a NumPy array for each field.

use std::sync::atomic::Ordering::Relaxed;
use std::sync::atomic::{AtomicBool, AtomicUsize};

use numpy::PyReadwriteArray1;
use pyo3::exceptions::PyMemoryError;
use pyo3::prelude::*;
use pyo3::types::PyDict;
use rayon::prelude::*;
use zipseg_jobs::{Axis, Length, Span, Sum, border, key_decimal};

use crate::batch::on_pool;

pub type Columns<'py> = PyResult<Bound<'py, PyDict>>;

/// The name and the NumPy type of each, in the order in which they are written.
pub type Fields = &'static [(&'static str, &'static str)];

pub const STRETCH: Fields = &[
    ("owner", "u4"),
    ("unbounded", "u4"),
    ("start", "i8"),
    ("end", "i8"),
];
pub const SUM: Fields = &[("low", "i8"), ("high", "i8")];

fn width(dtype: &str) -> usize {
    if dtype == "u4" { 4 } else { 8 }
}

pub fn row_size(fields: &[Fields]) -> usize {
    fields
        .iter()
        .copied()
        .flatten()
        .map(|field| width(field.1))
        .sum()
}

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

pub fn bind<'py>(py: Python<'py>, fields: &[Fields], sheets: Vec<Sheet>) -> Columns<'py> {
    if sheets.iter().any(|sheet| sheet.is_starved) {
        return Err(PyMemoryError::new_err("there is no room for the result"));
    }
    let size = row_size(fields);
    let rows = sheets.iter().map(|sheet| sheet.bytes.len()).sum::<usize>() / size;
    let (columns, empty, mut views) = (
        PyDict::new(py),
        py.import("numpy")?.getattr("empty")?,
        Vec::new(),
    );
    for &(name, dtype) in fields.iter().copied().flatten() {
        let column = empty.call1((rows, dtype))?;
        let bytes: PyReadwriteArray1<u8> = column.call_method1("view", ("u1",))?.extract()?;
        views.push((width(dtype), bytes));
        columns.set_item(name, column)?;
    }
    let mut rests = Vec::new();
    for (width, bytes) in &mut views {
        rests.push((*width, bytes.as_slice_mut()?));
    }
    let with_room = |Sheet { bytes, .. }| {
        let room = rests.iter_mut().filter_map(|(width, rest)| {
            Some((*width, rest.split_off_mut(..bytes.len() / size * *width)?))
        });
        (Vec::from_iter(room), bytes)
    };
    let copy = |(room, bytes): (Vec<(usize, &mut [u8])>, Vec<u8>)| {
        let mut offset = 0;
        for (width, column) in room {
            match width {
                4 => copy_field::<4>(&bytes, size, offset, column),
                _ => copy_field::<8>(&bytes, size, offset, column),
            }
            offset += width;
        }
    };
    let parts = Vec::from_iter(sheets.into_iter().map(with_room));
    match rows < FEWEST_TO_SHARE {
        true => parts.into_iter().for_each(copy),
        false => on_pool(py, || parts.into_par_iter().for_each(copy))?,
    }
    Ok(columns)
}

/// Fewer rows are copied before another thread has woken.
const FEWEST_TO_SHARE: usize = 1 << 15;

fn copy_field<const WIDTH: usize>(rows: &[u8], size: usize, offset: usize, column: &mut [u8]) {
    for (slot, row) in column
        .as_chunks_mut::<WIDTH>()
        .0
        .iter_mut()
        .zip(rows.chunks_exact(size))
    {
        slot.copy_from_slice(&row[offset..offset + WIDTH]);
    }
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

    /// Growing by `extend` alone would abort the process.
    #[cold]
    pub fn make_room(&mut self, bytes: usize) -> bool {
        self.is_starved = self.is_starved || self.bytes.try_reserve(bytes).is_err();
        if self.is_starved {
            self.book.stop.store(true, Relaxed);
        }
        !self.is_starved
    }

    #[inline]
    fn write(&mut self, bytes: &[u8]) {
        if self.bytes.capacity() - self.bytes.len() >= bytes.len() || self.make_room(bytes.len()) {
            self.bytes.extend_from_slice(bytes);
        }
    }

    #[inline]
    pub fn number(&mut self, number: u32) {
        self.write(&number.to_ne_bytes());
    }

    #[inline]
    pub fn count(&mut self, count: u32) {
        self.write(&i64::from(count).to_ne_bytes());
    }

    /// NaN stands for none.
    #[inline]
    pub fn float(&mut self, float: Option<f64>) {
        self.write(&float.unwrap_or(f64::NAN).to_ne_bytes());
    }

    /// -1, which is a NaN among floats, stands for none. -2 stands for one past 63 bits.
    #[inline]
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
