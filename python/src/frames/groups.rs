//! Numbers for groups. A group is a *word*: bytes that are equal just if the values are.

use std::hash::{DefaultHasher, Hasher};

use foldhash::HashMap;
use pyo3::prelude::*;
use pyo3::types::PyBytes;
use rayon::prelude::*;
use zipseg_jobs::Query;

use super::numbering::{BATCH, Key, Numbering};
use crate::batch::on_pool;

/// Numbers words in the order in which they first come.
#[pyclass(name = "_Groups", module = "zipseg._zipseg")]
#[derive(Default)]
pub struct Groups {
    keys: Numbering,
    /// The keys of words that are too long to be their own.
    long: HashMap<Box<[u8]>, Key>,
}

/// The last byte of a key is the length of its word, or this.
const LONG: u64 = u64::MAX;

/// The key of a long word that has none.
const UNKNOWN: Key = [u64::MAX, LONG];

/// So many words go to a thread together.
const TASK: usize = 64 * BATCH;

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
    fn short(self, index: usize) -> Option<Key> {
        let word = Some(self.get(index)).filter(|word| word.len() < 16)?;
        let padded = self.0[self.border(index)..]
            .first_chunk()
            .copied()
            .unwrap_or_else(|| std::array::from_fn(|place| word.get(place).copied().unwrap_or(0)));
        let bits = u128::from_le_bytes(padded) & ((1 << (8 * word.len())) - 1);
        Some([bits as u64, (bits >> 64) as u64 | (word.len() as u64) << 56])
    }
}

/// Fills the batch with the keys and hashes of the words from `first` on, and asks for their memory.
#[inline]
fn load(
    batch: &mut [(Key, usize)],
    words: Words,
    first: usize,
    keys: &Numbering,
    mut long: impl FnMut(&[u8]) -> Key,
) {
    for (entry, index) in batch.iter_mut().zip(first..) {
        let key = words.short(index).unwrap_or_else(|| long(words.get(index)));
        *entry = (key, keys.announce(key));
    }
    batch.iter().for_each(|&(_, hash)| keys.prepare(hash));
}

#[pymethods]
impl Groups {
    #[new]
    fn new() -> Self {
        Self::default()
    }

    fn __len__(&self) -> usize {
        self.keys.len()
    }

    /// The 32-bit number of each word, which is new if the word is.
    fn add<'py>(&mut self, py: Python<'py>, words: &[u8], borders: &[u8]) -> Bound<'py, PyBytes> {
        let words = Words::new(words, borders);
        let mut numbers = vec![[0; 4]; words.len()];
        py.detach(|| {
            let mut batch = [(UNKNOWN, 0); BATCH];
            for (numbers, first) in numbers.chunks_mut(BATCH).zip((0..).step_by(BATCH)) {
                let long = |word: &[u8]| {
                    let known = self.long.get(word).copied();
                    let next = [self.long.len() as u64, LONG];
                    known.unwrap_or_else(|| *self.long.entry(word.into()).or_insert(next))
                };
                load(&mut batch[..numbers.len()], words, first, &self.keys, long);
                for (number, &(key, hash)) in numbers.iter_mut().zip(&batch) {
                    *number = self.keys.add(key, hash).to_ne_bytes();
                }
            }
        });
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
        let mut numbers = vec![[0; 4]; words.len()];
        let long = |word: &[u8]| self.long.get(word).copied().unwrap_or(UNKNOWN);
        let fill = |(task, numbers): (usize, &mut [[u8; 4]])| {
            let mut batch = [(UNKNOWN, 0); BATCH];
            for (numbers, first) in numbers.chunks_mut(BATCH).zip((task * TASK..).step_by(BATCH)) {
                load(&mut batch[..numbers.len()], words, first, &self.keys, long);
                for (number, &(key, hash)) in numbers.iter_mut().zip(&batch) {
                    *number = self.keys.find(key, hash).unwrap_or(Query::NO_GROUP).to_ne_bytes();
                }
            }
        };
        on_pool(py, || numbers.par_chunks_mut(TASK).enumerate().for_each(fill))?;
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
