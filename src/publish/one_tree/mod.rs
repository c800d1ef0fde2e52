//! A shared tree. A transaction edits a clone of it, which copies the paths that it touches.

#[cfg(doctest)]
mod compile_fail;
mod reader;
mod snapshot;
mod transaction;
mod writer;

pub use reader::Reader;
pub use snapshot::Snapshot;
pub use transaction::Transaction;
pub use writer::Writer;

use crate::tree::Tree;
use crate::tree::keys::AnyKey;
use crate::vocabulary::Weight;

/// Publishes `tree` as version 0, and returns its one writer and a first reader.
///
/// Readers never wait for the writer, nor the writer for readers. A thread never sees an older
/// version after a newer one, and once [`Transaction::commit`] returns, every read that starts
/// sees that commit. To publish several trees together, see [`state`](crate::state).
///
/// ```
/// use zipseg::Tree;
///
/// let (mut writer, reader) = zipseg::shared(Tree::new());
/// let watcher = std::thread::spawn(move || reader.read(|jobs| jobs.count_at(12)));
///
/// let mut tx = writer.begin();
/// tx.insert(9..17, "render")?;
/// tx.insert(11..13, "backup")?;
/// assert_eq!(tx.commit(), 1);
///
/// // The other thread saw both jobs or neither.
/// assert!(matches!(watcher.join().unwrap(), 0 | 2));
/// # Ok::<(), zipseg::Error>(())
/// ```
pub fn shared<K: AnyKey, V, W: Weight>(tree: Tree<K, V, W>) -> (Writer<K, V, W>, Reader<K, V, W>) {
    shared_at(tree, 0)
}

/// As [`shared`], but `tree` is published as this version, so that numbering can go on after a
/// restart.
///
/// ```
/// let (mut writer, reader) = zipseg::shared_at(zipseg::Tree::<u32>::new(), 41);
/// assert_eq!((reader.snapshot().version(), writer.begin().commit()), (41, 42));
/// ```
pub fn shared_at<K: AnyKey, V, W: Weight>(
    tree: Tree<K, V, W>,
    version: u64,
) -> (Writer<K, V, W>, Reader<K, V, W>) {
    let writer = Writer::new(tree, version);
    let reader = writer.reader();
    (writer, reader)
}
