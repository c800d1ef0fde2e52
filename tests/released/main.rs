//! Programs that follow the docs of the current release.
//!
//! If one fails, the change breaks users. Edit it only beside an upgrade step in `CHANGELOG.md`.

mod edits;
mod inference;
mod own_lengths;
mod own_types;
mod publication;
mod queries;
mod traits;
mod vocabulary;

use std::ops::Range;

use zipseg::{Entry, Tree, Weight};

type Jobs = Tree<u32, &'static str, i32>;
type Plan = Tree<u32, char, u8>;
type Found<'a> = Entry<'a, u32, char, u8>;

const ITEMS: [(Range<u32>, u8, char); 4] = [
    (0..10, 3, 'a'),
    (2..4, 1, 'b'),
    (4..6, 1, 'c'),
    (20..30, 2, 'd'),
];

fn jobs() -> Jobs {
    Tree::from_weighted([(0..4, 2, "a"), (2..6, 3, "b"), (9..12, -1, "c")]).unwrap()
}

fn plan() -> Plan {
    Tree::from_weighted(ITEMS).unwrap()
}

fn names<'a, V: ToString + 'a, W: Weight>(
    entries: impl IntoIterator<Item = Entry<'a, u32, V, W>>,
) -> String {
    entries
        .into_iter()
        .map(|entry| entry.value().to_string())
        .collect()
}

/// Names the type that was inferred, without steering the inference.
fn type_of<T>(_: &T) -> &'static str {
    std::any::type_name::<T>()
}

fn texts<T: ToString>(items: impl Iterator<Item = T>) -> Vec<String> {
    items.map(|item| item.to_string()).collect()
}
