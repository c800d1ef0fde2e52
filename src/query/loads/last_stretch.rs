//! Searches the stretches of a range from its end.

use super::goal::Goal;
use crate::tree::keys::{AnyKey, Lent};
use crate::tree::{Detect, Load, Node, Probe, RunView, Tree};
use crate::vocabulary::{Cut, Interval, Weight};

impl<K: AnyKey, V, W: Weight> Tree<K, V, W> {
    /// The last stretch with a key of the range that meets the goal: where it ends, and its load.
    ///
    /// The end may lie past the range. It may be a separator's cut, if the next stretch holds no key
    /// before its first border or lies past the range.
    pub(crate) fn last_stretch<'a>(
        &'a self,
        range: Interval<Lent<'a, K>>,
        goal: Goal<'_, W>,
    ) -> Option<(Cut<Lent<'a, K>>, Load<W>)> {
        let (range, load) = (range.tightened_for_load(), Load::zero());
        match self.root_for_extremes() {
            Some(root) => Search { range, goal }.below(root, Interval::ALL, &load),
            None => goal.is_met_by(&load).then_some((Cut::End, load)),
        }
    }
}

struct Search<'a, 'g, K: AnyKey, W: Weight> {
    range: Interval<Lent<'a, K>>,
    goal: Goal<'g, W>,
}

impl<'a, K: AnyKey, W: Weight> Search<'a, '_, K, W> {
    fn below<V>(
        &self,
        node: Node<'a, K, V, W>,
        span: Interval<Lent<'a, K>>,
        load: &Load<W>,
    ) -> Option<(Cut<Lent<'a, K>>, Load<W>)> {
        let block = match node {
            Node::Block(block) => block,
            Node::Run(run) => return self.in_run(run, span, load),
        };
        let Interval { from, to } = self.range;
        let [first, last] =
            [Probe::AtMost(from), Probe::below(to)].map(|probe| block.edge_at(Detect, probe));
        (first..=last).rev().find_map(|edge| {
            let collected = load.plus(&block.annotations().get(edge));
            // The two outer edges need no summary, so a short range works none out.
            let is_outer = edge == first && span.from <= from || edge == last && to <= span.to;
            (is_outer || self.goal.may_be_met_below((block, edge), span, &collected))
                .then(|| self.below(block.child(edge), block.span_of(edge, span), &collected))?
        })
    }

    #[inline(never)]
    fn in_run<V>(
        &self,
        run: RunView<'a, K, V, W>,
        span: Interval<Lent<'a, K>>,
        load: &Load<W>,
    ) -> Option<(Cut<Lent<'a, K>>, Load<W>)> {
        let mut stretch = run.stretch_at(Detect, Probe::below(self.range.to));
        let mut end = run.border_after(stretch).map_or(span.to, |(_, cut)| cut);
        let mut load = load.plus(&run.load_at(stretch));
        loop {
            let before = run.border_before(stretch);
            let start = before.map_or(span.from, |(_, cut)| cut);
            if self.goal.is_met_by(&load) && start.has_key_until(end) {
                return Some((end, load));
            }
            let (side, _) = before.filter(|_| self.range.from < start)?;
            stretch.pass(side, -1);
            load = load.minus(&run.step(side, stretch.borders(side)));
            end = start;
        }
    }
}
