//! Cells that show something other than what they hold: merged ones, and formulas that were never run.

use std::collections::{BTreeMap, BTreeSet};

use anyhow::{Result, ensure};
use calamine::{Data, Dimensions};

use super::size::{CELL_BYTES, MOST_BYTES, TOO_LARGE};
use super::{Cell, Place};

#[derive(Default)]
pub struct Oddities {
    /// Those that have no saved value.
    pub formulas: BTreeMap<Place, String>,
    pub merges: Vec<Dimensions>,
    /// For each cell whose value stands in other rows too, the cell that holds it.
    pub shared: BTreeMap<Place, Place>,
    /// The rows that hold anything. It is filled only if there are formulas or merges.
    pub rows: BTreeSet<u32>,
}

impl Oddities {
    pub fn is_empty(&self) -> bool {
        self.formulas.is_empty() && self.shared.is_empty()
    }

    /// Gives each merged cell its value, in the rows that hold anything of their own.
    pub fn spread(&mut self, cells: Vec<Cell>) -> Result<Vec<Cell>> {
        if self.formulas.is_empty() && self.merges.is_empty() {
            return Ok(cells);
        }
        let last_column = cells.iter().map(|cell| cell.0.1).max().unwrap_or(0);
        let (mut cells, mut bytes) = (BTreeMap::from_iter(cells), 0);
        let rows_of = |cells: &BTreeMap<Place, Data>| cells.keys().map(|place| place.0).collect();
        self.merges.retain(|it| it.start.0 <= it.end.0);
        self.rows = rows_of(&cells);
        // A merge hides what its other cells may still hold.
        for &Dimensions { start, end } in &self.merges {
            let text = cells.get(&start).map_or(0, |it| it.to_string().len());
            let size =
                CELL_BYTES + (text + self.formulas.get(&start).map_or(0, String::len)) as u64;
            for &row in self.rows.range(start.0..=end.0) {
                bytes += size * (1 + u64::from(end.1.min(last_column).saturating_sub(start.1)));
                ensure!(bytes <= MOST_BYTES, TOO_LARGE);
                for place in (start.1..=end.1.min(last_column))
                    .map(|it| (row, it))
                    .filter(|&it| it != start)
                {
                    cells.remove(&place);
                }
            }
        }
        self.rows = rows_of(&cells);
        for &Dimensions { start, end } in &self.merges {
            let (value, formula) = (
                cells.get(&start).cloned(),
                self.formulas.get(&start).cloned(),
            );
            let rows = self.rows.range(start.0..=end.0);
            let is_shared = rows.clone().nth(1).is_some();
            for place in
                rows.flat_map(|&row| (start.1..=end.1.min(last_column)).map(move |it| (row, it)))
            {
                cells.extend(value.clone().map(|value| (place, value)));
                self.formulas
                    .extend(formula.clone().map(|formula| (place, formula)));
                self.shared.extend(is_shared.then_some((place, start)));
            }
        }
        Ok(cells.into_iter().collect())
    }
}

/// What a spreadsheet calls a cell: A1 to Z1, then AA1.
pub fn name_of((row, column): Place) -> String {
    fn letters(column: u32) -> String {
        let before = (column / 26).checked_sub(1).map_or(String::new(), letters);
        format!("{before}{}", char::from(b'A' + (column % 26) as u8))
    }
    format!("{}{}", letters(column), u64::from(row) + 1)
}
