//! Trees saved in format 1. Every later version must load these files, so never rewrite them.

use std::ops::Bound::{Excluded, Included, Unbounded};
use std::time::{Duration, SystemTime};

use zipseg::Tree;

use super::listing;

const JSON: &str = include_str!("../saved/format-1/mixed.json");
const POSTCARD: &[u8] = include_bytes!("../saved/format-1/mixed.postcard");

type Sample = (
    Tree<i64, &'static str, i32>,
    Tree<(f64, i128), usize, [f32; 2]>,
    Tree<SystemTime, usize>,
);

fn sample() -> Sample {
    let integers = [
        ((Included(9), Excluded(17)), 3, "first"),
        ((Included(9), Included(9)), -2, "second"),
        ((Unbounded, Included(i64::MIN)), 0, "lowest"),
        ((Excluded(9), Unbounded), i32::MAX, "1.5"),
    ];
    let floats = [
        ((f64::NEG_INFINITY, i128::MIN)..(-0.0, 0), [0.1, -2.0], 0),
        ((1e-240, 1)..(f64::INFINITY, i128::MAX), [f32::MAX, 0.0], 1),
    ];
    let (epoch, offset) = (SystemTime::UNIX_EPOCH, Duration::from_millis(1_250));
    (
        Tree::from_weighted(integers).unwrap(),
        Tree::from_weighted(floats).unwrap(),
        Tree::from_intervals([(epoch - offset..epoch + offset, 0)]).unwrap(),
    )
}

fn listings((integers, floats, times): Sample) -> [Vec<String>; 3] {
    [listing(&integers), listing(&floats), listing(&times)]
}

#[test]
fn format_1_loads() {
    assert_eq!(
        listings(serde_json::from_str(JSON).unwrap()),
        listings(sample())
    );
    assert_eq!(
        listings(postcard::from_bytes(POSTCARD).unwrap()),
        listings(sample())
    );
}

#[test]
fn saving_writes_format_1() {
    let compact: String = JSON.split_whitespace().collect();
    assert_eq!(serde_json::to_string(&sample()).unwrap(), compact);
    assert_eq!(postcard::to_stdvec(&sample()).unwrap(), POSTCARD);
}
