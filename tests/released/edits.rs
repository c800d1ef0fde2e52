//! Building, editing and taking apart, with the types that each method takes and gives.

use std::ops::Bound::{Excluded, Included};
use std::ops::Range;

use zipseg::*;

use crate::{ITEMS, Jobs, Plan, jobs, names, plan, texts};

#[test]
fn building_and_editing() -> Result<(), Error> {
    let seeded: Jobs = Tree::from_weighted_with_seed(7, vec![(1..=2, 1, "s")])?;
    let listed: Tree<u32, char> = Tree::from_intervals::<_>(vec![(1.., 'x')])?;
    assert_eq!((seeded.len(), listed.is_empty()), (1, false));

    let mut tree: Jobs = Tree::with_seed(1);
    let first: Handle<u32> = tree.insert_weighted((Excluded(1), Included(5)), 4, "first")?;
    let before: Jobs = tree.clone();
    let moved: Handle<u32> = tree.move_to(first, ..3)?;
    assert_ne!(first, moved);
    assert!(tree.get(first).is_none() && before.get(first).is_some());

    let entry: Entry<'_, u32, &str, i32> = tree.get(moved).unwrap();
    let parts: (Interval<u32>, i32, &&str, Handle<u32>) = (
        entry.interval(),
        entry.weight(),
        entry.value(),
        entry.handle(),
    );
    assert_eq!(parts, (Interval::new(..3)?, 4, &"first", moved));
    let removed: Option<&str> = tree.remove(moved);
    assert_eq!((removed, tree.remove(moved)), (Some("first"), None));

    let mut tree = jobs();
    let count: usize = tree.remove_overlapping(5..7);
    let (): () = tree.retain(|entry: Entry<'_, u32, &str, i32>| entry.weight() > 0);
    assert_eq!((count, names(tree.iter())), (1, "a".to_owned()));
    let valid: Result<(), String> = tree.validate();
    let drawing: String = tree.to_dot();
    assert!(valid.is_ok() && drawing.starts_with("digraph"));
    let (): () = tree.clear();
    assert!(tree.is_empty());
    Ok(())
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
fn editing_in_place_and_in_bulk() {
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
fn a_change_is_one_of_two() {
    let old = jobs();
    let mut new = old.clone();
    let last = new.iter().last().unwrap().handle();
    new.move_to(last, 1..2).unwrap();
    let changes: Changes<'_, u32, &str, i32> = new.changes_since(&old);
    let lines = changes.map(|change| match change {
        Change::Added(entry) => format!("+{}", entry.interval()),
        Change::Removed(entry) => format!("-{}", entry.interval()),
    });
    assert_eq!(texts(lines), ["+[1, 2)", "-[9, 12)"]);
}
