//! An interval index for intervals that change while many threads ask about them.
//!
//! It is a persistent dynamic segment tree on a zip tree, after Barth and Wagner, "Zipping Segment
//! Trees" (SEA 2020). Counts, sums and peaks take O(log n) however many intervals are involved, a
//! clone takes O(1), and readers never wait for the writer.
//!
//! # Types
//!
//! | Type | Is |
//! |---|---|
//! | [`Tree<K, V, W>`] | a set of intervals over a [`Key`], each with a payload and a [`Weight`] |
//! | [`Handle`] | the name of one stored interval, to move or remove it with |
//! | [`Entry`] | one stored interval, as a query finds it |
//! | [`Interval`] | two ends, each closed, open or unbounded |
//! | [`Segment`] | a stretch of keys with one sum |
//! | [`Writer`], [`Transaction`] | the one editor of a [`shared`] tree, and its draft |
//! | [`Reader`], [`Snapshot`] | any thread's way to the current version, and one version |
//! | [`Error`] | why an edit was refused. Queries never fail. |
//!
//! # Costs
//!
//! For `n` intervals and `k` results. Bounds are expected over the tree's own random ranks, and hold
//! for any input. Memory is O(n).
//!
//! | Call | Time |
//! |---|---|
//! | [`clone`](Clone::clone), [`len`](Tree::len), [`max_sum`](Tree::max_sum), [`read`](Reader::read) | O(1) |
//! | [`insert`](Tree::insert), [`remove`](Tree::remove), [`move_to`](Tree::move_to), [`get`](Tree::get) | O(log n). After a clone, an edit copies O(log n) nodes. |
//! | [`from_intervals`](Tree::from_intervals), [`from_weighted`](Tree::from_weighted) | O(n log n) |
//! | [`count_at`](Tree::count_at), [`sum_at`](Tree::sum_at), [`count_overlapping`](Tree::count_overlapping), [`overlaps`](Tree::overlaps) | O(log n) |
//! | [`stab`](Tree::stab), [`overlapping`](Tree::overlapping) | O(log n + k) where the hits start near one another. **At worst O(log n + k log(n / k))**, where long intervals lie scattered among short ones. |
//! | [`max_sum_in`](Tree::max_sum_in), [`min_sum_in`](Tree::min_sum_in), [`peak`](Tree::peak), [`peak_in`](Tree::peak_in), [`trough_in`](Tree::trough_in) | O(log n) |
//! | [`profile`](Tree::profile), [`covered`](Tree::covered), [`gaps`](Tree::gaps), [`covered_len`](Tree::covered_len) | O(log n) for each stretch at most |
//! | [`first_fit`](Tree::first_fit) | O(log n) for each window that it tries |
//! | [`next_after`](Tree::next_after), [`nearest`](Tree::nearest) | O(log n) |
//! | [`last_before`](Tree::last_before) | O(log n), plus at worst a `stab` of the point |
//! | [`remove_overlapping`](Tree::remove_overlapping), [`retain`](Tree::retain) | O(log n) for each removal, and `retain` visits all |
//! | [`changes_since`](Tree::changes_since) | O(log n) for each edit between the versions |
//!
//! # Tasks
//!
//! ## Find what covers a point or meets a range
//!
//! Any range will do, and equal intervals are all kept.
//!
//! ```
//! use zipseg::Tree;
//!
//! let genes = Tree::from_intervals([(100..500, "abc"), (400..900, "xyz")])?;
//! let names: Vec<&str> = genes.stab(450).map(|gene| *gene.value()).collect();
//! assert_eq!(names, ["abc", "xyz"]);
//! assert_eq!(genes.count_overlapping(500..), 1);
//!
//! // Many points at once, on rayon.
//! assert_eq!(genes.par_count_at(&[50, 150, 450]), [0, 1, 2]);
//! # Ok::<(), zipseg::Error>(())
//! ```
//!
//! ## Edit, and keep old versions
//!
//! ```
//! use zipseg::Tree;
//!
//! let mut plan = Tree::new();
//! let review = plan.insert(9..11, "review")?;
//! let monday = plan.clone();
//!
//! let review = plan.move_to(review, 14..16)?;
//! assert_eq!((monday.count_at(10), plan.count_at(10)), (1, 0));
//! assert_eq!(plan.changes_since(&monday).count(), 2);
//! assert_eq!(plan.remove(review), Some("review"));
//! # Ok::<(), zipseg::Error>(())
//! ```
//!
//! ## Read while another thread writes
//!
//! A reader sees all of a transaction or none of it, and never an older version after a newer one.
//!
//! ```
//! let (mut writer, reader) = zipseg::shared(zipseg::Tree::new());
//! let watcher = std::thread::spawn(move || reader.read(|jobs| jobs.count_at(12)));
//!
//! let mut tx = writer.begin();
//! tx.insert(9..17, "render")?;
//! tx.insert(11..13, "backup")?;
//! tx.commit();
//! assert!(matches!(watcher.join().unwrap(), 0 | 2));
//! # Ok::<(), zipseg::Error>(())
//! ```
//!
//! ## Add up a load, and find its peak
//!
//! Float sums are exact, so a weight that is taken out leaves nothing behind.
//!
//! ```
//! let mut power = zipseg::Tree::<u32, &str, f64>::new();
//! power.insert_weighted(0..8, 0.25, "lamp")?;
//! let kiln = power.insert_weighted(6..9, 1e18, "kiln")?;
//! assert_eq!(power.peak().interval.to_string(), "[6, 8)");
//!
//! power.remove(kiln);
//! assert_eq!((power.sum_at(7), power.max_sum()), (0.25, 0.25));
//! # Ok::<(), zipseg::Error>(())
//! ```
//!
//! ## Find free time, or room under a cap
//!
//! ```
//! let desks = zipseg::Tree::<u32, (), u32>::from_weighted([(8..12, 3, ()), (14..18, 9, ())])?;
//! let free: Vec<String> = desks.gaps(8..20).map(|gap| gap.to_string()).collect();
//! assert_eq!(free, ["[12, 14)", "[18, 20)"]);
//!
//! // Four hours from 11 on in which at most five desks are taken.
//! assert_eq!(desks.first_fit(11..24, 4, 5), Some(18));
//! # Ok::<(), zipseg::Error>(())
//! ```
//!
//! ## Find the neighbours of a point
//!
//! ```
//! let genes = zipseg::Tree::from_intervals([(100..500, "abc"), (800..900, "xyz")])?;
//! assert_eq!(genes.last_before(700).map(|gene| *gene.value()), Some("abc"));
//! assert_eq!(genes.nearest(700).map(|gene| *gene.value()), Some("xyz"));
//! # Ok::<(), zipseg::Error>(())
//! ```
//!
//! ## Save and load
//!
//! ```
//! # #[cfg(feature = "serde")] {
//! use zipseg::Tree;
//!
//! let json = serde_json::to_string(&Tree::from_intervals([(9..17, 'r')])?)?;
//! let loaded: Tree<i32, char> = serde_json::from_str(&json)?;
//! assert_eq!(loaded.count_at(12), 1);
//! # }
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! # Features
//!
//! None is on by default.
//!
//! | Feature | Adds |
//! |---|---|
//! | `serde` | `Serialize` and `Deserialize` for [`Tree`] |
//! | `jiff`, `chrono` | their timestamps and dates as keys |

#![warn(missing_docs, missing_debug_implementations)]

mod interop;
mod publish;
mod query;
mod sync;
mod tree;
mod vocabulary;

pub use publish::{Reader, Snapshot, Transaction, Writer, shared};
pub use query::{Change, Changes, Covered, Gaps, Iter, Overlapping, Profile, Segment, Stab};
pub use tree::{Entry, Handle, Tree};
pub use vocabulary::{Error, ErrorKind, Interval, Key, Measure, ScalarWeight, Weight};

// Unit tests have tiny nodes, so the tests of the public interface run here once more.
#[cfg(test)]
extern crate self as zipseg;
#[cfg(test)]
#[path = "../tests/model/main.rs"]
mod model;

/// Tests the examples in the manual.
#[cfg(doctest)]
#[doc = include_str!("../README.md")]
#[doc = include_str!("../docs/concurrency.md")]
#[cfg_attr(feature = "serde", doc = include_str!("../docs/saving.md"))]
struct Manual;
