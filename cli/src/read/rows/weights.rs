//! The column of weights.

use std::mem;

use anyhow::{Result, bail};
use zipseg_jobs::Sum;

use super::remarks::{Cause, Fault};
use crate::understand::number::{Number, fits_float};

/// Integers at one decimal scale, until one does not fit, which turns all of them into floats.
#[derive(Default)]
pub struct Weights {
    /// At most one of these two holds anything.
    pub units: Vec<i64>,
    pub floats: Vec<f64>,
    /// How many of the digits of `units` follow the decimal point.
    pub scale: u16,
    pub are_floats: bool,
    /// The least and the greatest of `units` and zero.
    extremes: [i64; 2],
    /// The first cell with an integer that a float would round.
    too_long: Option<String>,
}

impl Weights {
    /// `cell` describes where the weight stands.
    pub fn push(&mut self, weight: Number, cell: impl Fn() -> String) -> Result<(), Fault> {
        if let Number::Whole(whole) = weight {
            i64::try_from(whole)
                .map_err(|_| Cause::Weight.fault(" does not fit in a signed 64-bit integer"))?;
            if !fits_float(whole) {
                self.too_long.get_or_insert_with(cell);
            }
        }
        match self.admit(weight) {
            Some(units) => self.units.push(units),
            None => self.floats.push(weight.to_f64()),
        }
        Ok(())
    }

    /// Changes the scale to hold one more number, and gives its units. `None` if all are now floats.
    #[inline]
    pub fn admit(&mut self, number: Number) -> Option<i64> {
        match number {
            Number::Whole(_) => {}
            Number::Scaled { scale, .. } => self.refine(scale),
            Number::Decimal(_) => self.make_floats(),
        }
        let units = match number {
            Number::Whole(whole) if self.scale == 0 => whole,
            _ => number.floor_at(self.scale),
        };
        let Some(units) = i64::try_from(units).ok().filter(|_| !self.are_floats) else {
            self.make_floats();
            return None;
        };
        self.extremes = [self.extremes[0].min(units), self.extremes[1].max(units)];
        Some(units)
    }

    pub fn append(&mut self, mut other: Self) {
        other.refine(self.scale);
        for units in other.extremes {
            self.admit(other.number(units.into()));
        }
        if self.are_floats || other.are_floats {
            self.make_floats();
            other.make_floats();
        }
        self.floats.append(&mut other.floats);
        self.units.append(&mut other.units);
        self.too_long = self.too_long.take().or(other.too_long);
    }

    /// What so many units stand for.
    pub fn number(&self, units: i128) -> Number {
        Number::at_scale(units, self.scale)
    }

    /// Hands the column over to the engine. Without one, each of the `rows` weighs one.
    pub fn take(&mut self, rows: usize) -> zipseg_jobs::Weights {
        use zipseg_jobs::Weights::{Floats, Ones, Units};
        let (units, mut floats) = (mem::take(&mut self.units), mem::take(&mut self.floats));
        if self.are_floats {
            floats.resize(rows, 1.0);
            Floats(floats)
        } else if !units.is_empty() {
            Units(units.into_iter().map(i128::from).collect())
        } else if self.scale > 0 {
            Units(vec![Number::Whole(1).floor_at(self.scale); rows])
        } else {
            Ones
        }
    }

    /// The highest sum of these weights that is not above a number.
    pub fn sum_up_to(&self, number: Number) -> Sum {
        match self.are_floats {
            true => Sum::Float(number.to_f64()),
            false => Sum::Units(number.floor_at(self.scale)),
        }
    }

    pub fn check_exact(&self) -> Result<()> {
        match &self.too_long {
            Some(cell) if self.are_floats => {
                bail!("{cell} has too many digits to stay exact in a column that has decimals")
            }
            _ => Ok(()),
        }
    }

    fn refine(&mut self, scale: u16) {
        if scale <= self.scale || self.are_floats {
            return;
        }
        let factor = 10i128.saturating_pow((scale - self.scale).into());
        match self
            .extremes
            .map(|units| i64::try_from(factor.saturating_mul(units.into())))
        {
            [Ok(0), Ok(0)] => self.scale = scale,
            [Ok(least), Ok(greatest)] => {
                self.units
                    .iter_mut()
                    .for_each(|units| *units *= factor as i64);
                (self.extremes, self.scale) = ([least, greatest], scale);
            }
            _ => self.make_floats(),
        }
    }

    fn make_floats(&mut self) {
        let scale = mem::take(&mut self.scale);
        let float = |units: i64| Number::at_scale(units.into(), scale).to_f64();
        self.floats.extend(self.units.drain(..).map(float));
        (self.are_floats, self.extremes) = (true, [0; 2]);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_column_is_the_same_however_it_is_cut_into_chunks() {
        let cells = [
            "0",
            "-3",
            "0.5",
            "12.25",
            "1e-17",
            "900000000000000000",
            "1e-30",
            "1e30",
        ];
        let column = |cells: &[&str]| {
            let mut weights = Weights::default();
            for cell in cells {
                weights
                    .push(Number::parse(cell).unwrap(), String::new)
                    .unwrap();
            }
            weights
        };
        let mut rng = fastrand::Rng::with_seed(1);
        for _ in 0..2000 {
            let cells =
                [(); 4].map(|()| cells[rng.usize(..cells.len()).min(rng.usize(..cells.len()))]);
            let (first, second) = cells.split_at(rng.usize(..=4));
            let (whole, mut joined) = (column(&cells), column(first));
            joined.append(column(second));
            assert_eq!(
                (&joined.units, &joined.floats, joined.scale),
                (&whole.units, &whole.floats, whole.scale)
            );
            let exact = whole
                .units
                .iter()
                .map(|&units| whole.number(units.into()).to_f64());
            assert!(
                exact
                    .chain(whole.floats.clone())
                    .eq(cells.map(|cell| cell.parse::<f64>().unwrap()))
            );
        }
    }
}
