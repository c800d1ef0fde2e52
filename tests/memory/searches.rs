//! What searches for slots leave in a tree.

use fastrand::Rng;
use zipseg::{Tree, Weight};

use crate::{ALLOCATOR, live_bytes, take_turn};

const ROWS: u32 = 30_000;
const END: i64 = 100 * ROWS as i64;

/// So deep that few searches find room.
fn plan<W: Weight>(weight: impl Fn(&mut Rng) -> W) -> Tree<i64, u32, W> {
    let rng = &mut Rng::with_seed(1);
    let row = |row| {
        let start = rng.i64(0..END);
        (start..start + rng.i64(1..3000), weight(rng), row)
    };
    Tree::from_weighted_with_seed(1, (0..ROWS).map(row)).unwrap()
}

#[test]
fn searches_add_at_most_half_to_a_tree_of_floats_that_span_many_bits() {
    let _turn = take_turn();
    for (tiny, share) in [(0, 1), (-200, 2), (-200, 40), (-900, 400)] {
        let before = live_bytes();
        let tree =
            plan(|rng| (0.5 + rng.f64()) * 2f64.powi(if rng.u32(..share) == 0 { tiny } else { 0 }));
        let (bare, rng) = (live_bytes() - before, &mut Rng::with_seed(2));
        for _ in 0..1000 {
            // The higher the limit, the longer the window must be to find no room.
            let limit = 30.0 * rng.f64();
            tree.first_fit(
                rng.i64(0..END / 8)..END,
                1.5f64.powf(limit + 6.0) as u64,
                limit,
            );
        }
        let growth = (live_bytes() - before) as f64 / bare as f64;
        assert!(
            (1.05..=1.5).contains(&growth),
            "2^{tiny} in 1 of {share}: {growth}"
        );
    }
}

#[test]
fn an_edit_does_not_copy_what_searches_left() {
    let _turn = take_turn();
    let tree = plan(|rng| [(); 3].map(|()| rng.i32(1..100)));
    let copied = || {
        let (rng, mut most) = (&mut Rng::with_seed(2), 0);
        for _ in 0..200 {
            let (mut draft, start) = (tree.clone(), rng.i64(0..END - 9000));
            let before = ALLOCATOR.stats().bytes_allocated;
            match rng.bool() {
                true => drop(draft.remove(tree.next_after(start).unwrap().handle())),
                false => drop(draft.insert_weighted(start..start + rng.i64(1..END), [7; 3], 0)),
            }
            most = most.max(ALLOCATOR.stats().bytes_allocated - before);
        }
        most
    };
    let (before, bare, rng) = (copied(), live_bytes(), &mut Rng::with_seed(3));
    for _ in 0..3000 {
        tree.first_fit(
            0..END,
            rng.u64(2000..20_000),
            [(); 3].map(|()| rng.i64(100..700)),
        );
    }
    assert!(live_bytes() - bare > 10 * before as isize);
    assert!(
        copied() <= 2 * before,
        "{} bytes, and {before} before",
        copied()
    );
}
