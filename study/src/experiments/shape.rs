//! Trees that are built to have their shape inspected.

use anyhow::Result;
use zipseg_study::{Balance, DynamicTree, Sums, Visit};

use crate::workload::{self, Span};

/// A tree, whatever balances it.
pub trait Shape {
    fn mean_depth(&self) -> f64;
    fn visits(&self) -> Vec<Visit>;
}

impl<B: Balance> Shape for DynamicTree<i64, Sums<f64>, B> {
    fn mean_depth(&self) -> f64 {
        self.mean_depth()
    }

    fn visits(&self) -> Vec<Visit> {
        self.visits().collect()
    }
}

/// Inserts `size` intervals and moves each once, so that deletions shape the tree too.
pub fn build<B: Balance + 'static>(size: usize, seed: u64) -> Result<Box<dyn Shape>> {
    let rng = &mut workload::inputs(seed);
    let mut tree = DynamicTree::<i64, Sums<f64>, B>::with_capacity(size, seed);
    let mut handles = (0..size)
        .map(|_| tree.insert(Span::uniform(rng).range(), workload::weight(rng)))
        .collect::<Result<Vec<_>, _>>()?;
    rng.shuffle(&mut handles);
    for handle in handles {
        tree.move_to(handle, Span::uniform(rng).range())?;
    }
    Ok(Box::new(tree))
}
