//! The section "Generating Ranks": the paper's three kinds of rank, and a fourth.
//!
//! Each finds the first set bit of a word, which gives rank `k` with probability `2^-(k + 1)` if
//! the word is random.

const GOLDEN_RATIO: u64 = 0x9e37_79b9_7f4a_7c15;

/// A way to give each node of a zip tree its rank.
pub trait Ranks {
    /// Whether a node keeps its rank. If not, [`Ranks::hash`] is called at each use.
    const STORED: bool;
    /// Whether the rank follows from the node's address.
    const HASHED: bool;

    /// The rank of the node at `address`, under an odd `multiplier`.
    fn hash(address: u64, multiplier: u64) -> u32 {
        // An odd factor keeps the trailing zeros, so this is the alignment of the address.
        address.wrapping_mul(multiplier).trailing_zeros()
    }
}

/// "Hashing": a multiply of the node's address, repeated whenever the rank is needed.
pub struct Hashing;

impl Ranks for Hashing {
    const STORED: bool = false;
    const HASHED: bool = true;
}

/// "Hashing, Store": the same rank, kept in the node.
pub struct HashingStore;

impl Ranks for HashingStore {
    const STORED: bool = true;
    const HASHED: bool = true;
}

/// "Random, Store": a random rank, kept in the node.
pub struct RandomStore;

impl Ranks for RandomStore {
    const STORED: bool = true;
    const HASHED: bool = false;
}

/// Like [`Hashing`], but the high half of the product is folded into the low half, so that the
/// rank depends on all bits of the address. It is not in the paper.
pub struct Mixing;

impl Ranks for Mixing {
    const STORED: bool = false;
    const HASHED: bool = true;

    fn hash(address: u64, multiplier: u64) -> u32 {
        let fold = |word: u64, factor: u64| {
            let product = u128::from(word) * u128::from(factor);
            (product >> 64) as u64 ^ product as u64
        };
        // After one round, evenly spaced addresses still give patterns that unbalance the tree.
        fold(fold(address, multiplier), GOLDEN_RATIO).trailing_zeros()
    }
}

pub(crate) fn random(rng: &mut fastrand::Rng) -> u32 {
    rng.u64(..).trailing_zeros()
}

#[cfg(test)]
mod tests {
    use super::*;

    const MULTIPLIER: u64 = 0x5851_f42d_4c95_7f2d;

    fn addresses() -> impl Iterator<Item = u64> {
        (0..1 << 16).map(|node| 0x7f00_0000_0010 + 40 * node)
    }

    #[test]
    fn the_papers_hash_is_the_alignment() {
        for address in addresses() {
            assert_eq!(Hashing::hash(address, MULTIPLIER), address.trailing_zeros());
        }
    }

    #[test]
    fn mixed_ranks_are_geometric_and_spread_over_a_page() {
        let at_least = |rank| addresses().filter(move |&a| Mixing::hash(a, MULTIPLIER) >= rank);
        for rank in 1..8 {
            let expected = 1 << (16 - rank);
            assert!(at_least(rank).count().abs_diff(expected) < expected / 8);
        }
        let lines = at_least(7).fold(0u64, |lines, address| lines | 1 << (address / 64 % 64));
        assert!(lines.count_ones() > 60);
    }
}
