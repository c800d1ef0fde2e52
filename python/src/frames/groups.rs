//! Numbers for groups. A group is a *word*: bytes that are equal just if the values are.

use std::hash::{DefaultHasher, Hasher};

use foldhash::HashMap;
use pyo3::prelude::*;
use pyo3::types::PyBytes;
use rayon::prelude::*;
use zipseg_jobs::Query;

use crate::batch::on_pool;

/// Numbers words in the order in which they first come.
#[pyclass(name = "_Groups", module = "zipseg._zipseg")]
#[derive(Default)]
pub struct Groups {
    /// Most words fit into the table, where they take no second cache miss.
    short: HashMap<(u64, u64), u32>,
    long: HashMap<Box<[u8]>, u32>,
}

/// Words end to end, and the 64-bit offsets of their borders.
#[derive(Clone, Copy)]
struct Words<'a>(&'a [u8], &'a [[u8; 8]]);

impl<'a> Words<'a> {
    fn new(bytes: &'a [u8], borders: &'a [u8]) -> Self {
        Self(bytes, borders.as_chunks().0)
    }

    fn len(self) -> usize {
        self.1.len() - 1
    }

    #[inline]
    fn border(self, index: usize) -> usize {
        u64::from_ne_bytes(self.1[index]) as usize
    }

    #[inline]
    fn get(self, index: usize) -> &'a [u8] {
        &self.0[self.border(index)..self.border(index + 1)]
    }

    /// The bytes and the length of a word of up to 15 bytes.
    #[inline]
    fn short(self, index: usize) -> Option<(u64, u64)> {
        let word = Some(self.get(index)).filter(|word| word.len() < 16)?;
        let padded = self.0[self.border(index)..]
            .first_chunk()
            .copied()
            .unwrap_or_else(|| std::array::from_fn(|place| word.get(place).copied().unwrap_or(0)));
        let bits = u128::from_le_bytes(padded) & ((1 << (8 * word.len())) - 1);
        Some((bits as u64, (bits >> 64) as u64 | (word.len() as u64) << 56))
    }
}

#[pymethods]
impl Groups {
    #[new]
    fn new() -> Self {
        Self::default()
    }

    fn __len__(&self) -> usize {
        self.short.len() + self.long.len()
    }

    /// The 32-bit number of each word, which is new if the word is.
    fn add<'py>(&mut self, py: Python<'py>, words: &[u8], borders: &[u8]) -> Bound<'py, PyBytes> {
        let words = Words::new(words, borders);
        let number = |index| {
            let next = self.__len__() as u32;
            match words.short(index) {
                Some(short) => *self.short.entry(short).or_insert(next),
                None => match self.long.get(words.get(index)) {
                    Some(&known) => known,
                    None => *self.long.entry(words.get(index).into()).or_insert(next),
                },
            }
        };
        let numbers: Vec<_> =
            py.detach(|| (0..words.len()).map(number).map(u32::to_ne_bytes).collect());
        PyBytes::new(py, numbers.as_flattened())
    }

    /// As `add`, but a new word is in no group.
    fn find<'py>(
        &self,
        py: Python<'py>,
        words: &[u8],
        borders: &[u8],
    ) -> PyResult<Bound<'py, PyBytes>> {
        let words = Words::new(words, borders);
        let number = |index| {
            let known = match words.short(index) {
                Some(short) => self.short.get(&short),
                None => self.long.get(words.get(index)),
            };
            known.unwrap_or(&Query::NO_GROUP).to_ne_bytes()
        };
        let indices = (0..words.len()).into_par_iter().with_min_len(4096);
        let numbers: Vec<_> = on_pool(py, || indices.map(number).collect())?;
        Ok(PyBytes::new(py, numbers.as_flattened()))
    }

    /// A 64-bit hash of each word, which is the same in every process.
    #[staticmethod]
    fn hashes<'py>(py: Python<'py>, words: &[u8], borders: &[u8]) -> Bound<'py, PyBytes> {
        let words = Words::new(words, borders);
        let hash = |index| {
            let mut hasher = DefaultHasher::new();
            hasher.write(words.get(index));
            hasher.finish().to_ne_bytes()
        };
        let hashes: Vec<_> = py.detach(|| (0..words.len()).map(hash).collect());
        PyBytes::new(py, hashes.as_flattened())
    }
}
