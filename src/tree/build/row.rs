//! What waits beside an item's borders until they are dealt.

use crate::tree::column::lanes::out_of_line;
use crate::vocabulary::Cut;

/// The payload and the upper cut that go with an item's lower border. One tag serves for all.
pub(super) enum Row<K, V> {
    /// The end's key, and whether it leans up.
    Ending(V, K, bool),
    Endless(V),
    Dealt,
}

/// Inlined moves of a payload of many kilobytes take the optimiser ten minutes.
#[inline]
pub(super) fn inline_if_small<Moved, T>(work: impl FnOnce() -> T) -> T {
    if const { size_of::<Moved>() <= 256 } {
        work()
    } else {
        out_of_line(work)
    }
}

impl<K, V> Row<K, V> {
    #[inline]
    pub(super) fn new(value: V, end: Cut<K>) -> Self {
        inline_if_small::<Self, _>(
            #[inline(always)]
            || match end {
                Cut::Before(key) => Self::Ending(value, key, false),
                Cut::After(key) => Self::Ending(value, key, true),
                Cut::Start | Cut::End => Self::Endless(value),
            },
        )
    }

    #[inline]
    pub(super) fn take(&mut self) -> (V, Cut<K>) {
        inline_if_small::<Self, _>(
            #[inline(always)]
            || match std::mem::replace(self, Self::Dealt) {
                Self::Ending(value, key, false) => (value, Cut::Before(key)),
                Self::Ending(value, key, true) => (value, Cut::After(key)),
                Self::Endless(value) => (value, Cut::End),
                Self::Dealt => unreachable!("an item has one lower border"),
            },
        )
    }
}
