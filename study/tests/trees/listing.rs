//! The union-copy structure, alone and as the annotations of each tree.

use std::collections::BTreeSet;

use zipseg_study::rank::{Hashing, RandomStore};
use zipseg_study::*;

use crate::script::{Edit, play};

fn sorted(list: impl FnOnce(&mut dyn FnMut(u32))) -> Vec<u32> {
    let mut items = Vec::new();
    list(&mut |item| items.push(item));
    items.sort_unstable();
    items
}

fn check_listing<B: Balance>() {
    for seed in 0..6 {
        let mut tree = DynamicTree::<f64, UnionCopy, B>::with_capacity(0, seed);
        let mut library = zipseg::Tree::<f64, u32>::with_seed(seed);
        let mut handles = Vec::new();
        play(seed, |edit, model, points| {
            match edit {
                Edit::Insert(range, _) => {
                    let ours = tree.insert(range, ()).unwrap();
                    handles.push((ours, library.insert(range, ours.item()).unwrap()));
                }
                Edit::Remove(at) => {
                    let (ours, theirs) = handles.swap_remove(at);
                    assert!(tree.remove(ours) && library.remove(theirs).is_some());
                }
                Edit::Move(at, range) => {
                    let (ours, theirs) = &mut handles[at];
                    *ours = tree.move_to(*ours, range).unwrap();
                    *theirs = library.move_to(*theirs, range).unwrap();
                }
            }
            for &point in points {
                let listed = sorted(|report| tree.stab(point, report));
                let covering = model.covering(point).map(|at| handles[at].0.item());
                assert_eq!(listed, sorted(|report| covering.for_each(report)));
                let entries = library.stab(point).map(|entry| *entry.value());
                assert_eq!(listed, sorted(|report| entries.for_each(report)));
            }
        });
        // The edge into the root may still own an emptied set.
        assert!(tree.sets().records() <= 1, "the empty tree leaks");
    }
}

#[test]
fn every_base_lists() {
    check_listing::<Zipping<RandomStore>>();
    check_listing::<Zipping<Hashing>>();
    check_listing::<RedBlack>();
    check_listing::<zipseg_study::SwappingRedBlack>();
    check_listing::<WeightBalanced<6, 4>>();
    check_listing::<WeightBalanced<4, 3>>();
}

#[test]
fn the_static_tree_lists() {
    play(1, |_, model, points| {
        let intervals = model.0.iter().map(|&(range, _)| (range, ()));
        let tree = StaticTree::<f64, UnionCopy>::new(intervals).unwrap();
        for &point in points {
            let expected: Vec<_> = model.covering(point).map(|at| at as u32).collect();
            assert_eq!(sorted(|report| tree.stab(point, report)), expected);
        }
    });
}

#[test]
fn the_six_operations_match_plain_sets() {
    for seed in 0..30 {
        let mut rng = fastrand::Rng::with_seed(seed);
        let mut structure = UnionCopy::default();
        let mut sets = vec![(Set::default(), BTreeSet::new())];
        let mut items = Vec::new();
        for step in 0..1000 {
            let [a, b] = [(); 2].map(|()| rng.usize(..sets.len()));
            let disjoint = a != b && sets[a].1.is_disjoint(&sets[b].1);
            match rng.u32(..16) {
                0 => sets.push((Set::default(), BTreeSet::new())),
                1 | 2 => {
                    items.push(step);
                    sets.push((structure.create_item(step, ()), BTreeSet::from([step])));
                }
                3 => sets.push((structure.copy_set(sets[a].0), sets[a].1.clone())),
                4..8 if disjoint => {
                    let union = structure.union_sets(sets[a].0, sets[b].0);
                    sets.push((union, &sets[a].1 | &sets[b].1));
                }
                8..12 if disjoint => {
                    let (source, members) = sets[b].clone();
                    structure.absorb(&mut sets[a].0, source);
                    sets[a].1.extend(members);
                    sets.swap_remove(b);
                }
                12 if !items.is_empty() => {
                    let item = items.swap_remove(rng.usize(..items.len()));
                    structure.delete_item(item, ());
                    for (_, members) in &mut sets {
                        members.remove(&item);
                    }
                }
                13.. if sets.len() > 20 => structure.delete_set(sets.swap_remove(a).0),
                _ => {}
            }
            for (set, members) in &sets {
                let listed = sorted(|mut report| structure.for_each(*set, &mut report));
                assert!(listed.iter().eq(members), "seed {seed}, step {step}");
            }
        }
        for (set, _) in sets {
            structure.delete_set(set);
        }
        assert_eq!(structure.records(), items.len(), "only the items are left");
    }
}

#[test]
fn nested_sets_share_their_items_and_need_no_deep_stack() {
    const ITEMS: u32 = 200_000;
    let mut structure = UnionCopy::default();
    let mut prefixes = vec![Set::default()];
    for item in 0..ITEMS {
        let single = structure.create_item(item, ());
        prefixes.push(structure.union_sets(prefixes[item as usize], single));
        structure.delete_set(single);
    }
    assert!(structure.records() <= 6 * ITEMS as usize);
    let all = prefixes.pop().unwrap();
    let list = |structure: &UnionCopy| sorted(|mut report| structure.for_each(all, &mut report));
    assert!(list(&structure).into_iter().eq(0..ITEMS));
    for prefix in prefixes {
        structure.delete_set(prefix);
    }
    assert!(list(&structure).into_iter().eq(0..ITEMS));
    structure.delete_set(all);
    assert_eq!(structure.records(), ITEMS as usize);
}
