//! Walks over a whole tree, for the experiments and the tests.

use super::nodes::{Id, NIL};
use super::{Balance, DynamicTree};
use crate::annotation::Annotations;
use crate::border::{Key, Side};

/// Where a node lies, in the tree and in memory.
#[derive(Clone, Copy, Debug)]
pub struct Visit {
    /// The number of edges up to the root.
    pub depth: u32,
    /// The node's address.
    pub address: usize,
}

impl<K: Key, A: Annotations, B: Balance> DynamicTree<K, A, B> {
    /// Every node, in order.
    pub fn visits(&self) -> impl Iterator<Item = Visit> {
        self.in_order().map(|(id, depth)| Visit {
            depth,
            address: self.nodes.address(id),
        })
    }

    /// The mean depth of a node, where the root has depth zero. NaN for an empty tree.
    pub fn mean_depth(&self) -> f64 {
        let total: u64 = self.in_order().map(|(_, depth)| u64::from(depth)).sum();
        total as f64 / self.borders() as f64
    }

    /// Checks the links, the order and the balance, and names what is broken.
    pub fn validate(&self) -> Result<(), String> {
        let nodes = &self.nodes;
        let mut previous = None;
        let mut linked = 0;
        for (id, _) in self.in_order() {
            let broken = |what: &str| format!("node {id}: {what}");
            if nodes.target(nodes.edge_into(id)) != id {
                return Err(broken("its parent does not point to it"));
            }
            if previous.replace(nodes.place(id)) >= Some(nodes.place(id)) {
                return Err(broken("it is out of order"));
            }
            self.balance.check(nodes, id).map_err(broken)?;
            linked += 1;
        }
        if linked != self.borders() {
            return Err(format!("{linked} of {} nodes are linked", self.borders()));
        }
        Ok(())
    }

    fn borders(&self) -> usize {
        2 * (self.slots.len() - self.vacant.len())
    }

    fn in_order(&self) -> impl Iterator<Item = (Id, u32)> {
        let mut waiting = Vec::new();
        let (mut at, mut depth) = (self.nodes.root, 0);
        std::iter::from_fn(move || {
            while at != NIL {
                waiting.push((at, depth));
                (at, depth) = (self.nodes[at].child[Side::Left], depth + 1);
            }
            let (id, own_depth) = waiting.pop()?;
            (at, depth) = (self.nodes[id].child[Side::Right], own_depth + 1);
            Some((id, own_depth))
        })
    }
}
