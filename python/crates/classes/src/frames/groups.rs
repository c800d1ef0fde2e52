//! Numbers for groups. A group is a *word*: bytes that are equal just if the values are.

use std::hash::{DefaultHasher, Hasher};

use foldhash::HashMap;
use pyo3::prelude::*;
use pyo3::pybacked::PyBackedBytes;
use pyo3::types::PyBytes;
use rayon::prelude::*;
use zipseg_jobs::Query;

use super::numbering::{BATCH, Key, Numbering};
use super::sheet::Pages;
use crate::batch::beside;

/// Numbers words in the order in which they first come.
#[pyclass(name = "_Groups", module = "zipseg._zipseg")]
#[derive(Default)]
pub struct Groups {
    keys: Numbering,
    /// The keys of words that are too long to be their own.
    long: HashMap<Box<[u8]>, Key>,
    /// Whether the last words were nearly all known. The next are then looked up on all threads first.
    is_settled: bool,
}

type Number = [u8; 4];

const NO_GROUP: Number = Query::NO_GROUP.to_ne_bytes();

/// The last byte of a key is the length of its word, or this.
const LONG: u64 = u64::MAX;

/// The key of a long word that has none.
const UNKNOWN: Key = [u64::MAX, LONG];

/// So many words go to a thread together.
const TASK: usize = 64 * BATCH;

/// Words end to end, and their lengths in 64 bits. The bytes may go on after the last.
#[derive(Clone, Copy)]
struct Words<'a>(&'a [u8], &'a [[u8; 8]]);

impl<'a> Words<'a> {
    fn new(bytes: &'a [u8], lengths: &'a [u8]) -> Self {
        Self(bytes, lengths.as_chunks().0)
    }

    fn len(self) -> usize {
        self.1.len()
    }

    #[inline]
    fn take(&mut self) -> &'a [u8] {
        let (word, rest) = self.0.split_at(u64::from_ne_bytes(self.1[0]) as usize);
        *self = Self(rest, &self.1[1..]);
        word
    }

    /// Takes off the first so many.
    fn split_off(&mut self, count: usize) -> Self {
        let (lengths, later) = self.1.split_at(count);
        let size: u64 = lengths.iter().copied().map(u64::from_ne_bytes).sum();
        let first = Self(self.0, lengths);
        *self = Self(&self.0[size as usize..], later);
        first
    }

    fn tasks(mut self) -> Vec<Self> {
        let tasks = self.1.chunks(TASK);
        tasks.map(|task| self.split_off(task.len())).collect()
    }

    /// Fills the batch with the keys and hashes of the next words, and asks for their memory.
    #[inline]
    fn load(
        &mut self,
        batch: &mut [(Key, usize)],
        keys: &Numbering,
        mut long: impl FnMut(&[u8]) -> Key,
    ) {
        for entry in &mut *batch {
            let (padded, word) = (self.0.first_chunk().copied(), self.take());
            let key = match word.len() {
                ..16 => short(padded.unwrap_or_else(|| pad(word)), word.len()),
                _ => long(word),
            };
            *entry = (key, keys.announce(key));
        }
        batch.iter().for_each(|&(_, hash)| keys.prepare(hash));
    }
}

/// The key of a word of up to 15 bytes.
#[inline]
fn short(padded: [u8; 16], len: usize) -> Key {
    let bits = u128::from_le_bytes(padded) & ((1 << (8 * len)) - 1);
    [bits as u64, (bits >> 64) as u64 | (len as u64) << 56]
}

#[cold]
fn pad(word: &[u8]) -> [u8; 16] {
    std::array::from_fn(|place| word.get(place).copied().unwrap_or(0))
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
    fn add<'py>(&mut self, slices: &Bound<'py, PyAny>) -> Pages<'py> {
        answer_each(slices, &mut |words| {
            let known = self.keys.len();
            let mut numbers = match self.is_settled {
                true => self.numbers(words),
                false => vec![NO_GROUP; words.len()],
            };
            self.add_unknown(words, &mut numbers);
            self.is_settled = self.keys.len() - known < words.len() / (8 * BATCH);
            numbers.into_flattened()
        })
    }

    /// As `add`, but a new word is in no group.
    fn find<'py>(&self, slices: &Bound<'py, PyAny>) -> Pages<'py> {
        answer_each(slices, &mut |words| self.numbers(words).into_flattened())
    }

    /// A 64-bit hash of each word, which is the same in every process.
    #[staticmethod]
    fn hashes<'py>(slices: &Bound<'py, PyAny>) -> Pages<'py> {
        answer_each(slices, &mut |mut words| {
            let rows = 0..words.len();
            let hash = |_| {
                let mut hasher = DefaultHasher::new();
                hasher.write(words.take());
                hasher.finish().to_ne_bytes()
            };
            Vec::from_iter(rows.map(hash)).into_flattened()
        })
    }
}

/// Python takes about as long to make a slice as the pool to answer it, so they work side by side.
/// Only a slice of more than one task is answered on the pool.
fn answer_each<'py>(
    slices: &Bound<'py, PyAny>,
    answer: &mut (dyn FnMut(Words) -> Vec<u8> + Send),
) -> Pages<'py> {
    let (py, mut slices) = (slices.py(), slices.try_iter()?);
    let (mut next, mut pages) = (slices.next(), Vec::new());
    while let Some(slice) = next {
        let (bytes, lengths): (PyBackedBytes, PyBackedBytes) = slice?.extract()?;
        let (words, page) = (Words::new(&bytes, &lengths), &mut Vec::new());
        let mut work = || *page = answer(words);
        next = if words.len() <= TASK {
            py.detach(work);
            slices.next()
        } else {
            beside(py, &mut work, || slices.next())?
        };
        pages.push(PyBytes::new(py, page));
    }
    Ok(pages)
}

impl Groups {
    fn numbers(&self, words: Words) -> Vec<Number> {
        let mut numbers = vec![[0; 4]; words.len()];
        let long = |word: &[u8]| self.long.get(word).copied().unwrap_or(UNKNOWN);
        let fill = |(numbers, mut words): (&mut [Number], Words)| {
            let mut batch = [(UNKNOWN, 0); BATCH];
            for numbers in numbers.chunks_mut(BATCH) {
                words.load(&mut batch[..numbers.len()], &self.keys, long);
                for (number, &(key, hash)) in numbers.iter_mut().zip(&batch) {
                    *number = self.keys.find(key, hash).map_or(NO_GROUP, u32::to_ne_bytes);
                }
            }
        };
        match words.len() <= TASK {
            true => fill((&mut numbers, words)),
            false => (numbers.par_chunks_mut(TASK).zip(words.tasks())).for_each(fill),
        }
        numbers
    }

    fn add_unknown(&mut self, mut words: Words, numbers: &mut [Number]) {
        let mut batch = [(UNKNOWN, 0); BATCH];
        for numbers in numbers.chunks_mut(BATCH) {
            if !numbers.contains(&NO_GROUP) {
                words.split_off(numbers.len());
                continue;
            }
            words.load(&mut batch[..numbers.len()], &self.keys, |word| {
                let (known, next) = (self.long.get(word), [self.long.len() as u64, LONG]);
                (known.copied()).unwrap_or_else(|| *self.long.entry(word.into()).or_insert(next))
            });
            for (number, &(key, hash)) in numbers.iter_mut().zip(&batch) {
                *number = self.keys.add(key, hash).to_ne_bytes();
            }
        }
    }
}
