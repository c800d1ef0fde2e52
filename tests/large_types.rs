//! The largest keys, payloads and weights, on a thread with the default stack.
//!
//! `cargo test` runs these without optimization, where frames are largest, and `.ci/run` also with it.

use std::thread;

use zipseg::{Key, Tree, Weight};

/// Enough for two levels of blocks.
const INTERVALS: u16 = 1_200;

fn exercise<K: Key, V: Clone + Send + Sync + 'static, W: Weight>(
    key: fn(u16) -> K,
    value: fn() -> V,
    weight: fn() -> W,
) {
    let insert = move |tree: &mut Tree<K, V, W>, i| {
        tree.insert_weighted(key(i)..key(i + 3), weight(), value())
            .unwrap()
    };
    let build =
        move || Tree::from_weighted((0..99).map(|i| (key(i)..key(i + 3), weight(), value())));
    let life = move || {
        let mut tree = Tree::with_seed(1);
        let mut handles = Vec::from_iter((0..INTERVALS).map(|i| insert(&mut tree, i)));
        let (mut writer, reader) = zipseg::shared(tree);
        let mut tx = writer.begin();
        handles[0] = tx.move_to(handles[0], key(500)..key(900)).unwrap();
        tx.set_weight(handles[9], weight()).unwrap();
        assert!(tx.get_mut(handles[700]).is_some());
        assert_eq!(tx.cut_out(key(1000)..key(1001)), 3);
        tx.commit();

        let mut tree = reader.snapshot().tree().clone();
        ask(&tree, key);
        assert!(
            handles[..900]
                .iter()
                .all(|&handle| tree.remove(handle).is_some())
        );
        assert_eq!(tree.remove_before(key(1150)), 249);
        assert_eq!(tree.into_items().count(), 52);
        assert_eq!(build().unwrap().len(), 99);
    };
    thread::Builder::new()
        .stack_size(2 << 20)
        .spawn(life)
        .unwrap()
        .join()
        .unwrap();
}

fn ask<K: Key, V, W: Weight>(tree: &Tree<K, V, W>, key: fn(u16) -> K) {
    let range = || key(100)..key(400);
    assert!(tree.max_sum_in(range()) == Some(tree.sum_at(key(200))));
    assert!(tree.sum_overlapping(key(200)..key(201)) == tree.sum_at(key(200)));
    assert!(tree.sum_overlapping(..) > tree.max_sum());
    assert_eq!(
        (
            tree.profile(range()).count(),
            tree.pieces(range()).rev().count()
        ),
        (1, 300)
    );
    assert_eq!(
        (tree.stab(key(200)).count(), tree.within(range()).count()),
        (3, 298)
    );
    assert_eq!(tree.validate(), Ok(()));
}

#[test]
fn payloads_of_64_kib() {
    exercise(|i| i, || [7_u8; 64 << 10], || ());
}

#[test]
fn weights_of_512_floats() {
    exercise(|i| i, || (), || [0.5_f64; 512]);
    let mut tree = Tree::new();
    tree.insert_weighted(0..1_u16, [0.5_f64; 512], ()).unwrap();
    assert_eq!(tree.sum_at(0), [0.5; 512]);
}

#[test]
fn keys_of_1_kib() {
    exercise(|i| [i; 512], || (), || ());
}
