//! A user's own keys, payloads and generic code.

use std::rc::Rc;

use zipseg::{Entry, Handle, Key, Measure, ScalarWeight, Segment, Tree, Weight};

use crate::texts;

#[derive(Clone, Copy, Debug, PartialEq, PartialOrd)]
struct Version(u16, u16);

impl Key for Version {}

#[derive(Clone, Copy, Debug, PartialEq, PartialOrd)]
struct Seat(u8);

impl Key for Seat {
    fn lowest() -> Option<Self> {
        Some(Self(1))
    }
    fn highest() -> Option<Self> {
        Some(Self(40))
    }
    fn successor(self) -> Option<Self> {
        (self.0 < 40).then_some(Self(self.0 + 1))
    }
    fn predecessor(self) -> Option<Self> {
        (self.0 > 1).then_some(Self(self.0 - 1))
    }
    fn is_countable() -> bool {
        true
    }
}

impl Measure for Seat {
    type Length = u8;
    const ZERO_LENGTH: u8 = 0;

    fn distance_to(self, later: Self) -> Option<u8> {
        later.0.checked_sub(self.0)
    }
    fn advance(self, length: u8) -> Option<Self> {
        self.0.checked_add(length).filter(|&n| n <= 40).map(Self)
    }
    fn add_lengths(first: u8, second: u8) -> Option<u8> {
        first.checked_add(second)
    }
}

#[test]
fn a_key_needs_no_method() {
    let mut affected = Tree::new();
    affected.insert(Version(1, 2)..Version(2, 0), 17).unwrap();
    affected.insert(..=Version(1, 9), 18).unwrap();
    assert_eq!(affected.count_at(Version(1, 9)), 2);
    assert_eq!(texts(affected.gaps(..)), ["[Version(2, 0), ∞)"]);
}

#[test]
fn a_measure_needs_these_methods() {
    let taken = Tree::from_intervals([(Seat(1)..=Seat(4), ()), (Seat(7)..=Seat(9), ())]).unwrap();
    assert_eq!(taken.covered_len(..), Some(7));
    assert_eq!(taken.first_fit(.., 3, 0), Some(Seat(10)));
    assert_eq!(
        taken.nearest(Seat(6)).map(|row| row.interval().to_string()),
        Some("[Seat(7), Seat(9)]".to_owned())
    );
}

#[test]
fn queries_ask_nothing_of_a_payload() {
    fn ask<K: Measure, V, W: ScalarWeight>(tree: &Tree<K, V, W>, at: K) -> Segment<K, W::Sum> {
        let copy = tree.clone();
        assert_eq!(copy.stab(at).count(), copy.count_at(at));
        assert_eq!(copy.changes_since(tree).count(), 0);
        assert!(copy.nearest(at).is_some() && copy.sum_at(at) <= copy.max_sum());
        copy.peak()
    }
    fn add<K: Key, V: Clone, W: Weight>(tree: &mut Tree<K, V, W>, w: W, value: V) -> Handle<K> {
        tree.insert_weighted(.., w, value).unwrap()
    }

    // Neither `Send` nor `'static`.
    let name = String::from("local");
    let mut tree = Tree::from_weighted([(0..5, 2_u8, Rc::new(name.as_str()))]).unwrap();
    add(&mut tree, 3, Rc::new(&name));
    assert_eq!(ask(&tree, 1).sum, 5);
}

#[test]
fn a_longer_lifetime_stands_in_for_a_shorter() {
    fn tree<'a>(tree: Tree<u8, &'static str>) -> Tree<u8, &'a str> {
        tree
    }
    fn entry<'a>(entry: Entry<'a, u8, &'static str>) -> Entry<'a, u8, &'a str> {
        entry
    }
    let long = Tree::from_intervals([(0..5, "long")]).unwrap();
    assert_eq!(*entry(long.iter().next().unwrap()).value(), "long");
    let short = String::from("short");
    let mut both = tree(long);
    both.insert(1..2, &short).unwrap();
    assert_eq!(both.count_at(1), 2);
}

/// These compile only while the types ask no more of their parameters.
#[test]
fn a_struct_needs_few_bounds_to_hold_them() {
    struct Holder<'a, K: Key, V, Bare, W: Weight, Any> {
        tree: Option<Tree<K, V, W>>,
        entry: Option<Entry<'a, K, V, Any>>,
        change: Option<zipseg::Change<'a, K, V, Any>>,
        stab: Option<zipseg::Stab<'a, K, V, W>>,
        profile: Option<zipseg::Profile<'a, K, V, W>>,
        #[allow(clippy::type_complexity)]
        handle: Option<(Handle<Bare>, zipseg::Interval<Bare>, Segment<Bare, Any>)>,
    }
    let tree = Tree::from_intervals([(0..5, ())]).unwrap();
    let holder = Holder {
        tree: Some(tree.clone()),
        entry: tree.iter().next(),
        change: None,
        stab: Some(tree.stab(1)),
        profile: Some(tree.profile(0..9)),
        handle: None::<(Handle<u8>, _, _)>,
    };
    assert!(holder.tree.is_some() && holder.entry.is_some());
    assert!(holder.change.is_none() && holder.handle.is_none());
    let counts = (
        holder.stab.unwrap().count(),
        holder.profile.unwrap().count(),
    );
    assert_eq!(counts, (1, 2));
}
