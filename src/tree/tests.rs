//! Tests that look inside the tree. Its nodes are tiny here.

use fastrand::Rng;

use super::border::{Border, Side};
use super::edit::spine_steps::mean_spine;
use super::node::{Block, Child, Node, NodeMut, RunMut};
use super::rank::{Rank, Ranks};
use super::{Detect, Handle, Tree};
use crate::vocabulary::{Cut, ErrorKind, Interval, MAX_LEN};

type Weighted = Tree<i64, (), i32>;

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
fn own_nodes(tree: &Weighted) -> usize {
    fn below(node: Node<'_, i64, (), i32>) -> usize {
        let Node::Block(block) = node else { return 1 };
        let own = (0..block.len()).filter(|&edge| !block.shares_child(edge));
        1 + own.map(|edge| below(block.child(edge))).sum::<usize>()
    }
    let root = tree.root.as_ref().filter(|root| !root.is_shared());
    root.map_or(0, |root| below(root.view()))
}

#[test]
fn copies_grow_with_the_logarithm_and_spines_do_not_grow() {
    let mut rng = Rng::with_seed(2);
    let mut spines = Vec::new();
    let most = if cfg!(debug_assertions) {
        100_000
    } else {
        1_000_000
    };
    for len in [1_000, 30_000, most] {
        let (tree, handles) = random_tree(len, &mut rng);
        let mut copies = Vec::new();
        let mut edit_clones = |edit: &mut dyn FnMut(&mut Weighted, usize)| {
            for round in 0..if cfg!(debug_assertions) { 600 } else { 3000 } {
                let mut clone = tree.clone();
                assert_eq!(own_nodes(&clone), 0);
                clone.ranks = Ranks::with_seed(round as u64);
                edit(&mut clone, round % len);
                copies.push(own_nodes(&clone));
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
            clone.ranks = Ranks::with_seed(rng.u64(..));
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
    let nodes = own_nodes(&tree);
    assert!(nodes < 400, "{nodes} nodes for 100 intervals");
}

#[test]
fn runs_that_hold_only_upper_borders_merge_too() {
    let mut tree = Tree::<i64, (), i32>::with_seed(3);
    let insert = |i| tree.insert_weighted(i..100_000 + i, 1, ()).unwrap();
    let mut handles: Vec<_> = (0..5_000).map(insert).collect();
    Rng::with_seed(3).shuffle(&mut handles);
    handles[50..]
        .iter()
        .for_each(|&handle| tree.remove(handle).unwrap());
    let nodes = own_nodes(&tree);
    assert!(nodes < 400, "{nodes} nodes for 50 intervals");
}

#[test]
fn a_full_tree_refuses_inserts_but_moves() {
    let mut tree = Tree::<i64, u32>::with_seed(4);
    let handle = tree.insert(0..1, 0).unwrap();
    tree.len = MAX_LEN as u32;
    assert_eq!(tree.insert(0..1, 0).unwrap_err().kind(), ErrorKind::Full);
    assert!(tree.move_to(handle, 5..6).is_ok());
    let too_many = Tree::<i64, u32>::from_intervals(std::iter::repeat_n((0..1, 0), MAX_LEN + 1));
    assert_eq!(too_many.unwrap_err().kind(), ErrorKind::Full);
}

/// A move can split a run too. Equal ranks would still pack into a balanced tree, so the depth alone
/// does not show that each was drawn afresh.
#[test]
fn moves_alone_keep_the_depth_logarithmic() {
    fn depth(node: Node<'_, i64, (), i32>) -> usize {
        let Node::Block(block) = node else { return 0 };
        let ranks: Vec<Rank> = block.ranks().collect();
        let above = |edge: usize| records(ranks[..edge].iter().rev()) + records(&ranks[edge..]);
        let depths = (0..block.len()).map(|edge| above(edge) + depth(block.child(edge)));
        depths.max().unwrap()
    }
    fn all_ranks(node: Node<'_, i64, (), i32>) -> Vec<Rank> {
        let Node::Block(block) = node else {
            return Vec::new();
        };
        let below = (0..block.len()).flat_map(|edge| all_ranks(block.child(edge)));
        block.ranks().chain(below).collect()
    }
    /// The separators on one side of an edge that are its ancestors.
    fn records<'a>(ranks: impl IntoIterator<Item = &'a Rank>) -> usize {
        let mut highest = Rank::BOTTOM;
        let is_record = |&&rank: &&Rank| {
            highest = highest.max(rank);
            highest == rank
        };
        ranks.into_iter().filter(is_record).count()
    }

    type Placement = fn(i64) -> std::ops::Range<i64>;
    // Both sides at once, then lower borders alone, and then upper ones.
    let placements: [Placement; 3] = [|i| i..i + 3, |i| i..i64::MAX, |i| -1 - i % 2..i];
    for place in placements {
        let (mut tree, handles) = random_tree(8_000, &mut Rng::with_seed(6));
        for (handle, i) in handles.into_iter().zip(1_000_000..) {
            tree.move_to(handle, place(i)).unwrap();
        }
        tree.validate().unwrap();
        let root = tree.root().unwrap();
        let (height, depth) = (root.height(), depth(root));
        assert!(height < 30 && depth < 50, "{height} blocks, {depth} nodes");
        let mut ranks = all_ranks(root);
        ranks.sort_unstable();
        let commonest = ranks.chunk_by(Rank::eq).map(<[Rank]>::len).max();
        assert!(commonest < Some(20), "{commonest:?} equal ranks");
    }
}

#[test]
fn validate_names_each_broken_invariant() {
    type Damage = fn(&mut Block<i64, (), i32>);
    /// Replaces the last upper border of the last run.
    fn in_a_run(block: &mut Block<i64, (), i32>, damage: fn(&mut Border<i64, i32>)) {
        let mut run: RunMut<'_, i64, (), i32> = match block.child_mut(block.len() - 1) {
            NodeMut::Run(run) => run,
            NodeMut::Block(child) => return in_a_run(child, damage),
        };
        let slot = run.view().len(Side::Upper) - 1;
        let mut border = run.view().border(Side::Upper, slot);
        run.remove_upper(Detect, slot);
        damage(&mut border);
        run.insert_upper(Detect, &border);
    }
    let cases: [(&str, Damage); 7] = [
        ("search order", |root| {
            in_a_run(root, |border| border.cut = Cut::Before(0))
        }),
        ("heap order", |root| {
            let mut branch = root.remove(0);
            branch.separator.rank = Rank::BOTTOM;
            root.insert(0, branch);
        }),
        ("weak segment tree property", |root| {
            root.annotations_mut().add_cover(1..2, 0, &1)
        }),
        ("weak segment tree property", |root| {
            root.annotations_mut().add_lowers(1..2, 1)
        }),
        ("summary: the reach", |root| {
            root.reach_mut().include(0, &Cut::End)
        }),
        ("summary: the extremes", |root| {
            // Under this span the first child seems to hold no key.
            let from = root.separator(0).cut;
            root.extremes(Interval { from, to: Cut::End });
        }),
        ("pairing", |root| {
            in_a_run(root, |border| border.weight += 1)
        }),
    ];
    for (name, damage) in cases {
        let (mut tree, _) = random_tree(500, &mut Rng::with_seed(5));
        tree.validate().unwrap();
        damage(
            tree.root
                .as_mut()
                .map(Child::unshared)
                .unwrap()
                .into_block(),
        );
        let message = tree.validate().unwrap_err();
        assert!(message.starts_with(name), "{message}");
    }
}

fn is_settled(tree: &Weighted) -> bool {
    let Some(Node::Block(root)) = tree.root() else {
        panic!("the tree is too small")
    };
    (0..root.len()).all(|edge| root.known_extremes(edge).is_some())
}

#[test]
fn a_commit_settles_extremes_after_many_edits_or_for_a_while_after_a_reader_asked() {
    let rng = &mut Rng::with_seed(7);
    let (mut writer, reader) = crate::shared(random_tree(500, rng).0);
    let mut settles = |edits: usize| {
        let mut tx = writer.begin();
        let mut handle = tx.first().unwrap().handle();
        (0..edits).for_each(|_| handle = tx.move_to(handle, short_range(rng, 500)).unwrap());
        tx.commit();
        reader.read(|tree| is_settled(tree))
    };
    assert_eq!(
        [0, 1, 1_000, 5_000, 1].map(&mut settles),
        [true, false, false, true, false]
    );
    reader.read(|tree| tree.max_sum());
    let eager = (0..20_000).take_while(|_| settles(1)).count();
    assert!((10_000..20_000).contains(&eager), "{eager} commits settled");
}

#[test]
fn important_types_stay_small() {
    assert_eq!(size_of::<Weighted>(), 40);
    assert_eq!(size_of::<crate::Entry<'_, i64, u32, i32>>(), 32);
    assert!(size_of::<Block<i64, u32, i32>>() <= 1488);
}
