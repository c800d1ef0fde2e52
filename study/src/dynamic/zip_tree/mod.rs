//! The section "Zipping Segment Trees".

mod unzip;
mod zip;

use std::marker::PhantomData;

use super::Balance;
use super::nodes::{Edge, Id, NIL, Nodes};
use crate::annotation::Annotations;
use crate::border::{Key, Side};
use crate::rank::{self, Ranks};

/// Nodes are in heap order by rank. Of two equal ranks the later border is above, which is how
/// Algorithm 2 breaks the tie.
pub struct Zipping<R> {
    rng: fastrand::Rng,
    multiplier: u64,
    ranks: PhantomData<R>,
}

impl<R: Ranks> Zipping<R> {
    fn hash<K: Key, A: Annotations>(&self, nodes: &Nodes<K, A>, id: Id) -> u32 {
        R::hash(nodes.address(id) as u64, self.multiplier)
    }

    fn rank<K: Key, A: Annotations>(&self, nodes: &Nodes<K, A>, id: Id) -> u32 {
        if R::STORED {
            nodes[id].balance()
        } else {
            self.hash(nodes, id)
        }
    }

    /// Whether a node of `rank` belongs above the parent of `edge`, and not below the edge.
    fn outranks<K: Key, A: Annotations>(&self, nodes: &Nodes<K, A>, rank: u32, edge: Edge) -> bool {
        edge.parent != NIL
            && rank + u32::from(edge.side == Side::Right) > self.rank(nodes, edge.parent)
    }
}

impl<R: Ranks> Balance for Zipping<R> {
    const BY_ADDRESS: bool = R::HASHED;

    fn with_seed(seed: u64) -> Self {
        let mut rng = fastrand::Rng::with_seed(seed);
        Self {
            multiplier: rng.u64(..) | 1,
            rng,
            ranks: PhantomData,
        }
    }

    fn link<K: Key, A: Annotations>(&mut self, nodes: &mut Nodes<K, A>, new: Id, leaf: Edge) {
        let rank = if R::HASHED {
            self.hash(nodes, new)
        } else {
            rank::random(&mut self.rng)
        };
        if R::STORED {
            nodes[new].set_balance(rank);
        }
        // Most ranks are low, so the node to replace is O(1) steps above the leaf.
        let mut edge = leaf;
        while self.outranks(nodes, rank, edge) {
            edge = nodes.edge_into(edge.parent);
        }
        unzip::unzip(nodes, new, edge);
    }

    fn unlink<K: Key, A: Annotations>(&mut self, nodes: &mut Nodes<K, A>, id: Id) {
        zip::zip(nodes, id, |nodes, id| self.rank(nodes, id));
    }

    fn check<K: Key, A: Annotations>(&self, nodes: &Nodes<K, A>, id: Id) -> Result<(), &str> {
        let rank = self.rank(nodes, id);
        if R::HASHED && rank != self.hash(nodes, id) {
            return Err("its rank is not the hash of its address");
        }
        if self.outranks(nodes, rank, nodes.edge_into(id)) {
            return Err("it outranks its parent");
        }
        Ok(())
    }
}
