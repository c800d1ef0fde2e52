//! Every new function, with the types that it takes and gives.

use std::ops::Bound::{self, Excluded, Included};
use std::ops::Range;
use std::time::Duration;

use zipseg::*;

use crate::{texts, type_of};

type Plan = Tree<u32, char, u8>;
type Found<'a> = Entry<'a, u32, char, u8>;

const ITEMS: [(Range<u32>, u8, char); 4] = [
    (0..10, 3, 'a'),
    (2..4, 1, 'b'),
    (4..6, 1, 'c'),
    (20..30, 2, 'd'),
];

fn plan() -> Plan {
    Tree::from_weighted(ITEMS).unwrap()
}

fn names<'a>(entries: impl IntoIterator<Item = Found<'a>>) -> String {
    entries.into_iter().map(|entry| *entry.value()).collect()
}

#[test]
fn building_and_taking_apart() {
    let built: Result<Plan, Error> = Plan::par_from_weighted::<Range<u32>>(ITEMS);
    assert_eq!(built.unwrap(), plan());
    let plain: Result<Tree<u32, char>, Error> =
        Tree::par_from_intervals::<Range<u32>>([(0..5, 'a')]);

    let pair = |range, name| (Interval::new(range).unwrap(), name);
    let mut collected: Tree<u32, char> = [pair(0..5, 'a')].into_iter().collect();
    assert_eq!(collected, plain.unwrap());
    let (): () = collected.extend([pair(1..2, 'b')]);
    assert_eq!(collected.len(), 2);

    let mut items: IntoItems<u32, char, u8> = plan().into_items();
    let (interval, weight, name): (Interval<u32>, u8, char) = items.next().unwrap();
    assert_eq!((interval, weight, name), (pair(0..10, 'a').0, 3, 'a'));
    assert_eq!(format!("{items:?}"), "IntoItems { remaining: 3, .. }");

    let mut tree = Plan::new();
    let handles: Result<Vec<Handle<u32>>, Error> = tree.try_extend::<Interval<u32>>(items);
    assert!(handles.unwrap().is_sorted());
    let refused = tree.try_extend([(0..1, 1, 'x'), (5..5, 1, 'y')]);
    assert_eq!((refused.unwrap_err().index(), tree.len()), (Some(1), 3));
}

#[test]
fn editing() {
    let mut tree = plan();
    let handle = tree.first().unwrap().handle();
    let name: Option<&mut char> = tree.get_mut(handle);
    *name.unwrap() = 'A';
    let old: Result<u8, Error> = tree.set_weight(handle, 7);
    assert_eq!((old, tree.sum_at(1)), (Ok(3), 7));

    let cut: usize = tree.cut_out(5..8);
    let removed: usize = tree.remove_before(4);
    assert_eq!((cut, removed), (2, 1));
    let left = texts(tree.iter().map(|entry| entry.interval()));
    assert_eq!(left, ["[0, 5)", "[4, 5)", "[8, 10)", "[20, 30)"]);
    let error = tree.set_weight(handle, 1).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::NotFound);
}

#[test]
fn listing() {
    let tree = plan();
    let ends: [Option<Found<'_>>; 2] = [tree.first(), tree.last()];
    assert_eq!(names(ends.into_iter().flatten()), "ad");
    assert_eq!(names(tree.iter().rev()), "dcba");
    let span: Option<Interval<u32>> = tree.span();
    assert_eq!(texts(span.into_iter()), ["[0, 30)"]);

    let found: Within<'_, u32, char, u8> = tree.find(2..=3);
    let within: Within<'_, u32, char, u8> = tree.within(1..7);
    let containing: Containing<'_, u32, char, u8> = tree.containing(2..4);
    let listed = [names(found), names(within), names(containing)];
    assert_eq!(listed, ["b", "bc", "ab"]);

    let nearest: Option<Found<'_>> = tree.nearest_to(15..18);
    let by_distance: ByDistance<'_, u32, char, u8> = tree.by_distance(12);
    assert_eq!(format!("{by_distance:?}"), "ByDistance { point: 12, .. }");
    assert_eq!([names(nearest), names(by_distance)], ["d", "acdb"]);
}

#[test]
fn loads_and_slots() {
    let tree = plan();
    let all = tree.sum_overlapping(3..25);
    let some = tree.sum_matching(3..25, |entry: &Found<'_>| *entry.value() > 'b');
    assert_eq!([type_of(&all), type_of(&some)], ["u64"; 2]);
    let mean: Option<f64> = tree.mean_sum_in(0..8);
    assert_eq!((all, some, mean), (7, 3, Some(3.5)));

    let pieces: Pieces<'_, u32, char, u8> = tree.pieces(1..7);
    let pieces: Vec<Segment<u32, u64>> = pieces.rev().collect();
    let pieces = pieces
        .iter()
        .map(|it| format!("{} {}", it.interval, it.sum));
    assert_eq!(
        texts(pieces),
        ["[6, 7) 3", "[4, 6) 4", "[2, 4) 4", "[1, 2) 3"]
    );
    assert_eq!(texts(tree.gaps(0..40).rev()), ["[30, 40)", "[10, 20)"]);
    assert_eq!(texts(tree.covered(..).rev()), ["[20, 30)", "[0, 10)"]);
    assert_eq!(tree.profile(0..8).next_back().map(|it| it.sum), Some(3));

    let first: Option<u32> = tree.first_slot(0..25, 3_u32, 1_u8, 4_u64);
    let last: Option<u32> = tree.last_slot(0..25, 3_u32, 3_u8, 4_u64);
    assert_eq!((first, last), (Some(6), Some(17)));
    assert_eq!(tree.first_slot(.., 3, 5, 4), None);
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
fn intervals() {
    let shift = Interval::new(9_u32..17).unwrap();
    let ends: [Bound<u32>; 2] = [shift.start(), shift.end()];
    assert_eq!(ends, [Included(9), Excluded(17)]);
    let overlaps: bool = shift.overlaps(16..);
    let shared: Option<Interval<u32>> = shift.intersection(12..=20);
    let length: Option<u32> = shift.length();
    assert_eq!((overlaps, length), (true, Some(8)));
    assert_eq!(shared, Interval::new(12..17).ok());
    assert!(Some(shift) < shared);
}

#[test]
fn versions() {
    let (mut writer, reader): (Writer<u32, char, u8>, Reader<u32, char, u8>) =
        shared_at::<u32, char, u8>(plan(), 41_u64);
    let old = reader.snapshot();
    let mut tx = writer.begin();
    let handle = tx.last().unwrap().handle();
    *tx.get_mut(handle).unwrap() = 'D';
    let next: u64 = tx.version();
    assert_eq!((next, tx.commit()), (42, 42));

    let new: Option<Snapshot<u32, char, u8>> = reader.wait_for(42_u64, Duration::MAX);
    assert!(reader.wait_for(43, Duration::ZERO).is_none());
    let new = new.unwrap();
    let diff: Diff<'_, u32, char, u8> = new.diff(&old);
    assert_eq!(format!("{diff:?}"), "Diff { .. }");
    let changes = diff.map(|change| match change {
        Change::Removed(entry) => format!("-{}", entry.value()),
        Change::Added(entry) => format!("+{}", entry.value()),
    });
    assert_eq!(texts(changes), ["-d", "+D"]);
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
