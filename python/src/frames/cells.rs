//! Deals rows out to the cells of `zipseg.dask`.

use pyo3::prelude::*;
use pyo3::types::PyBytes;
use zipseg_jobs::decimal_key;

/// Complex numbers, as integers in NumPy's order of them.
fn places(bytes: &[u8]) -> impl Iterator<Item = i128> {
    let key = |half| i128::from(decimal_key(f64::from_ne_bytes(half)));
    let pairs = bytes.as_chunks().0.as_chunks().0.iter();
    pairs.map(move |&[real, imaginary]| (key(real) << 64) + key(imaginary))
}

/// For each cell, the rows that touch it: twice the row's index, plus one if it started in an earlier cell.
#[pyfunction]
#[pyo3(name = "_deal")]
pub fn deal<'py>(
    py: Python<'py>,
    lows: &[u8],
    highs: &[u8],
    cuts: &[u8],
) -> Vec<Bound<'py, PyBytes>> {
    let cuts: Vec<_> = places(cuts).collect();
    let mut cells = vec![Vec::new(); cuts.len() + 1];
    py.detach(|| {
        for ((low, high), row) in places(lows).zip(places(highs)).zip(0i64..) {
            let mut cell = cuts.partition_point(|&cut| cut <= low);
            cells[cell].push((2 * row).to_ne_bytes());
            while cuts.get(cell).is_some_and(|&cut| cut <= high) {
                cell += 1;
                cells[cell].push((2 * row + 1).to_ne_bytes());
            }
        }
    });
    cells
        .iter()
        .map(|rows| PyBytes::new(py, rows.as_flattened()))
        .collect()
}
