//! A handle finds its interval in every version that holds it, and never finds another one.

use std::collections::HashSet;

use zipseg::{ErrorKind, Handle, Tree};

type Plain = Tree<i64, u32>;

fn assert_unknown(tree: &mut Plain, handle: Handle<i64>) {
    let len = tree.len();
    assert!(tree.get(handle).is_none());
    assert_eq!(tree.remove(handle), None);
    assert_eq!(
        tree.move_to(handle, 1..2).unwrap_err().kind(),
        ErrorKind::NotFound
    );
    assert_eq!(tree.len(), len);
}

#[test]
fn twins_with_one_seed_share_no_handles() {
    let [mut a, mut b] = [Plain::with_seed(1), Plain::with_seed(1)];
    let (in_a, in_b) = (a.insert(1..5, 0).unwrap(), b.insert(1..5, 0).unwrap());
    assert_ne!(in_a, in_b);
    assert_unknown(&mut a, in_b);
    assert_unknown(&mut b, in_a);
    assert_eq!(a.changes_since(&b).count(), 2);
}

#[test]
fn bulk_builds_share_no_handles() {
    let build = || Plain::from_intervals((0..500).map(|id| (1..5, id))).unwrap();
    let (a, mut b) = (build(), build());
    a.iter()
        .for_each(|entry| assert_unknown(&mut b, entry.handle()));
}

#[test]
fn sibling_clones_share_only_the_handles_of_their_parent() {
    let mut parent = Plain::new();
    let inherited = parent.insert(1..5, 0).unwrap();
    let [mut a, mut b] = [parent.clone(), parent.clone()];
    let (in_a, in_b) = (a.insert(1..5, 1).unwrap(), b.insert(1..5, 1).unwrap());
    assert_unknown(&mut a, in_b);
    assert_unknown(&mut b, in_a);
    assert_unknown(&mut parent, in_a);
    for mut tree in [a, b, parent] {
        assert_eq!(tree.remove(inherited), Some(0));
    }
}

#[test]
fn clearing_does_not_bring_handles_back() {
    let mut tree = Plain::with_seed(1);
    let before = tree.insert(1..5, 0).unwrap();
    tree.clear();
    tree.insert(1..5, 0).unwrap();
    assert_unknown(&mut tree, before);
}

#[test]
fn a_move_to_the_same_place_still_makes_the_handle_stale() {
    let mut tree = Plain::new();
    let before = tree.insert(1..5, 7).unwrap();
    let old = tree.clone();
    let after = tree.move_to(before, 1..5).unwrap();
    assert_unknown(&mut tree, before);
    assert_eq!(tree.get(after).map(|entry| *entry.value()), Some(7));
    assert!(old.get(before).is_some() && old.get(after).is_none());
}

#[test]
fn handles_from_many_threads_differ() {
    let fill = || {
        let mut tree = Plain::with_seed(1);
        Vec::from_iter((0..3_000).map(|id| tree.insert(1..5, id).unwrap()))
    };
    let threads = [(); 4].map(|()| std::thread::spawn(fill));
    let handles: HashSet<_> = threads
        .into_iter()
        .flat_map(|thread| thread.join().unwrap())
        .collect();
    assert_eq!(handles.len(), 12_000);
}

#[test]
fn equal_lower_ends_keep_their_order_across_threads() {
    let mut tree = Plain::new();
    for id in (0..20).step_by(2) {
        tree.insert(1..9, id).unwrap();
        std::thread::scope(|scope| scope.spawn(|| tree.insert(1..5, id + 1)).join().unwrap())
            .unwrap();
    }
    assert!(tree.iter().map(|entry| *entry.value()).eq(0..20));
}
