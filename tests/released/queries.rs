//! Each query, with the types that it takes and gives.

use zipseg::*;

use crate::{Found, jobs, names, plan, texts, type_of};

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
fn listing_by_place() {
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
fn debug_lists_the_entries() {
    let tree = Tree::from_intervals([(1..2, 'x')]).unwrap();
    let listed = "[Entry { interval: [1, 2), weight: (), value: 'x' }]";
    assert_eq!(format!("{tree:?}"), listed);
    assert_eq!(format!("{:?}", tree.stab(1)), listed);
    assert_eq!(format!("{:?}", tree.gaps(0..3)), "[[0, 1), [2, 3)]");
}
