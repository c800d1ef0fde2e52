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
//! | [`Tree<K, V, W>`] | a set of intervals over a [`Key`] or an [owned key](AnyKey), each with a payload and a [`Weight`] |
//! | [`Handle`] | the name of one stored interval, to move or remove it with |
//! | [`Entry`] | one stored interval, as a query finds it |
//! | [`Interval`] | two ends, each closed, open or unbounded |
//! | [`Segment`] | a stretch of keys with one sum |
//! | [`Writer`], [`Transaction`] | the one editor of a [`shared`] tree, and its draft |
//! | [`Reader`], [`Snapshot`] | any thread's way to the current version, and one version |
//! | [`state`] | the same four for any value, such as several trees that change together |
//! | [`Error`] | why an edit was refused. Queries never fail. |
//!
//! # Costs
//!
//! For `n` intervals and `k` results. Bounds are expected over the tree's own random ranks, and hold
//! for any input. Memory is O(n). Calls marked † use [summaries on demand](#summaries-on-demand).
//!
//! | Call | Time |
//! |---|---|
//! | [`clone`](Clone::clone), [`len`](Tree::len), [`max_sum`](Tree::max_sum)† | O(1) |
//! | [`insert`](Tree::insert), [`remove`](Tree::remove), [`move_to`](Tree::move_to), [`get`](Tree::get), [`get_mut`](Tree::get_mut), [`set_weight`](Tree::set_weight) | O(log n). After a clone, an edit copies O(log n) nodes. |
//! | [`from_intervals`](Tree::from_intervals), [`from_weighted`](Tree::from_weighted), `collect` | O(n log n) |
//! | [`try_extend`](Tree::try_extend), `extend`, [`cut_out`](Tree::cut_out), [`remove_overlapping`](Tree::remove_overlapping), [`remove_before`](Tree::remove_before)†, [`retain`](Tree::retain) | O(log n) for each interval that comes or goes, or a bulk build if that is quicker. `retain` visits all. |
//! | [`count_at`](Tree::count_at), [`sum_at`](Tree::sum_at), [`count_overlapping`](Tree::count_overlapping), [`overlaps`](Tree::overlaps), [`sum_overlapping`](Tree::sum_overlapping)† | O(log n) |
//! | [`first`](Tree::first), [`last`](Tree::last), [`span`](Tree::span), `nth` on [`iter`](Tree::iter) | O(log n) |
//! | [`iter`](Tree::iter), [`into_items`](Tree::into_items), `==` | O(n). From the back, O(log n) for every few dozen. |
//! | [`stab`](Tree::stab), [`overlapping`](Tree::overlapping), [`sum_matching`](Tree::sum_matching), [`containing`](Tree::containing), [`within`](Tree::within)† | O(log n + k) where the hits start near one another. **At worst O(log n + k log(n / k))**, where they lie scattered among others. |
//! | [`heaviest_at`](Tree::heaviest_at)†, [`heaviest_overlapping`](Tree::heaviest_overlapping)† | About O(log n), however many intervals are there. **At worst as `stab`.** |
//! | [`find`](Tree::find)†, [`remove_where`](Tree::remove_where)† | O(log n + k). **At worst O(m)** among `m` intervals that start at that key and whose ends came in no order, as with `..end`. O(log n) if none ends there. |
//! | [`max_sum_in`](Tree::max_sum_in)†, [`min_sum_in`](Tree::min_sum_in)†, [`peak`](Tree::peak)†, [`peak_in`](Tree::peak_in)†, [`trough_in`](Tree::trough_in)†, [`covers`](Tree::covers)† | O(log n) |
//! | [`profile`](Tree::profile)†, [`profile_above`](Tree::profile_above)†, [`pieces`](Tree::pieces)†, [`covered`](Tree::covered)†, [`gaps`](Tree::gaps)†, [`covered_len`](Tree::covered_len)†, [`mean_sum_in`](Tree::mean_sum_in)† | O(log n) for each stretch at most, from either end |
//! | [`first_fit`](Tree::first_fit)†, [`first_slot`](Tree::first_slot)†, [`last_slot`](Tree::last_slot)†, each of [`slots`](Tree::slots)†, each try of [`first_slot_where`](Tree::first_slot_where)† | About O(log n) [among many searches](#searches-for-slots). **At worst O(n)**, as for the first on a full plan. |
//! | [`next_after`](Tree::next_after), [`nearest`](Tree::nearest), [`nearest_to`](Tree::nearest_to) | O(log n) |
//! | [`last_before`](Tree::last_before) | O(log n), plus at worst a `stab` of the point |
//! | [`by_distance`](Tree::by_distance) | O((k + 1) log² n) at most for the first `k` |
//! | [`changes_since`](Tree::changes_since), [`diff`](Tree::diff) | O(log n) for each edit between the versions. O(n) across a bulk build. |
//!
//! ## Summaries on demand
//!
//! An edit need not keep peaks and the like up to date. The first query that needs them works out
//! what edits have touched since the last one, at O(log n) for each edit, and leaves that for all
//! threads and later versions. So the first such query after a bulk build can take O(n), though less
//! than that build did. No reader ever waits for another to finish it.
//!
//! A [`shared`] tree leaves its readers the peaks of 4,096 edits at most: the writer works out more
//! than that in its commit, and for some time all of them once a reader has asked. What `find`,
//! `within`, `sum_overlapping` and the searches for the heaviest need is always left to the first
//! that asks. That costs at most a few times a listing of the intervals that start in its range. For
//! the heaviest it is about as much as a bulk build. A program that never asks spends no memory on them.
//!
//! ## Searches for slots
//!
//! A subtree in which a search found no room remembers that, for all threads and later versions. A
//! search that needs as much or more, for as long or longer, skips it. Inserts keep all of that true,
//! and a removal or a negative weight weakens it only where the interval was.
//!
//! So a search takes O(log n), plus a scan of each part that it passes where no earlier one has
//! shown it to fail. That is the whole way for the first search, and more the more components and
//! different needs there are. It adds half to a tree's memory at most, and nothing until a slot is
//! asked for.
//!
//! # Rayon
//!
//! Only a call with `par_` in its name touches rayon, and only for a large batch. It runs on the
//! current pool.
//!
//! **Hold no lock across such a call.** While a rayon thread waits for its batch it takes up other
//! jobs, and if one of those wants the same lock, the thread waits for itself. That includes a
//! `Mutex` around a [`Writer`].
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
//! // By exact ends, wholly inside, and all around.
//! assert_eq!(genes.find(400..=899).count(), 1);
//! assert_eq!(genes.within(0..600).count(), 1);
//! assert_eq!(genes.containing(420..480).count(), 2);
//!
//! // Many points at once, on rayon.
//! assert_eq!(genes.par_count_at(&[50, 150, 450]), [0, 1, 2]);
//! # Ok::<(), zipseg::Error>(())
//! ```
//!
//! ## Use byte strings or text as keys
//!
//! Edits take owned keys, and questions take borrowed ones. [`AnyKey`] has the details.
//!
//! ```
//! let mut watchers = zipseg::Tree::<Vec<u8>, u64>::new();
//! watchers.insert(b"/jobs/".to_vec()..b"/jobs0".to_vec(), 7)?;
//! assert!(watchers.stab(b"/jobs/42").map(|watcher| *watcher.value()).eq([7]));
//! assert_eq!(watchers.count_overlapping(&b"/a"[..]..&b"/j"[..]), 0);
//! # Ok::<(), zipseg::Error>(())
//! ```
//!
//! ## Find the best match
//!
//! Give each interval its priority as its weight: a sequence number, or the length of a prefix.
//!
//! ```
//! let routes = zipseg::Tree::from_weighted([(0..256, 24_u8, "lan"), (64..128, 26, "lab")])?;
//! assert_eq!(routes.heaviest_at(100).map(|route| *route.value()), Some("lab"));
//! assert!(routes.covers(0..256) && !routes.covers(0..300));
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
//! ## Change intervals where they are
//!
//! ```
//! let mut shifts = zipseg::Tree::<u32, &str, u32>::new();
//! let desk = shifts.insert_weighted(9..17, 2, "desk")?;
//! *shifts.get_mut(desk).unwrap() = "front desk";
//! shifts.set_weight(desk, 3)?;
//!
//! shifts.cut_out(12..13); // lunch
//! shifts.remove_before(12); // the morning is over
//! assert_eq!(shifts.span().unwrap().to_string(), "[13, 17)");
//! # Ok::<(), zipseg::Error>(())
//! ```
//!
//! ## Use it as a collection
//!
//! ```
//! use zipseg::{Interval, Tree};
//!
//! let hours = (0..24).map(|hour| Interval::new(hour..hour + 1).map(|it| (it, hour)));
//! let day: Tree<i32, i32> = hours.collect::<Result<_, _>>()?;
//! let page: Vec<i32> = day.iter().skip(20).take(2).map(|it| *it.value()).collect();
//! assert_eq!((page, *day.last().unwrap().value()), (vec![20, 21], 23));
//!
//! let mut copy = Tree::new();
//! copy.try_extend(day.clone().into_items())?;
//! assert_eq!(copy, day);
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
//! ## Mirror each version into another store
//!
//! ```
//! let (mut writer, reader) = zipseg::shared_at(zipseg::Tree::new(), 41);
//! let mirrored = reader.snapshot();
//!
//! let mut tx = writer.begin();
//! tx.insert(9..17, "render")?;
//! tx.commit();
//!
//! let next = reader.wait_for(42, std::time::Duration::from_secs(1)).unwrap();
//! assert_eq!(next.diff(&mirrored).count(), 1); // removals first, then additions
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
//!
//! // The first and the last two hours for a team of six, in an office of ten desks.
//! assert_eq!(desks.first_slot(8..19, 2, 6, 10), Some(8));
//! assert_eq!(desks.last_slot(8..19, 2, 6, 10), Some(12));
//!
//! // All the stretches that have room for them, and when more than eight desks are taken.
//! assert_eq!(desks.slots(8..22, 2, 6, 10).count(), 2);
//! assert!(desks.profile_above(.., 8).map(|it| it.sum).eq([9]));
//!
//! // All who come in from 11 to 15, and the mean use of the day.
//! assert_eq!((desks.sum_overlapping(11..15), desks.mean_sum_in(8..20)), (12, Some(4.0)));
//! assert_eq!(desks.pieces(8..20).count(), 4);
//! # Ok::<(), zipseg::Error>(())
//! ```
//!
//! ## Find the neighbours of a point
//!
//! ```
//! let genes = zipseg::Tree::from_intervals([(100..500, "abc"), (800..900, "xyz")])?;
//! assert_eq!(genes.last_before(700).map(|gene| *gene.value()), Some("abc"));
//! assert_eq!(genes.nearest(700).map(|gene| *gene.value()), Some("xyz"));
//! assert_eq!(genes.nearest_to(510..700).map(|gene| *gene.value()), Some("abc"));
//! assert!(genes.by_distance(700).map(|gene| *gene.value()).eq(["xyz", "abc"]));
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
//! | `serde` | `Serialize` and `Deserialize` for [`Tree`], [`Interval`] and [`Segment`], and `Serialize` for [`Snapshot`] |
//! | `bytes` | `bytes::Bytes` as a key |
//! | `jiff`, `chrono` | their timestamps, dates and times of day as keys |

#![warn(missing_docs, missing_debug_implementations)]

#[doc(hidden)]
pub mod arithmetic;
mod bulk_edits;
mod interop;
mod publish;
mod query;
mod sync;
mod tree;
mod vocabulary;

pub use publish::{Reader, Snapshot, Transaction, Writer, shared, shared_at, state};
pub use query::{
    ByDistance, Change, Changes, Containing, Covered, Diff, Gaps, Iter, Overlapping, Pieces,
    Profile, ProfileAbove, Segment, Slots, Stab, Within,
};
pub use tree::keys::{AnyKey, Ref, form};
pub use tree::{Entry, Handle, IntoItems, Tree};
pub use vocabulary::{Error, ErrorKind, Interval, Key, Measure, ScalarWeight, Weight};

// Only unit tests can have tiny nodes, so the model of the public interface runs among them too.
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
