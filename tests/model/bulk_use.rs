//! Paths that only heavy use takes: batches large enough to be sorted, and a commit for every edit.

use fastrand::Rng;
use zipseg::Tree;

type Floats = Tree<f64, u32, f64>;

/// Mostly short, and one in `rarity` long.
fn span(rng: &mut Rng, rarity: u32) -> std::ops::Range<f64> {
    let start = f64::from(rng.u32(..40_000));
    let longest = if rng.u32(..rarity) == 0 { 40_000 } else { 20 };
    start..start + f64::from(rng.u32(1..longest))
}

#[test]
fn large_batches_list_what_single_stabs_do() {
    let rng = &mut Rng::with_seed(1);
    let pool = rayon::ThreadPoolBuilder::new()
        .num_threads(2)
        .build()
        .unwrap();
    // Few long intervals let neighbouring points share their blocks, and many do not.
    for &rarity in &[700, 4_000, 300][..if super::IS_OPTIMIZED { 3 } else { 1 }] {
        let tree =
            Floats::from_weighted((0..20_000).map(|id| (span(rng, rarity), 1.0, id))).unwrap();
        let point = |_| match rng.u32(..41_000) {
            0..50 => f64::NAN,
            key => f64::from(key),
        };
        let points: Vec<f64> = (0..20_001).map(point).collect();
        let answer = |point: f64, hits: zipseg::Stab<'_, f64, u32, f64>| {
            (
                point.to_bits(),
                hits.map(|hit| *hit.value()).collect::<Vec<_>>(),
            )
        };
        let singly = points.iter().map(|&point| answer(point, tree.stab(point)));
        assert!(singly.eq(pool.install(|| tree.par_stab(&points, answer))));

        // Listings may outlive the batch, and go on in any way from anywhere.
        let kept = pool.install(|| tree.par_stab(&points, |_, hits| hits));
        for (mut hits, &point) in kept.into_iter().zip(&points) {
            let mut own = tree.stab(point);
            let skipped = rng.usize(..8);
            assert_eq!(
                hits.nth(skipped).map(|hit| hit.handle()),
                own.nth(skipped).map(|hit| hit.handle())
            );
            assert_eq!(hits.clone().count(), own.clone().count());
            let digest = |digest: u32, hit: zipseg::Entry<'_, f64, u32, f64>| {
                digest.wrapping_mul(31) ^ hit.value()
            };
            assert_eq!(hits.fold(0, digest), own.fold(0, digest));
        }
    }
}

#[test]
fn a_commit_for_every_edit_leaves_held_versions_alone() {
    let rng = &mut Rng::with_seed(2);
    let (mut writer, _) = zipseg::shared(Floats::with_seed(2));
    let (mut live, mut held) = (Vec::new(), Vec::new());
    for step in 0..8_000 {
        let mut tx = writer.begin();
        // The tree grows and shrinks, so that a saved block is reused at another height.
        let grows = rng.u32(..10) < if step < 4_500 { 8 } else { 1 };
        if grows || live.is_empty() {
            live.push((tx.insert_weighted(span(rng, 50), 0.1, step).unwrap(), step));
        } else {
            let (handle, id) = live.swap_remove(rng.usize(..live.len()));
            if rng.u32(..4) == 0 {
                live.push((tx.move_to(handle, span(rng, 50)).unwrap(), id));
            } else {
                assert_eq!(tx.remove(handle), Some(id));
            }
        }
        tx.commit();
        if step % 400 == 0 {
            held.push((writer.snapshot(), live.clone()));
        }
    }
    for (version, live) in held {
        version.validate().unwrap();
        assert_eq!(version.len(), live.len());
        for (handle, id) in live {
            assert_eq!(version.get(handle).map(|entry| *entry.value()), Some(id));
        }
    }
}

#[test]
fn large_batches_on_a_large_tree_count_what_single_queries_do() {
    let rng = &mut Rng::with_seed(3);
    let pool = rayon::ThreadPoolBuilder::new()
        .num_threads(2)
        .build()
        .unwrap();
    let starts = (0..140_000).map(|_| rng.i64(..));
    let tree = Tree::<i64, u32>::from_intervals(starts.map(|start| (start.., 0))).unwrap();
    let points: Vec<i64> = (0..20_001).map(|_| rng.i64(..)).collect();
    let singly: Vec<usize> = points.iter().map(|&point| tree.count_at(point)).collect();
    assert_eq!(pool.install(|| tree.par_count_at(&points)), singly);
    assert_eq!(pool.install(|| tree.par_sum_at(&points)), singly);
}

#[test]
fn dense_batches_of_ranges_count_what_single_queries_do() {
    let rng = &mut Rng::with_seed(4);
    let tree = Floats::from_weighted((0..9_000).map(|id| (span(rng, 50), 1.0, id))).unwrap();
    let mut ranges = Vec::from_iter((0..30_000).map(|_| span(rng, 9)));
    for step in ["shuffled", "rising", "with empty ones"] {
        let singly = ranges
            .iter()
            .map(|range| tree.count_overlapping(range.clone()));
        assert!(singly.eq(tree.par_count_overlapping(&ranges)), "{step}");
        ranges.sort_by(|one, other| one.start.total_cmp(&other.start));
        if step == "rising" {
            for place in [0, 77, 78, 14_999, 29_999] {
                ranges[place].end = ranges[place].start;
            }
        }
    }
}

#[test]
fn find_gives_all_among_many_that_start_alike() {
    let rng = &mut Rng::with_seed(5);
    let ends = Vec::from_iter((0..3_000).map(|_| rng.i64(0..2_000)));
    let tree = Tree::<i64, u32>::from_intervals(ends.iter().map(|&end| ..end).zip(0..)).unwrap();
    for end in 0..2_000 {
        let expected = (0..).zip(&ends).filter(|&(_, &own)| own == end);
        let found = tree.find(..end).map(|hit| *hit.value());
        assert!(found.eq(expected.map(|(id, _)| id)), "{end}");
    }
}
