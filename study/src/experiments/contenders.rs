//! The trees that the experiments compare.

use anyhow::Result;
use zipseg_study::rank::{Hashing, HashingStore, Mixing, RandomStore};
use zipseg_study::{
    Balance, DynamicTree, PersistentZipTree, RedBlack, Sums, SwappingRedBlack, WeightBalanced,
    Zipping,
};

use crate::shape::{self, Shape};
use crate::subject::{self, Timed};

/// Builds a tree from a size and a seed.
pub type Build = fn(usize, u64) -> Result<Box<dyn Shape>>;

pub struct Contender {
    /// Its name in the CSV files.
    pub name: &'static str,
    /// Its name in the plots.
    pub label: &'static str,
    pub colour: u32,
    /// An empty tree with room for so many intervals, and a seed.
    pub start: fn(usize, u64) -> Box<dyn Timed>,
    /// Only for a tree with one node per border at a fixed address.
    pub build: Option<Build>,
}

const fn linked<B: Balance + Send + 'static>(
    name: &'static str,
    label: &'static str,
    colour: u32,
) -> Contender {
    Contender {
        name,
        label,
        colour,
        start: subject::start::<DynamicTree<i64, Sums<f64>, B>, f64>,
        build: Some(shape::build::<B>),
    }
}

pub const ALL: [Contender; 11] = [
    linked::<RedBlack>("red-black", "Red-black", 0xd62728),
    linked::<SwappingRedBlack>("red-black-swapping", "Red-black, swapping nodes", 0xff9896),
    linked::<WeightBalanced<6, 4>>("weight-3-2", "Weight-balanced <3, 2>", 0xe69f00),
    linked::<WeightBalanced<4, 3>>("weight-2-1.5", "Weight-balanced <2, 3/2>", 0x8c564b),
    linked::<Zipping<Hashing>>("zip-hashing", "Zip: Hashing", 0x7b3fb5),
    linked::<Zipping<HashingStore>>("zip-hashing-store", "Zip: Hashing, Store", 0xe377c2),
    linked::<Zipping<RandomStore>>("zip-random-store", "Zip: Random, Store", 0x0055b2),
    linked::<Zipping<Mixing>>("zip-mixing", "Zip: Mixing", 0x56b4e9),
    Contender {
        name: "persistent",
        label: "Zip: one Arc per border",
        colour: 0x999999,
        start: subject::start::<PersistentZipTree<i64, f64>, f64>,
        build: None,
    },
    Contender {
        name: "zipseg-f64",
        label: "zipseg, exact f64 weights",
        colour: 0x009e73,
        start: subject::start::<zipseg::Tree<i64, (), f64>, f64>,
        build: None,
    },
    Contender {
        name: "zipseg-i32",
        label: "zipseg, i32 weights",
        colour: 0x000000,
        start: subject::start::<zipseg::Tree<i64, (), i32>, i32>,
        build: None,
    },
];

/// The names and builders of the trees whose shape can be inspected.
pub fn shaped() -> impl Iterator<Item = (&'static str, Build)> {
    ALL.iter().filter_map(|tree| Some((tree.name, tree.build?)))
}

pub fn with_shape(wanted: &str) -> Result<Build, String> {
    let found = shaped().find(|&(name, _)| name == wanted);
    found.map(|(_, build)| build).ok_or_else(|| {
        let names: Vec<_> = shaped().map(|(name, _)| name).collect();
        format!("choose one of {}", names.join(", "))
    })
}
