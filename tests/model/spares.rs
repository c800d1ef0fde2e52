//! The nodes that a writer keeps to copy paths into.

use std::sync::Arc;

use fastrand::Rng;
use zipseg::Tree;

/// In a level of many blocks, a spare one is no block's twin, and may wait for long.
#[test]
fn a_spare_block_keeps_no_payload_in_a_wide_level() {
    let (token, rng) = (Arc::new(()), &mut Rng::with_seed(1));
    let items = (0..400_000).map(|start| (start..start + 2, (), Arc::clone(&token)));
    let (mut writer, _) =
        zipseg::shared(Tree::<i64, _>::from_weighted_with_seed(1, items).unwrap());
    for round in 0..300 {
        let mut tx = writer.begin();
        for _ in 0..[6, 1, 1, 1][round % 4] {
            let near = 50_000 * rng.i64(1..7) + rng.i64(0..300);
            let handle = tx.next_after(near).unwrap().handle();
            tx.remove(handle).unwrap();
        }
        let len = tx.len();
        tx.commit();
        assert_eq!(Arc::strong_count(&token) - 1, len, "round {round}");
    }
}
