//! Algorithm 1, with its four steps interleaved.

use crate::annotation::{Annotations, collect};
use crate::border::{Key, Side};
use crate::dynamic::nodes::{Edge, Id, NIL, Nodes};

/// Puts `new` at the end of `edge`, and splits the search path below into its two spines.
pub fn unzip<K: Key, A: Annotations>(nodes: &mut Nodes<K, A>, new: Id, edge: Edge) {
    let place = nodes.place(new);
    let mut current = nodes.target(edge);
    let mut collected = A::Set::default();
    // The ends of the lists `smaller` and `larger`.
    let mut ends = Side::BOTH.map(|spine| Edge::new(new, spine));
    nodes.attach(edge, new);

    while current != NIL {
        let onward = nodes.side(place, current);
        let node = &mut nodes.all[current as usize];
        let next = node.child[onward];
        collect(
            &mut nodes.sets,
            &mut collected,
            &mut node.annotation,
            onward,
        );
        nodes.attach(ends[!onward], current);
        ends[!onward] = Edge::new(current, onward);
        current = next;
    }

    // The paper leaves this out. The searches that ended where this one did now end on either
    // spine, and must still pick up all that it collected.
    let annotations = [nodes.sets.copy_set(collected), collected];
    for (end, annotation) in ends.into_iter().zip(annotations) {
        let last = &mut nodes[end.parent];
        last.child[end.side] = NIL;
        last.annotation[end.side] = annotation;
    }
}
