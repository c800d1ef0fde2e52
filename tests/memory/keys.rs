//! What owned keys take, and when they are freed.

use fastrand::Rng;
use zipseg::Tree;

use crate::{ALLOCATOR, live_bytes, take_turn};

fn key(rng: &mut Rng) -> Vec<u8> {
    format!(
        "/registry/pods/team-{:06}/app-{:09x}",
        rng.u32(..500),
        rng.u32(..)
    )
    .into()
}

fn watchers(count: u64) -> Tree<Vec<u8>, u64> {
    let (mut tree, rng) = (Tree::with_seed(1), &mut Rng::with_seed(1));
    for id in 0..count {
        let key = key(rng);
        tree.insert(key.clone()..[key, vec![0]].concat(), id)
            .unwrap();
    }
    tree
}

#[test]
fn a_watcher_takes_at_most_230_bytes_and_gives_them_back() {
    let _turn = take_turn();
    let before = live_bytes();
    let mut tree = watchers(10_000);
    let each = |tree: &Tree<_, _>| (live_bytes() - before) / tree.len() as isize;
    assert!((150..=230).contains(&each(&tree)), "{}", each(&tree));

    let doomed = Vec::from_iter(
        tree.iter()
            .filter(|it| it.value() % 20 > 0)
            .map(|it| it.handle()),
    );
    doomed
        .into_iter()
        .for_each(|handle| _ = tree.remove(handle).unwrap());
    assert!(each(&tree) <= 400, "{}", each(&tree));
}

#[test]
fn questions_allocate_nothing_for_their_keys() {
    let _turn = take_turn();
    let tree = watchers(500);
    let key = tree.iter().nth(250).unwrap().handle().interval();
    let (asked, point) = (key.lend(), &b"/registry/pods/team-000250"[..]);
    let ask = || {
        let listed = tree
            .overlapping(asked)
            .chain(tree.find(asked))
            .chain(tree.stab(point))
            .chain(tree.heaviest_at(point));
        assert!(tree.covers(asked));
        let counted = tree.count_at(point) + tree.count_overlapping(point..=point);
        listed.filter(|hit| hit.interval() == asked).count() + counted
    };
    // The test harness allocates now and then.
    let allocations = (0..20).map(|_| {
        let before = ALLOCATOR.stats().allocations;
        assert_eq!(ask(), 2);
        ALLOCATOR.stats().allocations - before
    });
    assert_eq!(allocations.min(), Some(0));
}
