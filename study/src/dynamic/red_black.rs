//! Van Kreveld and Overmars' choice of base: the red-black tree, repaired from the bottom up.

use super::Balance;
use super::nodes::{Edge, Id, NIL, Nodes};
use crate::annotation::Annotations;
use crate::border::{Key, Side};

const BLACK: u32 = 0;
const RED: u32 = 1;

/// No red node has a red child, and all paths down from a node pass equally many black nodes.
pub struct RedBlack;

fn is_red<K: Key, A: Annotations>(nodes: &Nodes<K, A>, id: Id) -> bool {
    nodes.get(id).is_some_and(|node| node.balance() == RED)
}

/// The next node in order, below one that has a right child.
fn heir_of<K: Key, A: Annotations>(nodes: &Nodes<K, A>, id: Id) -> Id {
    let mut heir = nodes[id].child[Side::Right];
    while nodes[heir].child[Side::Left] != NIL {
        heir = nodes[heir].child[Side::Left];
    }
    heir
}

impl Balance for RedBlack {
    fn with_seed(_: u64) -> Self {
        Self
    }

    fn link<K: Key, A: Annotations>(&mut self, nodes: &mut Nodes<K, A>, new: Id, leaf: Edge) {
        nodes.attach(leaf, new);
        nodes[new].set_balance(RED);
        let mut red = new;
        while is_red(nodes, nodes[red].parent) {
            let below = nodes.edge_into(red);
            let above = nodes.edge_into(below.parent);
            let grandparent = above.parent;
            let uncle = nodes[grandparent].child[!above.side];
            nodes[grandparent].set_balance(RED);
            if !is_red(nodes, uncle) {
                if below.side != above.side {
                    nodes.rotate(below.parent, below.side);
                }
                let top = nodes.rotate(grandparent, above.side);
                nodes[top].set_balance(BLACK);
                return;
            }
            nodes[below.parent].set_balance(BLACK);
            nodes[uncle].set_balance(BLACK);
            red = grandparent;
        }
        if red == nodes.root {
            nodes[red].set_balance(BLACK);
        }
    }

    fn unlink<K: Key, A: Annotations>(&mut self, nodes: &mut Nodes<K, A>, id: Id) {
        let (was_red, vacated) = if nodes[id].child.contains(&NIL) {
            (is_red(nodes, id), nodes.splice(id))
        } else {
            let heir = heir_of(nodes, id);
            (is_red(nodes, heir), nodes.replace(id, heir, Side::Right))
        };
        if !was_red {
            restore_black(nodes, vacated);
        }
    }

    fn check<K: Key, A: Annotations>(&self, nodes: &Nodes<K, A>, id: Id) -> Result<(), &str> {
        let parent = nodes[id].parent;
        if is_red(nodes, id) && (parent == NIL || is_red(nodes, parent)) {
            return Err("it is red, and has no black parent");
        }
        let [left, right] = nodes[id].child.map(|mut at| {
            let mut black = 0;
            while let Some(node) = nodes.get(at) {
                black += usize::from(node.balance() == BLACK);
                at = node.child[Side::Left];
            }
            black
        });
        (left == right)
            .then_some(())
            .ok_or("its subtrees differ in black height")
    }
}

/// The same tree, deleting at the cost of the authors' own. Theirs swaps a node down until it is a
/// leaf, and annotates the interval of each node that a swap lifts all over again.
pub struct SwappingRedBlack;

impl Balance for SwappingRedBlack {
    fn with_seed(_: u64) -> Self {
        Self
    }

    fn link<K: Key, A: Annotations>(&mut self, nodes: &mut Nodes<K, A>, new: Id, leaf: Edge) {
        RedBlack.link(nodes, new, leaf);
    }

    fn lifted_by_unlink<K: Key, A: Annotations>(nodes: &Nodes<K, A>, id: Id) -> [Id; 2] {
        match nodes[id].child {
            [only, NIL] | [NIL, only] => [only, NIL],
            _ => {
                let heir = heir_of(nodes, id);
                [heir, nodes[heir].child[Side::Right]]
            }
        }
    }

    fn unlink<K: Key, A: Annotations>(&mut self, nodes: &mut Nodes<K, A>, id: Id) {
        RedBlack.unlink(nodes, id);
    }

    fn check<K: Key, A: Annotations>(&self, nodes: &Nodes<K, A>, id: Id) -> Result<(), &str> {
        RedBlack.check(nodes, id)
    }
}

/// Makes up for the black node that the paths through `short` have lost.
fn restore_black<K: Key, A: Annotations>(nodes: &mut Nodes<K, A>, mut short: Edge) {
    while short != Edge::ROOT && !is_red(nodes, nodes.target(short)) {
        let Edge { parent, side } = short;
        let mut sibling = nodes[parent].child[!side];
        if is_red(nodes, sibling) {
            nodes[sibling].set_balance(BLACK);
            nodes[parent].set_balance(RED);
            nodes.rotate(parent, !side);
            sibling = nodes[parent].child[!side];
        }
        let nephews = nodes[sibling].child;
        if is_red(nodes, nephews[!side]) {
            nodes[nephews[!side]].set_balance(BLACK);
        } else if is_red(nodes, nephews[side]) {
            nodes.rotate(sibling, side);
        } else {
            nodes[sibling].set_balance(RED);
            short = nodes.edge_into(parent);
            continue;
        }
        let colour = nodes[parent].balance();
        let top = nodes.rotate(parent, !side);
        nodes[top].set_balance(colour);
        nodes[parent].set_balance(BLACK);
        return;
    }
    let top = nodes.target(short);
    if top != NIL {
        nodes[top].set_balance(BLACK);
    }
}
