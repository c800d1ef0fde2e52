//! Parsed rows, in the one form that every format gives.

use anyhow::{Result, anyhow, bail};
use indexmap::IndexSet;

use crate::number::{Number, fits_float};
use crate::span::Span;

/// The rows of one chunk. `texts` and `weights` have an entry for each row, if they were asked for.
#[derive(Default)]
pub struct Batch {
    pub names: Names,
    pub rows: Vec<Row>,
    pub texts: Texts,
    pub weights: Weights,
}

#[derive(Clone, Copy)]
pub struct Row {
    /// An index into the names of its batch.
    pub group: u32,
    pub span: Span,
}

impl Batch {
    pub fn push(&mut self, name: &[u8], span: Span) {
        // Most files are sorted by group, and then need no hashing.
        let group = match self.rows.last() {
            Some(last) if self.names.get(last.group as usize) == name => last.group,
            _ => self.names.intern(name),
        };
        self.rows.push(Row { group, span });
    }
}

/// Names of groups, in the order in which they first appear.
#[derive(Default)]
pub struct Names(IndexSet<Box<[u8]>, foldhash::fast::RandomState>);

impl Names {
    pub fn intern(&mut self, name: &[u8]) -> u32 {
        let known = self.find(name);
        known.unwrap_or_else(|| self.0.insert_full(name.into()).0) as u32
    }

    pub fn find(&self, name: &[u8]) -> Option<usize> {
        self.0.get_index_of(name)
    }

    pub fn get(&self, group: usize) -> &[u8] {
        &self.0[group]
    }

    pub fn len(&self) -> usize {
        self.0.len()
    }

    pub fn iter(&self) -> impl Iterator<Item = &[u8]> {
        self.0.iter().map(|name| &**name)
    }
}

/// Rows as they are printed, without their line ends.
#[derive(Default)]
pub struct Texts {
    bytes: Vec<u8>,
    ends: Vec<usize>,
}

impl Texts {
    pub fn push(&mut self, write: impl FnOnce(&mut Vec<u8>)) {
        write(&mut self.bytes);
        self.ends.push(self.bytes.len());
    }

    pub fn get(&self, row: usize) -> &[u8] {
        let start = row.checked_sub(1).map_or(0, |before| self.ends[before]);
        &self.bytes[start..self.ends[row]]
    }

    pub fn append(&mut self, other: &Self) {
        self.ends
            .extend(other.ends.iter().map(|end| self.bytes.len() + end));
        self.bytes.extend_from_slice(&other.bytes);
    }
}

/// A column of integers, until its first decimal turns all of it into floats.
#[derive(Default)]
pub struct Weights {
    /// At most one of these two holds anything.
    pub whole: Vec<i64>,
    pub decimal: Vec<f64>,
    /// The first cell with an integer that a float would round.
    too_long: Option<String>,
}

impl Weights {
    /// `cell` describes where the weight stands.
    pub fn push(&mut self, weight: Number, cell: impl Fn() -> String) -> Result<()> {
        match weight {
            Number::Whole(whole) => {
                let narrow = i64::try_from(whole)
                    .map_err(|_| anyhow!("{} does not fit in a signed 64-bit integer", cell()))?;
                if !fits_float(whole) {
                    self.too_long.get_or_insert_with(cell);
                }
                self.whole.push(narrow);
                self.unify();
            }
            Number::Decimal(value) => {
                self.make_decimal();
                self.decimal.push(value);
            }
        }
        Ok(())
    }

    pub fn append(&mut self, mut other: Self) {
        if !other.decimal.is_empty() {
            self.make_decimal();
        }
        self.decimal.append(&mut other.decimal);
        self.whole.append(&mut other.whole);
        self.unify();
        self.too_long = self.too_long.take().or(other.too_long);
    }

    pub fn is_decimal(&self) -> bool {
        !self.decimal.is_empty()
    }

    pub fn check_exact(&self) -> Result<()> {
        match &self.too_long {
            Some(cell) if self.is_decimal() => {
                bail!("{cell} has too many digits to stay exact in a column that has decimals")
            }
            _ => Ok(()),
        }
    }

    fn unify(&mut self) {
        if self.is_decimal() {
            self.make_decimal();
        }
    }

    fn make_decimal(&mut self) {
        self.decimal
            .extend(self.whole.drain(..).map(|whole| whole as f64));
    }
}
