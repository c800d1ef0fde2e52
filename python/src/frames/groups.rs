//! Numbers for groups. A group is a *word*: bytes that are equal just if the values are.

use std::hash::{DefaultHasher, Hasher};

use pyo3::prelude::*;
use pyo3::pybacked::PyBackedBytes;
use pyo3::types::PyBytes;
use rayon::prelude::*;
use zipseg_jobs::{Names, Query};

use crate::batch::beside;

/// Numbers words in the order in which they first come.
#[pyclass(name = "_Groups", module = "zipseg._zipseg")]
#[derive(Default)]
pub struct Groups {
    names: Names,
    /// Whether the last words were nearly all known. The next are then looked up on all threads first.
    is_settled: bool,
}

type Pages<'py> = PyResult<Vec<Bound<'py, PyBytes>>>;

type Number = [u8; 4];

const NO_GROUP: Number = Query::NO_GROUP.to_ne_bytes();

/// So many words go to a thread together.
const TASK: usize = 4096;

/// Words end to end, and their lengths in 64 bits.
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
    fn iter(self) -> impl Iterator<Item = &'a [u8]> {
        self.1.iter().scan(self.0, |rest, &len| {
            rest.split_off(..u64::from_ne_bytes(len) as usize)
        })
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
}

#[pymethods]
impl Groups {
    #[new]
    fn new() -> Self {
        Self::default()
    }

    fn __len__(&self) -> usize {
        self.names.len()
    }

    /// The 32-bit number of each word, which is new if the word is.
    fn add<'py>(&mut self, slices: &Bound<'py, PyAny>) -> Pages<'py> {
        answer_each(slices, &mut |words| {
            let known = self.names.len();
            let mut numbers = Vec::with_capacity(words.len());
            if self.is_settled {
                numbers = self.numbers(words);
                if numbers.contains(&NO_GROUP) {
                    let rows = numbers.iter_mut().zip(words.iter());
                    for (number, word) in rows.filter(|(number, _)| **number == NO_GROUP) {
                        *number = self.names.intern(word).to_ne_bytes();
                    }
                }
            } else {
                (self.names).intern_each(words.iter(), |number| numbers.push(number.to_ne_bytes()));
            }
            self.is_settled = self.names.len() - known < words.len() / 512;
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
        answer_each(slices, &mut |words| {
            let hash = |word| {
                let mut hasher = DefaultHasher::new();
                hasher.write(word);
                hasher.finish().to_ne_bytes()
            };
            Vec::from_iter(words.iter().map(hash)).into_flattened()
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
        let fill = |(numbers, words): (&mut [Number], Words)| {
            let mut numbers = numbers.iter_mut();
            self.names.find_each(words.iter(), |found| {
                *numbers.next().expect("each word has a place") =
                    found.map_or(NO_GROUP, u32::to_ne_bytes);
            });
        };
        match words.len() <= TASK {
            true => fill((&mut numbers, words)),
            false => (numbers.par_chunks_mut(TASK).zip(words.tasks())).for_each(fill),
        }
        numbers
    }
}
