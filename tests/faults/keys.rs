//! A panic at each call of an owned key's `Clone` and `Drop`, in each edit of a plain `Tree`.

use std::cell::Cell;
use std::ops::Range;

use zipseg::{AnyKey, Handle, Tree, form};

use crate::bomb::{Fuse, Fuses};
use crate::panics;

thread_local! {
    static FUSES: Fuses = Fuses::default();
    static ALIVE: Cell<usize> = const { Cell::new(0) };
}

#[derive(Debug, PartialEq, Eq, PartialOrd, Ord)]
struct Mine(u32);

fn mine(number: u32) -> Mine {
    ALIVE.set(ALIVE.get() + 1);
    Mine(number)
}

impl Clone for Mine {
    fn clone(&self) -> Self {
        FUSES.with(|fuses| fuses.clone.burn());
        mine(self.0)
    }
}

impl Drop for Mine {
    fn drop(&mut self) {
        ALIVE.set(ALIVE.get() - 1);
        FUSES.with(|fuses| fuses.drop.burn());
    }
}

impl AnyKey for Mine {
    type Form = form::Ordered;
}

type Mines = Tree<Mine, u32, i32>;

fn range(id: u32) -> Range<Mine> {
    mine(10 * id)..mine(10 * id + 25 + id % 3 * 400)
}

fn handle(tree: &Mines, id: u32) -> Handle<Mine> {
    tree.iter()
        .find(|entry| *entry.value() == id)
        .unwrap()
        .handle()
}

/// Repeats `edit` on a fresh tree with each length of both fuses. It must keep the ids that `stays` names.
fn sweep(len: u32, stays: fn(u32) -> bool, edit: fn(&mut Mines)) {
    let attempt = |pick: fn(&Fuses) -> &Fuse, calls: usize| {
        let items = (0..len).map(|id| (range(id), 1, id));
        let mut tree = Mines::from_weighted_with_seed(1, items).unwrap();
        // This leaves keys in the summaries.
        assert_eq!(tree.sum_overlapping(..), len.into());
        assert_eq!(tree.heaviest_overlapping(..).is_some(), len > 0);
        FUSES.with(|fuses| pick(fuses).light(calls));
        let blew_up = panics(|| edit(&mut tree));
        FUSES.with(|fuses| pick(fuses).put_out());

        assert_eq!(tree.validate(), Ok(()), "after {calls} calls");
        let left = Vec::from_iter(tree.iter().map(|entry| *entry.value()));
        assert_eq!((0..len).find(|id| stays(*id) && !left.contains(id)), None);

        drop(tree);
        assert_eq!(ALIVE.get(), 0, "keys leaked after {calls} calls");
        blew_up
    };
    let picks: [fn(&Fuses) -> &Fuse; 2] = [|fuses| &fuses.clone, |fuses| &fuses.drop];
    let blasts = picks.map(|pick| (0..).take_while(|&calls| attempt(pick, calls)).count());
    assert!(blasts[1] >= 10, "too few calls were tried");
}

#[test]
fn inserts_that_split_runs() {
    sweep(
        70,
        |_| true,
        |tree| (0..6).for_each(|i| drop(tree.insert_weighted(range(20 + i), 2, 99))),
    );
}

#[test]
fn removals_that_merge_runs() {
    sweep(
        70,
        |id| !(25..55).contains(&id),
        |tree| (25..55).for_each(|id| _ = tree.remove(handle(tree, id))),
    );
    sweep(
        70,
        |id| !(25..55).contains(&id),
        |tree| {
            for id in 25..55 {
                let Range { start, end } = range(id);
                tree.remove_where(&start..&end, |_| true);
            }
        },
    );
}

#[test]
fn moves_and_new_weights() {
    sweep(
        70,
        |_| true,
        |tree| {
            for id in (0..70).step_by(8) {
                tree.move_to(handle(tree, id), range(70 - id)).unwrap();
                tree.set_weight(handle(tree, id + 1), -3).unwrap();
            }
        },
    );
}

#[test]
fn bulk_edits() {
    sweep(
        20,
        |id| id % 3 != 0,
        |tree| _ = tree.remove_before(&mine(300)),
    );
    sweep(
        45,
        |id| id % 10 == 0,
        |tree| tree.retain(|it| it.value() % 10 == 0),
    );
    sweep(
        45,
        |_| true,
        |tree| _ = tree.cut_out(&mine(105)..&mine(110)),
    );
}
