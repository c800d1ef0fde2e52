//! Publishes any value, such as several trees and a map, as one version.
//!
//! It has all the guarantees of [`zipseg::shared`](crate::shared): whole transactions, rollback,
//! numbered versions, waiting, and freeing on the writer.
//!
//! ```
//! use zipseg::Tree;
//!
//! #[derive(Clone, Default)]
//! struct Levels {
//!     files: [Tree<u32, &'static str>; 2],
//! }
//!
//! let (mut writer, reader) = zipseg::state::shared(Levels::default());
//! let mut tx = writer.begin();
//! let flushed = tx.files[0].insert(10..20, "1.sst")?;
//! tx.commit();
//!
//! let mut tx = writer.begin();
//! tx.files[0].remove(flushed);
//! tx.files[1].insert(10..20, "2.sst")?;
//! tx.commit();
//!
//! // No reader sees the keys in both levels, or in neither.
//! assert_eq!(reader.read(|levels| (levels.version(), levels.files[1].count_at(15))), (2, 1));
//! # Ok::<(), zipseg::Error>(())
//! ```
//!
//! # What a state does not get
//!
//! The writer knows nothing of the value but its `Clone`, so it does less for the trees in it.
//!
//! | Not done | To have it |
//! |---|---|
//! | A transaction starts in O(1). Here it clones the value. | Build the value from parts whose clones take O(1): trees, persistent maps, and anything in an `Arc`. Edit the last with `Arc::make_mut`. |
//! | [Summaries](crate#summaries-on-demand) of peaks and gaps are settled ahead. Here the first reader to ask works them out. | Call [`max_sum`](crate::Tree::max_sum) on a tree before the commit. It works out what is stale, and readers find that done. |
//! | Freed nodes are reused, which makes a commit for each edit faster. | Put several edits in a transaction. |

mod reading;
mod writing;

pub use reading::{Reader, Snapshot};
pub use writing::{Transaction, Writer};

/// Publishes `state` as version 0, and returns its one writer and a first reader.
pub fn shared<T: Clone>(state: T) -> (Writer<T>, Reader<T>) {
    shared_at(state, 0)
}

/// As [`shared`], but `state` is published as this version, so that numbering can go on after a restart.
pub fn shared_at<T: Clone>(state: T, version: u64) -> (Writer<T>, Reader<T>) {
    let writer = Writer::new(state, version);
    let reader = writer.reader();
    (writer, reader)
}
