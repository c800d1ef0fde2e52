//! Which types are keys, and the three shapes that a key takes inside a tree.
//!
//! | Shape | Is | For a [`Key`] | For a `String` |
//! |---|---|---|---|
//! | [`Ref`] | what questions take and entries lend | the key | `&str` |
//! | [`Lent`] | what searches compare | the key | its bytes |
//! | [`Kept`] | what nodes hold | the key | a pointer to shared bytes |

mod bytes;
pub mod form;
mod interval;
mod ordered;
mod shared;

use std::any::Any;
use std::borrow::Cow;
use std::fmt::Debug;

use super::column::{PointOf, Stored};
#[cfg(doc)]
use crate::vocabulary::Key;

pub(crate) use self::interval::Convert;

/// Any type that the ends of intervals can have: a [`Key`], which is `Copy`, or an owned key.
///
/// `Vec<u8>`, `Box<[u8]>`, `Arc<[u8]>`, `String`, `Box<str>` and `Arc<str>` are owned keys, and so is
/// `bytes::Bytes` with the feature `bytes`. Edits take them owned, and questions take them
/// [borrowed](Ref):
///
/// ```
/// let mut shards = zipseg::Tree::<String, u32>::new();
/// shards.insert("a".to_owned().."n".to_owned(), 1)?;
/// shards.insert("n".to_owned().., 2)?;
///
/// let shard = shards.stab("melon").next().unwrap();
/// assert_eq!((shard.interval().to_string(), *shard.value()), (r#"["a", "n")"#.to_owned(), 1));
/// assert_eq!(shards.count_overlapping("m".."p"), 2);
/// # Ok::<(), zipseg::Error>(())
/// ```
///
/// They go by their bytes, and may have any length. Answers are about the keys that exist: nothing
/// lies below the empty string, and nothing between `"foo"` and `"foo\0"`. Every call works on them,
/// but for those that need a [`Measure`](crate::Measure).
///
/// A type of your own that is `Ord` and `Clone` needs one line. Questions then take a reference to it.
///
/// ```
/// #[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
/// struct Versioned {
///     name: Vec<u8>,
///     time: u64,
/// }
///
/// impl zipseg::AnyKey for Versioned {
///     type Form = zipseg::form::Ordered;
///
///     // This is optional, and makes searches faster.
///     fn leading_bytes(&self) -> &[u8] {
///         &self.name
///     }
/// }
///
/// let at = |name: &str, time| Versioned { name: name.into(), time };
/// let latches = zipseg::Tree::from_intervals([(at("a", 5)..at("c", 0), "write")])?;
/// assert_eq!(latches.count_at(&at("b", 9)), 1);
/// # Ok::<(), zipseg::Error>(())
/// ```
///
/// A tree copies each end once, and all its nodes and versions share that copy. The ends of a removed
/// interval are freed with the last version that has it. A few stay longer, as separators between
/// nodes or in their summaries, and their number is bounded by that of the nodes. If a key's `Clone`
/// or `Drop` panics, every version stays valid.
pub trait AnyKey: Clone + Debug + Send + Sync + 'static {
    /// How a tree stores and compares it: one of the types in [`form`].
    type Form: Form<Self>;

    /// Bytes that never fall as keys rise, such as the field that keys are first compared by.
    ///
    /// Only the form [`Ordered`](form::Ordered) asks for them. A tree compares eight of them at a
    /// time on vectors, and whole keys only where those tie. If they do fall, answers may be wrong.
    fn leading_bytes(&self) -> &[u8] {
        &[]
    }

    /// The key as questions take it.
    #[inline]
    fn lend(&self) -> Ref<'_, Self> {
        Self::Form::lend(self)
    }
}

/// A key as questions take it, and as entries lend it.
///
/// For a [`Key`] that is the key itself. It is `&[u8]` for byte strings, `&str` for text, and `&K` for
/// an [owned key](AnyKey) of your own.
pub type Ref<'a, K> = <<K as AnyKey>::Form as Form<K>>::Ref<'a>;

pub type Kept<K> = <<K as AnyKey>::Form as Form<K>>::Kept;

pub type Lent<'a, K> = <Kept<K> as Stored>::Point<'a>;

pub type Traceable<'a, K> = <Kept<K> as Stored>::Traceable<'a>;

/// A [`Lent`] key of any lifetime.
pub trait At<K: AnyKey>: PointOf<Kept<K>> {}

impl<K: AnyKey, Q: PointOf<Kept<K>>> At<K> for Q {}

/// Turns the shapes of a key into one another. Only the types in [`form`] implement it.
pub trait Form<K> {
    type Ref<'a>: Copy + PartialOrd + Debug + Send + Sync;
    type Kept: Stored;

    fn lend(key: &K) -> Self::Ref<'_>;

    fn point<'a, 'q: 'a>(key: Self::Ref<'q>) -> <Self::Kept as Stored>::Point<'a>;

    /// The point must be that of a whole key, and no step beside one.
    fn shown<'a, 'p: 'a>(point: <Self::Kept as Stored>::Point<'p>) -> Self::Ref<'a>;

    fn owned(point: <Self::Kept as Stored>::Point<'_>) -> K;

    fn points<'a, 'q: 'a>(
        keys: &'a [Self::Ref<'q>],
    ) -> Cow<'a, [<Self::Kept as Stored>::Point<'q>]> {
        keys.iter().map(|&key| Self::point(key)).collect()
    }

    /// Lends out the plain keys that this one is made of, for saving to look at.
    fn for_each_part(_key: &mut K, _visit: &mut dyn FnMut(&mut dyn Any)) {}
}
