//! Deals rows out to the cells of `zipseg.dask`.

use pyo3::prelude::*;
use pyo3::pybacked::PyBackedBytes;
use pyo3::types::PyBytes;
use zipseg_jobs::decimal_key;

/// Complex numbers, as integers in NumPy's order of them.
fn places(bytes: &[u8]) -> impl Iterator<Item = i128> {
    let key = |half| i128::from(decimal_key(f64::from_ne_bytes(half)));
    let pairs = bytes.as_chunks().0.as_chunks().0.iter();
    pairs.map(move |&[real, imaginary]| (key(real) << 64) + key(imaginary))
}

/// Takes the places of the rows' starts and ends, in slices. Gives each cell's own rows, and those
/// that are carried in from an earlier one, if it has any.
#[pyfunction]
#[pyo3(name = "_deal")]
pub fn deal<'py>(
    slices: &Bound<'py, PyAny>,
    cuts: &[u8],
) -> PyResult<Vec<(usize, bool, Bound<'py, PyBytes>)>> {
    let cuts: Vec<_> = places(cuts).collect();
    let (mut cells, mut rows) = (vec![[Vec::new(), Vec::new()]; cuts.len() + 1], 0u32..);
    for slice in slices.try_iter()? {
        let (lows, highs): (PyBackedBytes, PyBackedBytes) = slice?.extract()?;
        slices.py().detach(|| {
            for ((low, high), row) in places(&lows).zip(places(&highs)).zip(&mut rows) {
                let mut cell = cuts.partition_point(|&cut| cut <= low);
                cells[cell][0].push(row.to_ne_bytes());
                while cuts.get(cell).is_some_and(|&cut| cut <= high) {
                    cell += 1;
                    cells[cell][1].push(row.to_ne_bytes());
                }
            }
        });
    }
    let lists = cells.into_iter().flatten().enumerate();
    let piece = |(index, rows): (usize, Vec<[u8; 4]>)| {
        let rows = PyBytes::new(slices.py(), rows.as_flattened());
        (index / 2, index % 2 == 1, rows)
    };
    Ok(lists.filter(|it| !it.1.is_empty()).map(piece).collect())
}
