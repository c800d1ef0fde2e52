//! Builds the tree of one group, with the quickest types that give exact answers.

mod group;
mod keys;
mod weights;

use anyhow::Result;
use zipseg::Tree;

pub use self::group::Group;
use self::group::Typed;
use self::keys::{Reading, TreeKey};
use self::weights::TreeWeight;
use crate::axis::Axis;
use crate::input::Weights;
use crate::intervals::Item;
use crate::number::Number;

/// What a job takes from its trees.
#[derive(Clone, Copy, PartialEq)]
pub enum Purpose {
    /// What meets a query, for which only the order of the keys matters.
    Meetings,
    /// Computed ends or lengths.
    Stretches,
    /// Room for this much more.
    Room(Number),
}

pub fn build(
    items: Vec<Item>,
    weights: &Weights,
    axis: Axis,
    purpose: Purpose,
) -> Result<Box<dyn Group>> {
    match purpose == Purpose::Meetings || axis.is_countable() {
        true => with_keys::<i64>(items, weights, axis, purpose),
        false => with_keys::<Reading>(items, weights, axis, purpose),
    }
}

fn with_keys<K: TreeKey>(
    items: Vec<Item>,
    weights: &Weights,
    axis: Axis,
    purpose: Purpose,
) -> Result<Box<dyn Group>> {
    let need = if let Purpose::Room(need) = purpose {
        need
    } else {
        Number::Whole(1)
    };
    if weights.are_floats {
        typed::<K, f64>(items, weights, axis)
    } else if weights.units.is_empty() && need == Number::Whole(1) {
        typed::<K, ()>(items, weights, axis)
    } else {
        typed::<K, i64>(items, weights, axis)
    }
}

fn typed<K: TreeKey, W: TreeWeight>(
    items: Vec<Item>,
    weights: &Weights,
    axis: Axis,
) -> Result<Box<dyn Group>> {
    let is_decimal = axis == Axis::Decimal;
    let weighted = |item: Item| {
        (
            K::range(item.span, is_decimal),
            W::of_row(weights, item.row as usize),
            item.row,
        )
    };
    let tree = Tree::par_from_weighted(items.into_iter().map(weighted))?;
    Ok(Box::new(Typed {
        tree,
        is_decimal,
        scale: weights.scale,
    }))
}
