//! Tests that look inside the tree. Its nodes are tiny here.

use std::cell::Cell;

use fastrand::Rng;
use triomphe::Arc;

use super::block::{Block, Children, NodeMut};
use super::rank::Rank;
use super::{Handle, Tree};
use crate::vocabulary::{Cut, ErrorKind, MAX_LEN};

type Weighted = Tree<i64, (), i32>;

thread_local! {
    static SPINE_STEPS: Cell<usize> = const { Cell::new(0) };
    static SPINES: Cell<usize> = const { Cell::new(0) };
}

/// Counts a block that an unzip cuts or a zip joins. The last step of a spine is at the runs.
pub(super) fn count_spine_step(is_last: bool) {
    SPINE_STEPS.set(SPINE_STEPS.get() + 1);
    SPINES.set(SPINES.get() + usize::from(is_last));
}

fn mean_spine(edits: impl FnOnce()) -> f64 {
    SPINE_STEPS.set(0);
    SPINES.set(0);
    edits();
    assert!(SPINES.get() > 500, "only {} spines", SPINES.get());
    SPINE_STEPS.get() as f64 / SPINES.get() as f64
}

fn short_range(rng: &mut Rng, len: usize) -> std::ops::Range<i64> {
    let start = rng.i64(0..100 * len as i64);
    start..start + rng.i64(1..1600)
}

fn random_tree(len: usize, rng: &mut Rng) -> (Weighted, Vec<Handle<i64>>) {
    let items: Vec<_> = (0..len)
        .map(|_| (short_range(rng, len), rng.i32(1..9), ()))
        .collect();
    let tree = Tree::from_weighted_with_seed(rng.u64(..), items).unwrap();
    let mut handles: Vec<_> = tree.iter().map(|entry| entry.handle()).collect();
    rng.shuffle(&mut handles);
    (tree, handles)
}

/// The nodes that no other version shares.
fn own_nodes(block: &Arc<Block<i64, (), i32>>) -> usize {
    match &block.children {
        _ if !block.is_unique() => 0,
        Children::Runs(runs) => 1 + runs.iter().filter(|run| run.is_unique()).count(),
        Children::Blocks(blocks) => 1 + blocks.iter().map(own_nodes).sum::<usize>(),
    }
}

#[test]
fn copies_grow_with_the_logarithm_and_spines_do_not_grow() {
    let mut rng = Rng::with_seed(2);
    let mut spines = Vec::new();
    for len in [1_000, 30_000, 1_000_000] {
        let (tree, handles) = random_tree(len, &mut rng);
        let mut copies = Vec::new();
        let mut edit_clones = |edit: &mut dyn FnMut(&mut Weighted, usize)| {
            for round in 0..3000 {
                let mut clone = tree.clone();
                assert_eq!(own_nodes(clone.root.as_ref().unwrap()), 0);
                clone.ranks = super::Ranks::with_seed(round as u64);
                edit(&mut clone, round % len);
                copies.push(own_nodes(clone.root.as_ref().unwrap()));
            }
        };
        edit_clones(&mut |clone, _| drop(clone.insert_weighted(short_range(&mut rng, len), 1, ())));
        edit_clones(&mut |clone, i| clone.remove(handles[i]).unwrap());
        let log = (len as f64).log2();
        let mean = copies.iter().sum::<usize>() as f64 / copies.len() as f64;
        let most = *copies.iter().max().unwrap() as f64;
        assert!(
            mean > 2.0 && mean < 1.5 * log && most < 5.0 * log,
            "{len}: mean {mean}, most {most}"
        );

        // Small trees take several rounds, so that each mean is of about as many spines.
        let (mut unzipped, mut zipped, rounds) = (0.0, 0.0, (30_000 / len).max(1));
        for _ in 0..rounds {
            let mut clone = tree.clone();
            clone.ranks = super::Ranks::with_seed(rng.u64(..));
            let mut added = Vec::new();
            unzipped += mean_spine(|| {
                let ranges = (0..len.clamp(2000, 30_000)).map(|_| short_range(&mut rng, len));
                added.extend(ranges.map(|range| clone.insert_weighted(range, 1, ()).unwrap()));
            });
            // Oldest first within a stretch of keys, so that runs empty and must merge.
            let doomed: Vec<_> = clone
                .iter()
                .take(added.len())
                .map(|entry| entry.handle())
                .collect();
            zipped += mean_spine(|| {
                doomed
                    .into_iter()
                    .for_each(|handle| clone.remove(handle).unwrap())
            });
        }
        spines.push([unzipped / rounds as f64, zipped / rounds as f64]);
    }
    for (small, large) in spines[0].into_iter().zip(spines[2]) {
        assert!(
            small > 1.0 && large < 1.15 * small && large < 2.5,
            "{spines:?}"
        );
    }
}

#[test]
fn a_shrinking_tree_gives_its_nodes_back() {
    let (mut tree, handles) = random_tree(20_000, &mut Rng::with_seed(3));
    handles[100..]
        .iter()
        .for_each(|&handle| tree.remove(handle).unwrap());
    tree.validate().unwrap();
    let nodes = own_nodes(tree.root.as_ref().unwrap());
    assert!(nodes < 400, "{nodes} nodes for 100 intervals");
}

#[test]
fn a_full_tree_refuses_inserts_but_moves() {
    let mut tree = Tree::with_seed(4);
    let handle = tree.insert(0..1, ()).unwrap();
    tree.len = MAX_LEN;
    assert_eq!(tree.insert(0..1, ()).unwrap_err().kind(), ErrorKind::Full);
    assert!(tree.move_to(handle, 5..6).is_ok());
    let too_many = Tree::from_intervals(std::iter::repeat_n((0..1, ()), MAX_LEN + 1));
    assert_eq!(too_many.unwrap_err().kind(), ErrorKind::Full);
}

#[test]
fn validate_names_each_broken_invariant() {
    type Damage = fn(&mut Block<i64, (), i32>);
    fn in_a_run(block: &mut Block<i64, (), i32>, damage: fn(&mut super::Run<i64, (), i32>)) {
        match block.own_child(block.len() / 2) {
            NodeMut::Run(run) => damage(run),
            NodeMut::Block(child) => in_a_run(child, damage),
        }
    }
    let cases: [(&str, Damage); 7] = [
        ("search order", |root| {
            in_a_run(root, |run| {
                run.lowers.borders.cuts.set(
                    0,
                    run.span
                        .from
                        .key()
                        .map(|key| Cut::Before(key - 900))
                        .unwrap(),
                )
            })
        }),
        ("heap order", |root| root.ranks.fill(Rank::BOTTOM)),
        ("weak segment tree property", |root| {
            root.annotations[1].sum += 1
        }),
        ("weak segment tree property", |root| {
            root.annotations[1].uppers += 1
        }),
        ("summary: the reach", |root| root.reach.set(0, Cut::End)),
        ("summary: the extremes", |root| {
            root.extremes[0].as_mut().unwrap().highest += 1
        }),
        ("pairing", |root| {
            in_a_run(root, |run| run.uppers.weights[0] += 1)
        }),
    ];
    let (tree, _) = random_tree(500, &mut Rng::with_seed(5));
    for (name, damage) in cases {
        let mut broken = tree.clone();
        damage(super::copy::own(broken.root.as_mut().unwrap()));
        let message = broken.validate().unwrap_err();
        assert!(message.starts_with(name), "{message}");
    }
    tree.validate().unwrap();
}

#[test]
fn important_types_stay_small() {
    assert_eq!(size_of::<Weighted>(), 32);
    assert_eq!(size_of::<crate::Entry<'_, i64, u32, i32>>(), 16);
    assert!(size_of::<super::Run<i64, u32, i32>>() <= 1856);
    assert!(size_of::<Block<i64, u32, i32>>() <= 2560);
}
