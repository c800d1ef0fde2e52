//! The trees with numeric annotations.

use std::ops::Bound::Excluded;

use zipseg_study::rank::{Hashing, HashingStore, Mixing, RandomStore};
use zipseg_study::*;

use crate::script::{Edit, play};

type SwappingRedBlackTree<K, W> = DynamicTree<K, Sums<W>, SwappingRedBlack>;

/// A tree and its handles, in the model's order.
struct Subject<T, H> {
    tree: T,
    handles: Vec<H>,
}

impl<T, H: Copy> Subject<T, H> {
    fn new<W: Weight>(seed: u64) -> Self
    where
        T: SegmentTree<f64, W, Handle = H>,
    {
        // No room is reserved, so the nodes move as the tree grows.
        let (tree, handles) = (T::with_capacity(0, seed), Vec::new());
        Self { tree, handles }
    }

    fn apply<W: Weight>(&mut self, edit: Edit, weigh: fn(i32) -> W)
    where
        T: SegmentTree<f64, W, Handle = H>,
    {
        let Self { tree, handles } = self;
        match edit {
            Edit::Insert(range, weight) => handles.push(tree.insert(range, weigh(weight)).unwrap()),
            Edit::Remove(at) => assert!(tree.remove(handles.swap_remove(at))),
            Edit::Move(at, range) => handles[at] = tree.move_to(handles[at], range).unwrap(),
        }
    }
}

fn check_integer_sums<T: SegmentTree<f64, i32>>() {
    for seed in 0..9 {
        let mut subject = Subject::<T, _>::new(seed);
        let mut library = Subject::<zipseg::Tree<f64, (), i32>, _>::new(seed);
        play(seed, |edit, model, points| {
            subject.apply(edit, |weight| weight);
            library.apply(edit, |weight| weight);
            subject.tree.validate().unwrap();
            for &point in points {
                let sum = subject.tree.sum_at(point);
                assert_eq!(sum, model.sum_at(point), "seed {seed}");
                assert_eq!(sum, library.tree.sum_at(point), "seed {seed}");
            }
        });
    }
}

fn check_real_sums<T: SegmentTree<f64, f64>>() {
    const UNIT: f64 = 1e-9;
    let mut subject = Subject::<T, _>::new(2);
    play(2, |edit, model, points| {
        subject.apply(edit, |weight| f64::from(weight) * UNIT);
        for &point in points {
            let error = subject.tree.sum_at(point) - model.sum_at(point) as f64 * UNIT;
            assert!(error.abs() < UNIT / 10.0, "off by {error}");
        }
    });
}

fn check_refusals<T: SegmentTree<f64, i32>>() {
    let mut tree = T::with_capacity(4, 0);
    let stale = tree.insert(0.0..9.0, 1).unwrap();
    assert!(tree.remove(stale));
    let moved = tree.insert(0.0..9.0, 2).unwrap();
    let live = tree.move_to(moved, 0.0..9.0).unwrap();
    for handle in [stale, moved] {
        assert!(!tree.remove(handle));
        assert_eq!(tree.move_to(handle, 1.0..2.0).err(), Some(Error::NotFound));
    }
    for range in [5.0..5.0, 6.0..5.0, f64::NAN..5.0, 5.0..f64::NAN] {
        assert_eq!(tree.insert(range.clone(), 4).err(), Some(Error::Empty));
        assert_eq!(tree.move_to(live, range).err(), Some(Error::Empty));
    }
    let open = (Excluded(5.0), Excluded(5.0));
    assert_eq!(tree.insert(open, 4).err(), Some(Error::Empty));
    assert_eq!(tree.insert(5.0.., 4).err(), Some(Error::Unbounded));
    assert_eq!((tree.sum_at(5.0), tree.sum_at(f64::NAN)), (2, 0));
    assert!(tree.remove(live));
}

macro_rules! suites {
    ($($name:ident: $tree:ident $(<$rank:ty>)?,)*) => {$(
        #[test]
        fn $name() {
            check_integer_sums::<$tree<f64, i32 $(, $rank)?>>();
            check_real_sums::<$tree<f64, f64 $(, $rank)?>>();
            check_refusals::<$tree<f64, i32 $(, $rank)?>>();
        }
    )*};
}

suites! {
    red_black: RedBlackTree,
    swapping_red_black: SwappingRedBlackTree,
    weight_balanced_3_2: WeightBalanced32,
    weight_balanced_2_three_halves: WeightBalanced2,
    zip_hashing: ZipTree<Hashing>,
    zip_hashing_store: ZipTree<HashingStore>,
    zip_random_store: ZipTree<RandomStore>,
    zip_mixing: ZipTree<Mixing>,
    persistent: PersistentZipTree,
}

#[test]
fn old_versions_keep_their_answers() {
    for seed in 0..3 {
        let mut subject = Subject::<PersistentZipTree<f64, i32>, _>::new(seed);
        let mut versions = Vec::new();
        play(seed, |edit, model, points| {
            subject.apply(edit, |weight| weight);
            let answers: Vec<_> = points.iter().map(|&at| (at, model.sum_at(at))).collect();
            versions.push((subject.tree.clone(), answers));
        });
        for (version, answers) in versions {
            version.validate().unwrap();
            for (point, sum) in answers {
                assert_eq!(version.sum_at(point), sum);
            }
        }
    }
}

#[test]
fn static_sums() {
    for seed in 0..3 {
        let mut library = Subject::<zipseg::Tree<f64, (), i32>, _>::new(seed);
        play(seed, |edit, model, points| {
            library.apply(edit, |weight| weight);
            let tree = StaticTree::<f64, Sums<i32>>::new(model.0.iter().copied()).unwrap();
            for &point in points {
                assert_eq!(tree.sum_at(point), model.sum_at(point));
                assert_eq!(tree.sum_at(point), library.tree.sum_at(point));
            }
        });
    }
}

/// The greatest mean depth under sorted, sliding and equal intervals, which ruin a plain tree.
fn worst_mean_depth<B: Balance>() -> f64 {
    let depths = [1, -1, 0].map(|step: i64| {
        let mut tree = DynamicTree::<i64, Sums<i32>, B>::with_capacity(4096, 1);
        let mut window = std::collections::VecDeque::new();
        for at in 0..12_000 {
            if window.len() == 4096 {
                assert!(tree.remove(window.pop_front().unwrap()));
            }
            window.push_back(tree.insert(at * step..at * step + 3, 1).unwrap());
        }
        tree.mean_depth()
    });
    depths.into_iter().fold(0.0, f64::max)
}

#[test]
fn ordered_edits_stay_balanced() {
    // A perfect tree of 8,192 nodes has a mean depth of 11.
    assert!(worst_mean_depth::<RedBlack>() < 13.0);
    assert!(worst_mean_depth::<WeightBalanced<6, 4>>() < 12.0);
    assert!(worst_mean_depth::<WeightBalanced<4, 3>>() < 11.5);
    assert!(worst_mean_depth::<Zipping<RandomStore>>() < 24.0);
    assert!(worst_mean_depth::<Zipping<Mixing>>() < 32.0);
}

#[test]
fn hashed_ranks_favour_neither_border() {
    let mut tree = ZipTree::<i64, i32, Hashing>::with_capacity(4096, 0);
    for at in 0..4096 {
        tree.insert(at..at + 4096, 1).unwrap();
    }
    let lower_borders = tree.visits().take(4096);
    let aligned = lower_borders.filter(|node| node.address % 16 == 0).count();
    assert_eq!(aligned, 2048);
}
