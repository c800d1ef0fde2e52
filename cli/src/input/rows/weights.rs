//! The column of weights.

use anyhow::{Result, bail};

use super::remarks::{Cause, Fault};
use crate::number::{Number, fits_float};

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
    pub fn push(&mut self, weight: Number, cell: impl Fn() -> String) -> Result<(), Fault> {
        match weight {
            Number::Whole(whole) => {
                let narrow = i64::try_from(whole)
                    .map_err(|_| Cause::Weight.fault(" does not fit in a signed 64-bit integer"))?;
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

    pub fn check_exact(&self, beside_decimal: bool) -> Result<()> {
        match &self.too_long {
            Some(cell) if beside_decimal || self.is_decimal() => {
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
