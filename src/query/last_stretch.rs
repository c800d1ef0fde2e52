//! Searches the stretches of a range from its end.

use super::goal::Goal;
use crate::tree::{Detect, Load, Node, Probe, Tree};
use crate::vocabulary::{Cut, Interval, Key, Weight};

impl<K: Key, V, W: Weight> Tree<K, V, W> {
    /// The last stretch with a key of the range that meets the goal: where it ends, and its load.
    ///
    /// The end may lie past the range. It may be a separator's cut, if the next stretch holds no key
    /// before its first border or lies past the range.
    pub(super) fn last_stretch(
        &self,
        range: Interval<K>,
        goal: &Goal<'_, W>,
    ) -> Option<(Cut<K>, Load<W>)> {
        let Some(root) = self.root_for_extremes() else {
            return goal
                .is_met_by(&Load::zero())
                .then(|| (Cut::End, Load::zero()));
        };
        search(root, Interval::ALL, Load::zero(), range.tightened(), goal)
    }
}

fn search<K: Key, V, W: Weight>(
    node: Node<'_, K, V, W>,
    span: Interval<K>,
    mut load: Load<W>,
    range: Interval<K>,
    goal: &Goal<'_, W>,
) -> Option<(Cut<K>, Load<W>)> {
    let probes = [Probe::AtMost(range.from), Probe::below(range.to)];
    let run = match node {
        Node::Run(run) => run,
        Node::Block(block) => {
            let [first, last] = probes.map(|probe| block.edge_at(Detect, probe));
            return (first..=last).rev().find_map(|edge| {
                let collected = load.plus(&block.annotations().get(edge));
                // The two outer edges need no summary, so a short range works none out.
                let is_outer =
                    edge == first && span.from <= range.from || edge == last && range.to <= span.to;
                (is_outer || goal.may_be_met_below((block, edge), span, &collected)).then(|| {
                    search(
                        block.child(edge),
                        block.span_of(edge, span),
                        collected,
                        range,
                        goal,
                    )
                })?
            });
        }
    };
    let mut stretch = run.stretch_at(Detect, probes[1]);
    let mut end = run.border_after(stretch).map_or(span.to, |(_, cut)| cut);
    load.add(&run.load_at(stretch));
    loop {
        let before = run.border_before(stretch);
        let start = before.map_or(span.from, |(_, cut)| cut);
        if goal.is_met_by(&load) && start.has_key_until(end) {
            return Some((end, load));
        }
        let (side, _) = before.filter(|_| range.from < start)?;
        stretch.pass(side, -1);
        load = load.minus(&run.step(side, stretch.borders(side)));
        end = start;
    }
}
