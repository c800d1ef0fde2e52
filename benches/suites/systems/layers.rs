//! Reads the layers of a storage engine from CSV: `start,end,first_lsn,end_lsn`, with keys in hexadecimal.

use std::path::Path;

use zipseg_benches::{Result, read_text};

use crate::Item;

/// In the order in which they came, each with the time at which it did.
pub struct Layers {
    pub items: Vec<Item<Vec<u8>>>,
    pub arrivals: Vec<u64>,
    /// Every end, in order.
    pub keys: Vec<Vec<u8>>,
}

pub fn read(path: &Path) -> Result<Layers> {
    let bytes = |text: &str| -> Option<Vec<u8>> {
        let pair = |at| u8::from_str_radix(text.get(at..at + 2)?, 16).ok();
        (0..text.len()).step_by(2).map(pair).collect()
    };
    let layer = |line: &str| {
        let [start, end, first, last] = *Vec::from_iter(line.split(',')).first_chunk()?;
        let item = (bytes(start)?..bytes(end)?, last.parse().ok()?);
        Some((first.parse::<u64>().ok()?, item))
    };
    let text = read_text(path).map_err(|error| format!("{}: {error}", path.display()))?;
    let rows = text
        .lines()
        .skip(1)
        .map(|line| layer(line).ok_or(format!("not a layer: {line}")));
    let mut rows: Vec<_> = rows.collect::<std::result::Result<_, _>>()?;
    rows.sort_by_key(|row| row.0);
    let (arrivals, items): (_, Vec<Item<_>>) = rows.into_iter().unzip();
    let mut keys = Vec::from_iter(
        items
            .iter()
            .flat_map(|(it, _)| [it.start.clone(), it.end.clone()]),
    );
    keys.sort();
    keys.dedup();
    Ok(Layers {
        items,
        arrivals,
        keys,
    })
}

impl Layers {
    /// With each key's place among all in its stead.
    pub fn numbered(&self) -> Vec<Item> {
        let place = |key| self.keys.partition_point(|other| other < key) as i64;
        Vec::from_iter(
            self.items
                .iter()
                .map(|(it, weight)| (place(&it.start)..place(&it.end), *weight)),
        )
    }

    /// The places of random keys.
    pub fn points(&self) -> Vec<i64> {
        let mut rng = fastrand::Rng::with_seed(1);
        Vec::from_iter((0..100_000).map(|_| rng.i64(0..self.keys.len() as i64)))
    }
}
