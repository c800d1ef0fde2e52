//! The hits of a point that a batch has found already.

use arrayvec::ArrayVec;
use triomphe::Arc;

use crate::tree::keys::AnyKey;
use crate::tree::{Block, Entry};
use crate::vocabulary::Weight;

/// With more hits further left, a stab of its own is no slower than keeping their list.
pub(crate) const MOST_FAR: usize = 32;

/// The hits that start before the two runs nearest to a point, in order.
pub(crate) type Far<'a, K, V, W> = Arc<ArrayVec<Entry<'a, K, V, W>, MOST_FAR>>;

/// The hits of one point, all found already.
pub(crate) struct Swept<'a, K: AnyKey, V, W: Weight> {
    pub(crate) far: Option<Far<'a, K, V, W>>,
    pub(crate) listed: usize,
    pub(crate) block: &'a Block<K, V, W>,
    pub(crate) edge: usize,
    pub(crate) slots: u64,
}

impl<'a, K: AnyKey, V, W: Weight> Swept<'a, K, V, W> {
    #[inline]
    pub(super) fn next(&mut self) -> Option<Entry<'a, K, V, W>> {
        if let Some(&hit) = self.far.as_ref().and_then(|far| far.get(self.listed)) {
            self.listed += 1;
            return Some(hit);
        }
        take_near(self.block, self.edge, &mut self.slots)
    }

    #[inline]
    pub(super) fn fold<T>(
        &self,
        mut folded: T,
        mut each: impl FnMut(T, Entry<'a, K, V, W>) -> T,
    ) -> T {
        if let Some(far) = &self.far {
            folded = far[self.listed..].iter().copied().fold(folded, &mut each);
        }
        let mut slots = self.slots;
        while let Some(hit) = take_near(self.block, self.edge, &mut slots) {
            folded = each(folded, hit);
        }
        folded
    }

    #[inline]
    pub(super) fn count(&self) -> usize {
        self.far.as_ref().map_or(0, |far| far.len() - self.listed)
            + self.slots.count_ones() as usize
    }
}

/// Both runs are listed in one loop, whose end the processor then fails to foresee only once.
#[inline]
fn take_near<'a, K: AnyKey, V, W: Weight>(
    block: &'a Block<K, V, W>,
    edge: usize,
    slots: &mut u64,
) -> Option<Entry<'a, K, V, W>> {
    let slot = std::num::NonZero::new(*slots)?.trailing_zeros();
    *slots &= *slots - 1;
    let run = block.run(edge + (slot / u32::BITS) as usize - 1);
    Some(Entry::new(run, (slot % u32::BITS) as usize))
}

impl<K: AnyKey, V, W: Weight> Clone for Swept<'_, K, V, W> {
    fn clone(&self) -> Self {
        Self {
            far: self.far.clone(),
            ..*self
        }
    }
}
