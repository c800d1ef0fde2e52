//! The trees of Barth and Wagner, "Zipping Segment Trees" (SEA 2020), written to be read beside
//! the paper. They are the baselines for `zipseg`, which is the same tree, packed.
//!
//! | Tree | What it is |
//! |---|---|
//! | [`StaticTree`] | Bentley's segment tree over elementary intervals |
//! | [`ZipTree`] | one node per border, edited by unzip and zip, with any kind of [`rank`] |
//! | [`PersistentZipTree`] | the same by path copying, one `Arc` per border |
//! | [`RedBlackTree`], [`WeightBalanced32`], [`WeightBalanced2`] | the same on rotations |
//! | [`ListingZipTree`] | a zip tree annotated with [`UnionCopy`] sets, so that it lists |
//!
//! The dynamic trees that sum weights all implement [`SegmentTree`], and so does the library's:
//!
//! ```
//! use zipseg_study::{RedBlackTree, SegmentTree};
//!
//! let mut tree = RedBlackTree::<i64, i32>::with_capacity(2, 0);
//! let early = tree.insert(1..5, 10)?;
//! tree.insert(3..=8, 7)?;
//! assert_eq!(tree.sum_at(4), 17);
//! tree.move_to(early, 8..9)?;
//! assert_eq!((tree.sum_at(4), tree.sum_at(8)), (7, 17));
//! # Ok::<(), zipseg_study::Error>(())
//! ```

mod annotation;
mod border;
mod dynamic;
mod packed;
mod persistent;
pub mod rank;
mod static_tree;
mod union_copy;

use std::ops::RangeBounds;

pub use annotation::{Annotations, Sums, Weight};
pub use border::{Error, Key};
pub use dynamic::{
    Balance, DynamicTree, Handle, RedBlack, SwappingRedBlack, Visit, WeightBalanced, Zipping,
};
pub use persistent::{PersistentHandle, PersistentZipTree};
pub use static_tree::StaticTree;
pub use union_copy::{Set, UnionCopy};

/// The zipping segment tree. `R` is one of the kinds of [`rank`].
pub type ZipTree<K, W, R = rank::RandomStore> = DynamicTree<K, Sums<W>, Zipping<R>>;
/// The dynamic segment tree on a red-black tree.
pub type RedBlackTree<K, W> = DynamicTree<K, Sums<W>, RedBlack>;
/// The dynamic segment tree on a top-down weight-balanced tree with parameters <3, 2>.
pub type WeightBalanced32<K, W> = DynamicTree<K, Sums<W>, WeightBalanced<6, 4>>;
/// The dynamic segment tree on a top-down weight-balanced tree with parameters <2, 3/2>.
pub type WeightBalanced2<K, W> = DynamicTree<K, Sums<W>, WeightBalanced<4, 3>>;
/// The zipping segment tree with sets of intervals on its edges.
pub type ListingZipTree<K> = DynamicTree<K, UnionCopy, Zipping<rank::RandomStore>>;

/// A dynamic segment tree with the numeric annotations of the paper's appendix.
pub trait SegmentTree<K, W: Weight> {
    /// Names an interval until it is removed or moved.
    type Handle: Copy;

    /// An empty tree with room for `intervals`, past which it grows. The seed is for its ranks.
    fn with_capacity(intervals: usize, seed: u64) -> Self;

    /// Adds an interval. Each end is open or closed.
    fn insert(&mut self, range: impl RangeBounds<K>, weight: W) -> Result<Self::Handle, Error>;

    /// Removes an interval, and tells whether it was there.
    fn remove(&mut self, handle: Self::Handle) -> bool;

    /// Gives an interval new borders. A failed move changes nothing.
    fn move_to(
        &mut self,
        handle: Self::Handle,
        range: impl RangeBounds<K>,
    ) -> Result<Self::Handle, Error>;

    /// The total weight of the intervals that cover `point`.
    fn sum_at(&self, point: K) -> W::Sum;

    /// Checks the tree's invariants, and names the broken one.
    fn validate(&self) -> Result<(), String>;
}
