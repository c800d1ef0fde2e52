//! Top-down weight-balanced trees: an edit rotates on its way down, for the weights it will leave.

use super::Balance;
use super::nodes::{Edge, Id, NIL, Nodes};
use crate::annotation::Annotations;
use crate::border::{Key, Side};

/// The parameters <Δ, Γ>, each counted in halves.
///
/// A subtree weighs one more than it has nodes. A node is rotated when one side would weigh more
/// than Δ times the other, and twice if the heavy side's inner subtree weighs at least Γ times its
/// outer one. One such repair per node does not always reach balance, so it is not an invariant.
pub struct WeightBalanced<const DELTA_HALVES: u64, const GAMMA_HALVES: u64>;

fn size<K: Key, A: Annotations>(nodes: &Nodes<K, A>, id: Id) -> u32 {
    nodes.get(id).map_or(0, |node| node.balance())
}

fn weight<K: Key, A: Annotations>(nodes: &Nodes<K, A>, id: Id) -> u64 {
    u64::from(size(nodes, id)) + 1
}

fn resize<K: Key, A: Annotations>(nodes: &mut Nodes<K, A>, id: Id, change: i32) {
    let size = nodes[id].balance().wrapping_add_signed(change);
    nodes[id].set_balance(size);
}

fn rotate<K: Key, A: Annotations>(nodes: &mut Nodes<K, A>, top: Id, side: Side) -> Id {
    let whole = size(nodes, top);
    let lifted = nodes.rotate(top, side);
    let rest = whole - size(nodes, lifted) + size(nodes, nodes[top].child[side]);
    nodes[top].set_balance(rest);
    nodes[lifted].set_balance(whole);
    lifted
}

/// Rotates away from the `heavy` side of `top`, and returns the new top.
fn repair<K: Key, A: Annotations>(
    nodes: &mut Nodes<K, A>,
    top: Id,
    heavy: Side,
    twice: bool,
) -> Id {
    if twice {
        rotate(nodes, nodes[top].child[heavy], !heavy);
    }
    rotate(nodes, top, heavy)
}

impl<const DELTA_HALVES: u64, const GAMMA_HALVES: u64> WeightBalanced<DELTA_HALVES, GAMMA_HALVES> {
    // Both tests take the whole and one part, which spares a cache miss on the other part.
    fn too_heavy(part: u64, whole: u64) -> bool {
        2 * part > DELTA_HALVES * (whole - part)
    }

    fn needs_two(inner: u64, whole: u64) -> bool {
        2 * inner >= GAMMA_HALVES * (whole - inner)
    }

    /// Readies `at` for the loss of a node on `side`, and returns its child there.
    fn shrink<K: Key, A: Annotations>(nodes: &mut Nodes<K, A>, at: Id, side: Side) -> Id {
        let child = nodes[at].child[side];
        let other = weight(nodes, at) - weight(nodes, child);
        if Self::too_heavy(other, weight(nodes, at) - 1) {
            let inner = nodes[nodes[at].child[!side]].child[side];
            let twice = Self::needs_two(weight(nodes, inner), other);
            let top = repair(nodes, at, !side, twice);
            resize(nodes, top, -1);
        }
        resize(nodes, at, -1);
        child
    }
}

impl<const DELTA_HALVES: u64, const GAMMA_HALVES: u64> Balance
    for WeightBalanced<DELTA_HALVES, GAMMA_HALVES>
{
    fn with_seed(_: u64) -> Self {
        Self
    }

    // This starts again at the root. The search that found the leaf has left the path in cache.
    fn link<K: Key, A: Annotations>(&mut self, nodes: &mut Nodes<K, A>, new: Id, _: Edge) {
        let place = nodes.place(new);
        nodes[new].set_balance(1);
        let (mut edge, mut at) = (Edge::ROOT, nodes.root);
        while at != NIL {
            let mut side = nodes.side(place, at);
            let child = nodes[at].child[side];
            let grown = weight(nodes, child) + 1;
            if Self::too_heavy(grown, weight(nodes, at) + 1) {
                let inner = nodes[child].child[!side];
                let goes_inside = nodes.side(place, child) != side;
                let twice = Self::needs_two(weight(nodes, inner) + u64::from(goes_inside), grown);
                if twice && inner == NIL {
                    // The node to lift is the new one.
                    nodes.attach(Edge::new(child, !side), new);
                    resize(nodes, child, 1);
                    resize(nodes, at, 1);
                    repair(nodes, at, side, twice);
                    return;
                }
                at = repair(nodes, at, side, twice);
                side = nodes.side(place, at);
            }
            resize(nodes, at, 1);
            edge = Edge::new(at, side);
            at = nodes[at].child[side];
        }
        nodes.attach(edge, new);
    }

    fn unlink<K: Key, A: Annotations>(&mut self, nodes: &mut Nodes<K, A>, id: Id) {
        let place = nodes.place(id);
        let mut at = nodes.root;
        while at != id {
            at = Self::shrink(nodes, at, nodes.side(place, at));
        }
        let [left, right] = nodes[id].child;
        if left == NIL || right == NIL {
            nodes.splice(id);
            return;
        }
        // The heavier side can spare the heir without a rotation here.
        let side = Side::right_if(size(nodes, right) > size(nodes, left));
        resize(nodes, id, -1);
        let mut heir = nodes[id].child[side];
        while nodes[heir].child[!side] != NIL {
            heir = Self::shrink(nodes, heir, !side);
        }
        nodes.replace(id, heir, side);
    }

    fn check<K: Key, A: Annotations>(&self, nodes: &Nodes<K, A>, id: Id) -> Result<(), &str> {
        let [left, right] = nodes[id].child.map(|child| weight(nodes, child));
        (left + right == weight(nodes, id))
            .then_some(())
            .ok_or("its weight is not that of its subtrees")
    }
}
