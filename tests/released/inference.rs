//! What the compiler works out where a program names no type.

use zipseg::*;

use crate::type_of;

#[test]
fn types_are_inferred_as_they_were() {
    let mut plain = Tree::new();
    let handle = plain.insert(1..5, "x").unwrap();
    assert_eq!(type_of(&plain), type_of(&Tree::<i32, &str, ()>::new()));
    assert_eq!(type_of(&handle), std::any::type_name::<Handle<i32>>());
    assert_eq!(type_of(&plain.sum_at(1)), "usize");

    let floats = Tree::from_weighted([(0.5..1.5, 0.25, ())]).unwrap();
    assert_eq!(type_of(&floats), type_of(&Tree::<f64, (), f64>::new()));
    let pairs = Tree::from_weighted([(0..5_u8, [6_u32, 8], ())]).unwrap();
    assert_eq!(type_of(&pairs.max_sum()), "[u64; 2]");
    assert_eq!(pairs.first_fit(0..24, 2, [4, 16]), Some(5));
    let untyped = Tree::from_weighted([(0..4, 2, ()), (2..6, 3, ())]).unwrap();
    assert_eq!(type_of(&untyped), type_of(&Tree::<i32, (), i32>::new()));

    let mut defaults: Tree<u8> = Default::default();
    defaults.insert(.., ()).unwrap();
    let entry: Entry<'_, u8> = defaults.iter().next().unwrap();
    assert_eq!((entry.value(), entry.weight()), (&(), ()));
}

#[test]
fn keys_and_weights_without_a_suffix() {
    let tree = Tree::from_weighted([(0..4, 2, ()), (2..6, 1, ())]).unwrap();
    let slot = tree.first_slot(0..9, 2_u32, 2, 3_i64);
    assert_eq!((type_of(&slot.unwrap()), slot), ("i32", Some(4)));
    assert_eq!(type_of(&tree.sum_overlapping(..)), "i64");
    assert_eq!(type_of(&tree.span().unwrap().length().unwrap()), "u32");
}

#[test]
fn payloads_and_weights_default_to_nothing() {
    let tree = Tree::<u8>::new();
    let lists: (Within<'_, u8>, Containing<'_, u8>) = (tree.find(..), tree.containing(..));
    let others: (ByDistance<'_, u8>, Diff<'_, u8>) = (tree.by_distance(0), tree.diff(&tree));
    let (pieces, items): (Pieces<'_, u8>, IntoItems<u8>) =
        (tree.pieces(..), tree.clone().into_items());
    assert_eq!(lists.0.chain(lists.1).chain(others.0).count(), 0);
    assert_eq!((others.1.count(), pieces.count(), items.len()), (0, 1, 0));
}
