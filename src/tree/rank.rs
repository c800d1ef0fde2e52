use std::fmt;
use std::hash::{BuildHasher, RandomState};

/// A separator's place in the heap order: a geometric rank, then random bits that break ties.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Rank(u16);

const TIE_BITS: u32 = 11;

impl Rank {
    /// Stands for a bound that nothing can outrank.
    pub(crate) const TOP: Self = Self(u16::MAX);

    #[cfg(test)]
    pub(crate) const BOTTOM: Self = Self(0);
}

impl fmt::Display for Rank {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}:{}", self.0 >> TIE_BITS, self.0 % (1 << TIE_BITS))
    }
}

/// The source of a tree's ranks.
#[derive(Clone)]
pub(crate) struct Ranks(fastrand::Rng);

impl Ranks {
    pub(crate) fn with_seed(seed: u64) -> Self {
        Self(fastrand::Rng::with_seed(seed))
    }

    /// Seeded by the system, so that no order of input can unbalance the tree.
    pub(crate) fn unpredictable() -> Self {
        Self::with_seed(RandomState::new().hash_one(()))
    }

    /// Rank `k` has the probability 2^-(k + 1).
    pub(crate) fn draw(&mut self) -> Rank {
        let bits = self.0.u64(..);
        let geometric = bits.trailing_zeros().min(31) as u16;
        Rank(geometric << TIE_BITS | (bits >> (64 - TIE_BITS)) as u16)
    }
}

/// The ranks of the separators on either side of a subtree. Nothing inside may outrank them.
#[derive(Clone, Copy)]
pub(crate) struct Fence {
    pub(crate) left: Rank,
    pub(crate) right: Rank,
}

impl Fence {
    /// For a subtree that is known to be outranked on both sides.
    pub(crate) const OPEN: Self = Self {
        left: Rank::TOP,
        right: Rank::TOP,
    };

    pub(crate) fn admits(self, rank: Rank) -> bool {
        rank <= self.left && rank <= self.right
    }
}
