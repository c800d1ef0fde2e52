//! Works out the stairs of a block when a search for the heaviest interval asks for them.

use triomphe::Arc;

use super::block::{Block, Node};
use crate::tree::border::Side;
use crate::tree::capacity::WIDTH;
use crate::tree::column::{SetSlots, first_slots};
use crate::tree::keys::{AnyKey, Kept};
use crate::tree::summary::{Flight, Step, Summaries};
use crate::vocabulary::ScalarWeight;

type Flights<K, W> = [Flight<Kept<K>, W>];

impl<K: AnyKey, V, W: ScalarWeight> Block<K, V, W> {
    /// The stairs, unless they have to be worked out.
    #[inline]
    pub(crate) fn known_stairs(&self) -> Option<&Flights<K, W>> {
        self.seldom.get()?.stairs.get()
    }

    #[inline(never)]
    pub(crate) fn stairs(&self) -> Summaries<'_, Flight<Kept<K>, W>> {
        let renew = |known: Option<(&Flights<K, W>, u32)>| {
            let (known, stale) = known.unwrap_or((&[], first_slots(self.len())));
            self.renew_stairs(known, stale)
        };
        match self.seldom.get_or_make() {
            Some(seldom) => seldom.stairs.get_or_renew(renew),
            None => Summaries::Own(renew(None)),
        }
    }

    fn renew_stairs(&self, known: &Flights<K, W>, stale: u32) -> Arc<Flights<K, W>> {
        let below = |edge| match self.child(edge) {
            Node::Block(block) => Some(block.stairs()),
            Node::Run(_) => None,
        };
        let tables = Vec::from_iter(SetSlots(stale).filter_map(below));
        let mut list = Vec::with_capacity((known.len() + 1) * WIDTH);
        let kept = Flight::steps(known).filter(|step| stale >> step.edge & 1 == 0);
        kept.for_each(|step| list.push(step));
        for (place, edge) in SetSlots(stale).enumerate() {
            let Node::Run(run) = self.child(edge) else {
                let steps = Flight::steps(&tables[place]).map(|step| Step { slot: None, ..step });
                Step::add_stair(&mut list, edge as u8, steps);
                continue;
            };
            let (ends, weights) = (run.ends(), run.weights(Side::Lower));
            let step = |slot| Step {
                end: ends.traceable(slot),
                weight: weights[slot],
                edge: 0,
                slot: Some(slot as u8),
            };
            let mut steps = Vec::from_iter((0..ends.len()).rev().map(step));
            steps.sort_by(Step::order);
            Step::add_stair(&mut list, edge as u8, steps.into_iter());
        }
        // The steps of one edge keep their order.
        list.sort_by(Step::order);
        Flight::all_of(&list, &self.reach.0)
    }
}
