//! Byte strings, text and a user's own type as keys.

use std::fmt::Debug;
use std::ops::Bound::{Excluded, Included};

use fastrand::Rng;
use zipseg::{AnyKey, Tree, form};

use super::twins::History;
use super::{IS_OPTIMIZED, affordable};

/// Such texts are prefixes of one another, share long prefixes, and tie for more than eight bytes
/// after those.
fn text_of_parts(rng: &mut Rng) -> String {
    let long = "/long".repeat(60);
    let parts = [
        "a",
        "b",
        "é",
        "\0",
        "\0\0\0\0\0\0\0\0",
        "/registry/pods/",
        "\u{10ffff}",
        &long,
    ];
    String::from_iter((0..rng.usize(..7)).map(|_| parts[rng.usize(..parts.len())]))
}

fn play<K: AnyKey + PartialEq, const DENSE: bool>(make: fn(String) -> K, sizes: &[usize]) {
    for seed in affordable(0..4).chain([5]) {
        for (round, &size) in sizes.iter().enumerate() {
            println!("seed {seed}, {size} intervals");
            let mut rng = Rng::with_seed(seed);
            let count = size * [2, 1][seed as usize % 2] / [1, 8][seed as usize / 2 % 2];
            let texts = (0..count).map(|_| text_of_parts(&mut rng));
            History::<K, DENSE>::new(texts, make, seed)
                .play(size, (seed as usize + round) % 2 == 1);
        }
    }
}

#[test]
fn byte_strings() {
    play::<Vec<u8>, false>(
        String::into_bytes,
        &[12, if IS_OPTIMIZED { 3_000 } else { 600 }],
    );
}

#[test]
fn text() {
    play::<Box<str>, false>(String::into, &[30, 150]);
}

#[test]
fn a_users_own_type_whose_leading_bytes_often_tie() {
    #[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
    struct Name(String);

    impl AnyKey for Name {
        type Form = form::Ordered;

        fn leading_bytes(&self) -> &[u8] {
            &self.0.as_bytes()[..self.0.len().min(18)]
        }
    }
    play::<Name, true>(Name, &[12, 200]);
}

fn texts(items: impl IntoIterator<Item = impl Debug>) -> Vec<String> {
    items.into_iter().map(|item| format!("{item:?}")).collect()
}

#[test]
fn nothing_lies_below_the_empty_string_or_just_after_another() {
    let key = |text: &str| -> Box<str> { text.into() };
    let ranges = [
        (Included(key("")), Included(key("foo"))),
        (Included(key("foo\0")), Excluded(key("x"))),
    ];
    let mut tree = Tree::<Box<str>, u32, i32>::from_weighted(ranges.map(|it| (it, -1, 0))).unwrap();
    assert_eq!(texts(tree.gaps(..)), [r#"["x", ∞)"#]);
    assert_eq!(tree.max_sum_in(.."x"), Some(-1));
    assert_eq!(tree.find((Excluded("foo"), Excluded("x"))).count(), 1);
    let error = tree
        .insert_weighted((Excluded(key("a")), Excluded(key("a\0"))), 1, 0)
        .unwrap_err();
    assert_eq!(
        error.to_string(),
        r#"the interval ("a", "a\0") holds no key"#
    );
    assert!(tree.insert_weighted(..key(""), 1, 0).is_err());
}
