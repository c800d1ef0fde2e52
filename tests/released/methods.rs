//! Every method of the tree and of what it hands out.

use std::ops::Bound::{Excluded, Included, Unbounded};
use std::ops::RangeBounds;

use zipseg::{
    Change, Changes, Covered, Entry, Error, ErrorKind, Gaps, Handle, Interval, Iter, Overlapping,
    Profile, Segment, Stab, Tree,
};

use crate::{texts, type_of};

type Jobs = Tree<u32, &'static str, i32>;

fn jobs() -> Jobs {
    Tree::from_weighted([(0..4, 2, "a"), (2..6, 3, "b"), (9..12, -1, "c")]).unwrap()
}

fn names<'a>(entries: impl Iterator<Item = Entry<'a, u32, &'static str, i32>>) -> String {
    entries.map(|entry| *entry.value()).collect()
}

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
fn into_iter_borrows() {
    let tree = jobs();
    let entries: Iter<'_, u32, &str, i32> = tree.into_iter();
    assert_eq!(entries.len(), 3);
    assert_eq!(names(entries), "abc");
    let mut seen = String::new();
    for entry in &tree {
        seen += entry.value();
    }
    assert_eq!((seen.as_str(), tree.len()), ("abc", 3));
}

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
fn counting_and_listing() {
    let tree = jobs();
    let answers: (usize, i64, usize, bool) = (
        tree.count_at(3),
        tree.sum_at(3),
        tree.count_overlapping(5..),
        tree.overlaps(6..9),
    );
    assert_eq!(answers, (2, 5, 2, false));
    let stab: Stab<'_, u32, &str, i32> = tree.stab(3);
    let overlapping: Overlapping<'_, u32, &str, i32> = tree.overlapping(4..=9);
    assert_eq!([names(stab), names(overlapping)], ["ab", "bc"]);

    let counts: Vec<usize> = tree.par_count_at(&[3, 7]);
    let sums: Vec<i64> = tree.par_sum_at(&[3, 9]);
    let met: Vec<usize> = tree.par_count_overlapping::<std::ops::Range<u32>>(&[0..3, 6..9]);
    assert_eq!((counts, sums, met), (vec![2, 0], vec![5, -1], vec![2, 0]));
    let kept = tree.par_stab::<(u32, Vec<Entry<'_, u32, &str, i32>>)>(&[9], |point, hits| {
        (point, hits.collect())
    });
    assert_eq!((kept[0].0, *kept[0].1[0].value()), (9, "c"));

    let neighbours = [tree.next_after(2), tree.last_before(8), tree.nearest(7)];
    assert_eq!(names(neighbours.into_iter().flatten()), "cbb");
}

#[test]
fn loads_and_coverage() {
    let tree = jobs();
    let extremes: (i64, Option<i64>, Option<i64>) =
        (tree.max_sum(), tree.max_sum_in(4..), tree.min_sum_in(..=9));
    assert_eq!(extremes, (5, Some(3), Some(-1)));
    let Segment { interval, sum }: Segment<u32, i64> = tree.peak();
    assert_eq!((interval.to_string().as_str(), sum), ("[2, 4)", 5));
    assert_eq!(tree.peak_in(..), Some(Segment { interval, sum }));
    assert_eq!(tree.trough_in(..).map(|trough| trough.sum), Some(-1));

    let profile: Profile<'_, u32, &str, i32> = tree.profile(1..8);
    assert_eq!(
        texts(profile.map(|step| format!("{} {}", step.interval, step.sum))),
        ["[1, 2) 2", "[2, 4) 5", "[4, 6) 3", "[6, 8) 0"]
    );
    let covered: Covered<'_, u32, &str, i32> = tree.covered(..);
    let gaps: Gaps<'_, u32, &str, i32> = tree.gaps(..);
    assert_eq!(texts(covered), ["[0, 6)", "[9, 12)"]);
    assert_eq!(texts(gaps), ["[6, 9)", "[12, ∞)"]);
    let (length, start): (Option<u32>, Option<u32>) =
        (tree.covered_len(..), tree.first_fit(0..20, 3, 2));
    assert_eq!((length, start), (Some(9), Some(6)));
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

#[test]
fn intervals_are_ranges() {
    let interval: Interval<i32> = Interval::new((Excluded(1), Unbounded)).unwrap();
    assert_eq!(interval.start_bound(), Excluded(&1));
    assert_eq!(interval.end_bound(), Unbounded);
    assert!(interval.contains(&2) && !interval.contains(&1));
    assert_eq!(format!("{interval:>8}|{interval:?}"), "  (1, ∞)|(1, ∞)");
    assert_ne!(Interval::new(1..5), Interval::new(1..=4));
    assert_eq!(Interval::new(interval), Ok(interval));
}

#[test]
fn errors_keep_their_kinds_and_words() {
    let mut tree = Tree::<f64, (), f64>::new();
    let stale = tree.insert_weighted(0.0..1.0, 1.0, ()).unwrap();
    tree.clear();
    let errors: [Error; 5] = [
        tree.insert_weighted(5.0..5.0, 1.0, ()),
        tree.insert_weighted(9.0..2.0, 1.0, ()),
        tree.insert_weighted(f64::NAN.., 1.0, ()),
        tree.insert_weighted(.., f64::INFINITY, ()),
        tree.move_to(stale, ..),
    ]
    .map(Result::unwrap_err);
    let numbers = errors.each_ref().map(|error| match error.kind() {
        ErrorKind::Empty => 0,
        ErrorKind::Inverted => 1,
        ErrorKind::InvalidKey => 2,
        ErrorKind::InvalidWeight => 3,
        ErrorKind::NotFound => 4,
        ErrorKind::Full => 5,
        _ => 6,
    });
    assert_eq!(numbers, [0, 1, 2, 3, 4]);
    assert_eq!(errors[0].index(), None::<usize>);

    let error = Tree::from_intervals([(1..2, ()), (3..3, ())]).unwrap_err();
    assert_eq!(error.index(), Some(1));
    assert_eq!(
        error.to_string(),
        "item 1: the interval [3, 3) holds no key; for that key alone, write 3..=3"
    );
}

#[test]
fn debug_lists_the_entries() {
    let tree = Tree::from_intervals([(1..2, 'x')]).unwrap();
    let listed = "[Entry { interval: [1, 2), weight: (), value: 'x' }]";
    assert_eq!(format!("{tree:?}"), listed);
    assert_eq!(format!("{:?}", tree.stab(1)), listed);
    assert_eq!(format!("{:?}", tree.gaps(0..3)), "[[0, 1), [2, 3)]");
}
