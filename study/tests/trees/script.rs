//! Seeded edits, and the brute-force model that they are checked against.

use std::ops::{Bound, RangeBounds};

use fastrand::Rng;

pub type Range = (Bound<f64>, Bound<f64>);

/// The intervals in a tree. Edits name them by position, and removal swaps in the last.
#[derive(Default)]
pub struct Model(pub Vec<(Range, i32)>);

impl Model {
    pub fn covering(&self, point: f64) -> impl Iterator<Item = usize> {
        (0..self.0.len()).filter(move |&at| self.0[at].0.contains(&point))
    }

    pub fn sum_at(&self, point: f64) -> i64 {
        self.covering(point).map(|at| i64::from(self.0[at].1)).sum()
    }
}

#[derive(Clone, Copy)]
pub enum Edit {
    Insert(Range, i32),
    Remove(usize),
    Move(usize, Range),
}

fn range(rng: &mut Rng, keys: u32) -> Range {
    let lower = rng.u32(..keys);
    let longest = if rng.bool() { 3 } else { keys };
    let upper = lower + rng.u32(..longest);
    let [lower, upper] = [lower, upper].map(|key| {
        if lower == upper || rng.bool() {
            Bound::Included(f64::from(key))
        } else {
            Bound::Excluded(f64::from(key))
        }
    });
    (lower, upper)
}

/// Twice fills a tree and empties it. After each edit, `apply` gets the model and points to try.
/// With few keys, most borders tie.
pub fn play(seed: u64, mut apply: impl FnMut(Edit, &Model, &[f64])) {
    let mut rng = Rng::with_seed(seed);
    let keys = [2, 12, 1000][seed as usize % 3];
    let mut model = Model::default();
    for size in [200, 0, 30, 0] {
        while model.0.len() != size {
            let len = model.0.len();
            let inserts = if len < size { 5 } else { 2 };
            let choice = if len == 0 { 0 } else { rng.u32(..10) };
            let edit = if choice < inserts {
                Edit::Insert(range(&mut rng, keys), rng.i32(..))
            } else if choice < 7 {
                Edit::Remove(rng.usize(..len))
            } else {
                Edit::Move(rng.usize(..len), range(&mut rng, keys))
            };
            match edit {
                Edit::Insert(range, weight) => model.0.push((range, weight)),
                Edit::Remove(at) => drop(model.0.swap_remove(at)),
                Edit::Move(at, range) => model.0[at].0 = range,
            }
            // Halves fall both on borders and between them.
            let points = [(); 8].map(|()| f64::from(rng.u32(..4 * keys + 4)) / 2.0 - 1.0);
            apply(edit, &model, &points);
        }
    }
}
