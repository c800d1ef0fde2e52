//! The reading side of a shared tree.

use std::fmt;
use std::time::Duration;

use super::snapshot::Snapshot;
use crate::publish::channel::Published;
use crate::sync::Arc;
use crate::tree::keys::AnyKey;
use crate::vocabulary::Weight;

/// Reads the current version of a tree made by [`shared`](crate::shared).
///
/// Clone it or share it between any number of threads. It outlives the writer, and then keeps
/// answering from the last version.
pub struct Reader<K: AnyKey, V = (), W: Weight = ()> {
    published: Arc<Published<Snapshot<K, V, W>>>,
}

impl<K: AnyKey, V, W: Weight> Reader<K, V, W> {
    pub(super) fn new(published: Arc<Published<Snapshot<K, V, W>>>) -> Self {
        Self { published }
    }

    /// Lends the current version to `ask`. This is the cheap way to ask a few questions.
    ///
    /// It is lock-free, and readers do not contend for a reference count. It takes O(1), but for a
    /// thread's every 128th call, which looks at each thread that reads. While the writer lives, it
    /// is the writer that frees the version, never this call.
    ///
    /// Reads may nest, and the inner one may see a newer version. A long read delays nobody, but a
    /// [`snapshot`](Self::snapshot) is the better way to keep a version.
    ///
    /// ```
    /// let jobs = zipseg::Tree::from_intervals([(9..17, "render"), (11..13, "backup")])?;
    /// let (_writer, reader) = zipseg::shared(jobs);
    ///
    /// // Both answers come from one version.
    /// let (morning, noon) = reader.read(|jobs| (jobs.count_at(10), jobs.count_at(12)));
    /// assert_eq!((morning, noon), (1, 2));
    /// # Ok::<(), zipseg::Error>(())
    /// ```
    pub fn read<R>(&self, ask: impl FnOnce(&Snapshot<K, V, W>) -> R) -> R {
        self.published.read(ask)
    }

    /// The current version, to keep or to send to another thread.
    ///
    /// It costs a [`read`](Self::read), and writes a reference count that all threads share.
    pub fn snapshot(&self) -> Snapshot<K, V, W> {
        self.read(Snapshot::clone)
    }

    /// Sleeps until this version is committed, and gives it or a later one.
    ///
    /// `None` after the timeout, or as soon as the writer is gone and the version never came.
    /// `Duration::MAX` waits for ever.
    ///
    /// ```
    /// use std::time::Duration;
    ///
    /// let (mut writer, reader) = zipseg::shared(zipseg::Tree::new());
    /// let mirror = std::thread::spawn(move || reader.wait_for(1, Duration::MAX));
    ///
    /// let mut tx = writer.begin();
    /// tx.insert(9..17, "render")?;
    /// tx.commit();
    /// assert_eq!(mirror.join().unwrap().unwrap().count_at(12), 1);
    /// # Ok::<(), zipseg::Error>(())
    /// ```
    pub fn wait_for(&self, version: u64, timeout: Duration) -> Option<Snapshot<K, V, W>> {
        self.published.wait_for(version, timeout)
    }

    /// [`wait_for`](Self::wait_for) as a future, for any executor. It gives `None` once the writer is
    /// gone and the version never came.
    ///
    /// It is safe to cancel: dropping the future loses nothing, for this or any other waiter. For a
    /// timeout, use your executor's.
    ///
    /// ```
    /// async fn count_each_version(reader: zipseg::Reader<u32>) {
    ///     let mut next = 0;
    ///     while let Some(jobs) = reader.wait_for_async(next).await {
    ///         println!("version {} has {} jobs", jobs.version(), jobs.len());
    ///         next = jobs.version() + 1;
    ///     }
    /// }
    /// ```
    pub async fn wait_for_async(&self, version: u64) -> Option<Snapshot<K, V, W>> {
        self.published.wait_for_async(version).await
    }
}

impl<K: AnyKey, V, W: Weight> Clone for Reader<K, V, W> {
    fn clone(&self) -> Self {
        Self::new(Arc::clone(&self.published))
    }
}

impl<K: AnyKey, V, W: Weight> fmt::Debug for Reader<K, V, W> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Reader")
            .field("version", &self.read(Snapshot::version))
            .finish_non_exhaustive()
    }
}
