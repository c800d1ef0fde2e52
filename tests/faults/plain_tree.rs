//! A panic at each call of the payload's `Clone` and `Drop`, in each edit of a plain `Tree`. No
//! rollback hides a loss here.

use std::collections::BTreeSet;
use std::ops::Range;
use std::rc::Rc;

use zipseg::{Handle, Tree};

use crate::bomb::{Bomb, Fuse, Fuses};
use crate::panics;

type Bombs = Tree<u32, Bomb, i32>;

const INTERVALS: u32 = 200;

fn range(id: u32) -> Range<u32> {
    10 * id..10 * id + 25 + id % 3 * 400
}

fn handle(tree: &Bombs, id: u32) -> Handle<u32> {
    tree.iter()
        .find(|entry| entry.value().0 == id)
        .unwrap()
        .handle()
}

fn ids(tree: &Bombs) -> Vec<u32> {
    tree.validate().unwrap();
    let ids = Vec::from_iter(tree.overlapping(..).map(|entry| entry.value().0));
    assert_eq!(ids.len(), tree.len());
    ids
}

/// Repeats `edit` on a fresh tree with each length of both fuses. `edit` gets a payload that is
/// not in the tree, and must keep at least the ids that `stays` names.
fn sweep(stays: fn(u32) -> bool, edit: fn(&mut Bombs, &Bomb)) {
    let picks: [fn(&Fuses) -> &Fuse; 2] = [|fuses| &fuses.clone, |fuses| &fuses.drop];
    let attempt = |pick: fn(&Fuses) -> &Fuse, is_shared: bool, calls: usize| {
        let fuses = Rc::new(Fuses::default());
        let bomb = |id| Bomb(id, Rc::clone(&fuses));
        let items = (0..INTERVALS).map(|id| (range(id), 1, bomb(id)));
        let mut tree = Tree::from_weighted_with_seed(1, items).unwrap();
        let (other, spare) = (is_shared.then(|| tree.clone()), bomb(INTERVALS));

        pick(&fuses).light(calls);
        let blew_up = panics(|| edit(&mut tree, &spare));
        pick(&fuses).put_out();

        let left = BTreeSet::from_iter(ids(&tree));
        let lost = (0..INTERVALS).find(|&id| stays(id) && !left.contains(&id));
        assert_eq!(lost, None, "after {calls} calls");
        other.inspect(|other| assert_eq!(ids(other), Vec::from_iter(0..INTERVALS)));
        drop((tree, spare));
        assert_eq!(Rc::strong_count(&fuses), 1, "a payload leaked");
        blew_up
    };
    let mut blasts = 0;
    for pick in picks {
        for is_shared in [true, false] {
            blasts += (0..)
                .take_while(|&calls| attempt(pick, is_shared, calls))
                .count();
        }
    }
    assert!(blasts >= 10, "too few calls were tried");
}

#[test]
fn inserts_that_split_runs() {
    sweep(
        |_| true,
        |tree, spare| {
            (0..40).for_each(|i| _ = tree.insert_weighted(700 + i..1500, 2, spare.clone()))
        },
    );
}

#[test]
fn removals_that_merge_runs() {
    sweep(
        |id| !(30..100).contains(&id),
        |tree, _| (30..100).for_each(|id| drop(tree.remove(handle(tree, id)))),
    );
}

#[test]
fn moves_that_split_and_merge_runs() {
    sweep(
        |_| true,
        |tree, _| {
            (0..70).for_each(|id| _ = tree.move_to(handle(tree, id), 1200 + id..1900).unwrap())
        },
    );
}

/// An earlier edit would have made the run the tree's own, and then its split clones nothing.
#[test]
fn splits_and_merges_of_runs_that_are_still_shared() {
    sweep(
        |id| !(30..60).contains(&id),
        |tree, spare| {
            let mut versions = Vec::new();
            for id in 30..60 {
                versions.push(tree.clone());
                match id % 10 {
                    0 => _ = tree.insert_weighted(1500..1510, 2, spare.clone()),
                    _ => drop(tree.remove(handle(tree, id))),
                }
            }
            // Only the edits are under test, and one panic at a time.
            spare.1.drop.put_out();
        },
    );
}

#[test]
fn changes_in_place() {
    sweep(
        |_| true,
        |tree, _| {
            for id in (0..INTERVALS).step_by(25) {
                tree.set_weight(handle(tree, id), -5).unwrap();
                let value = tree.get_mut(handle(tree, id + 24)).unwrap();
                *value = value.clone();
            }
        },
    );
}

#[test]
fn clear() {
    sweep(|_| false, |tree, _| tree.clear());
}

#[test]
fn bulk_removals_of_few_and_of_most() {
    sweep(
        |id| id % 10 != 0,
        |tree, _| tree.retain(|entry| entry.value().0 % 10 != 0),
    );
    sweep(
        |id| id % 10 == 0,
        |tree, _| tree.retain(|entry| entry.value().0 % 10 == 0),
    );
    sweep(
        |id| id >= 150,
        |tree, _| _ = tree.remove_overlapping(..1500),
    );
    sweep(
        |id| range(id).end > 300,
        |tree, _| _ = tree.remove_before(300),
    );
}

#[test]
fn remove_before_among_equal_ends_with_other_weights() {
    for (weights, calls) in [([1, 2, 4], 0), ([4, 2, 1], 0), ([2, 4, 1], 1)] {
        let (mut tree, fuses) = (Bombs::new(), Rc::new(Fuses::default()));
        for (id, weight) in (0..).zip(weights) {
            tree.insert_weighted(id..5, weight, Bomb(id, Rc::clone(&fuses)))
                .unwrap();
        }
        fuses.drop.light(calls);
        assert!(panics(|| _ = tree.remove_before(5)));
        assert_eq!(ids(&tree).len(), 2 - calls);
        let left: i64 = tree.iter().map(|entry| i64::from(entry.weight())).sum();
        assert_eq!([tree.sum_at(4), tree.sum_at(5)], [left, 0]);
    }
}

#[test]
fn cut_out() {
    sweep(|_| true, |tree, _| _ = tree.cut_out(905..910));
}

#[test]
fn try_extend_by_few_and_by_many() {
    fn extend(tree: &mut Bombs, spare: &Bomb, count: u32) {
        tree.try_extend((0..count).map(|i| (range(i * 9), 1, spare.clone())))
            .unwrap();
    }
    sweep(|_| true, |tree, spare| extend(tree, spare, 10));
    sweep(|_| true, |tree, spare| extend(tree, spare, 120));
}

#[test]
fn into_items() {
    sweep(
        |_| false,
        |tree, _| std::mem::take(tree).into_items().for_each(drop),
    );
}
