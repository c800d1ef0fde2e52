//! Algorithm 2.

use crate::annotation::{Annotations, collect};
use crate::border::{Key, Side};
use crate::dynamic::nodes::{Edge, Id, NIL, Nodes};

/// Takes out node `id`, and merges its two spines into one path by falling rank.
pub fn zip<K: Key, A: Annotations>(
    nodes: &mut Nodes<K, A>,
    id: Id,
    rank: impl Fn(&Nodes<K, A>, Id) -> u32,
) {
    // The paper's `l` and `r`, `collected_l` and `collected_r`, and `p` with `attachRight`.
    let mut heads = nodes[id].child;
    let mut collected = nodes[id].annotation;
    let mut end = nodes.edge_into(id);

    while !heads.contains(&NIL) {
        let spine = Side::right_if(rank(nodes, heads[0]) <= rank(nodes, heads[1]));
        let current = heads[spine];
        let node = &mut nodes.all[current as usize];
        heads[spine] = node.child[!spine];
        collect(
            &mut nodes.sets,
            &mut collected[spine],
            &mut node.annotation,
            !spine,
        );
        // The paper empties `end` here. The first one must keep its annotation, and `collect` has
        // emptied all later ones.
        nodes.attach(end, current);
        end = Edge::new(current, !spine);
    }

    // The paper walks the longer spine to its end. Hanging it on whole gives the same shape.
    nodes.join(end, heads, collected);
}
