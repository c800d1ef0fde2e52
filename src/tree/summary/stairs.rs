//! How heavy an interval can be that starts in a subtree and ends beyond some key.
//!
//! Each edge of a block has a *stair* of a few *steps*, each an end and a weight. No interval that
//! starts below the edge and ends beyond a key is heavier than the heaviest step that does. A block keeps
//! the steps of all its edges in one list, from the heaviest on, so the first that reaches is the best bet.

use std::cmp::Ordering;

use triomphe::Arc;

use crate::tree::capacity::WIDTH;
use crate::tree::column::lanes::{Lanes, Relation};
use crate::tree::column::{BlockKeys, CutColumn, PointOf, Probe, Stored};
use crate::vocabulary::{Cut, Point, ScalarWeight, Weight};

/// More steps to a stair skip more, but take longer to read and to work out.
const MOST_STEPS: usize = 8;

#[derive(Clone, Copy)]
pub(crate) struct Step<K, W> {
    pub(crate) end: Cut<K>,
    pub(crate) weight: W,
    pub(crate) edge: u8,
    /// Where its run has the one interval that it stands for, if it does.
    pub(crate) slot: Option<u8>,
}

impl<K: Point, W: ScalarWeight> Step<K, W> {
    /// The order of the list. Of two that weigh the same, the later edge comes first, as it wins.
    pub(crate) fn order(&self, other: &Self) -> Ordering {
        let by_weight = other.weight.partial_cmp(&self.weight);
        (by_weight.expect("weights are finite")).then(other.edge.cmp(&self.edge))
    }

    /// Adds the stair of an edge to a list, given what lies below the edge in the order in which it wins.
    pub(crate) fn add_stair(list: &mut Vec<Self>, edge: u8, below: impl Iterator<Item = Self>) {
        let first = list.len();
        below.for_each(|step| {
            if list[first..].last().is_none_or(|last| last.end < step.end) {
                list.push(Self { edge, ..step });
            }
        });
        // Neighbours that are joined can only promise too much.
        let (len, stair) = (list.len() - first, &mut list[first..]);
        if len > MOST_STEPS {
            for step in 0..MOST_STEPS {
                let [heaviest, past] = [step, step + 1].map(|step| len * step / MOST_STEPS);
                let slot = stair[heaviest].slot.filter(|_| past == heaviest + 1);
                stair[step] = Self {
                    slot,
                    end: stair[past - 1].end,
                    ..stair[heaviest]
                };
            }
            list.truncate(first + MOST_STEPS);
        }
    }
}

/// A part of a block's list, in columns.
#[repr(C)]
pub(crate) struct Flight<K: Stored, W> {
    ends: CutColumn<BlockKeys<K>>,
    pub(crate) edges: [u8; WIDTH],
    pub(crate) slots: [Option<u8>; WIDTH],
    pub(crate) weights: [W; WIDTH],
}

impl<K: Stored, W: Weight> Flight<K, W> {
    /// The heads of the ends count from where those of the block's reach do.
    pub(crate) fn all_of(
        list: &[Step<K::Traceable<'_>, W>],
        reach: &CutColumn<BlockKeys<K>>,
    ) -> Arc<[Self]> {
        let flight = |steps: &[Step<K::Traceable<'_>, W>]| {
            let mut flight = Self {
                ends: CutColumn::new(),
                edges: [0; WIDTH],
                slots: [None; WIDTH],
                weights: [W::FILLER; WIDTH],
            };
            flight.ends.share_origin(reach);
            (flight.ends).extend(steps.iter().map(|step| step.end.map(|&key| K::traced(key))));
            for (at, step) in steps.iter().enumerate() {
                flight.weights[at] = step.weight;
                (flight.edges[at], flight.slots[at]) = (step.edge, step.slot);
            }
            flight
        };
        list.chunks(WIDTH).map(flight).collect()
    }

    pub(crate) fn steps(flights: &[Self]) -> impl Iterator<Item = Step<K::Traceable<'_>, W>> {
        flights.iter().flat_map(|flight| {
            let ends = flight.ends.view();
            (0..ends.len()).map(move |at| Step {
                end: ends.traceable(at),
                weight: flight.weights[at],
                edge: flight.edges[at],
                slot: flight.slots[at],
            })
        })
    }

    /// The steps whose ends the probe does not count, of the edges up to the last.
    #[inline(always)]
    pub(crate) fn reaching_beyond(
        &self,
        lanes: impl Lanes,
        ends: Probe<impl PointOf<K>>,
        last_edge: u8,
    ) -> u32 {
        self.ends.view().beyond(lanes, ends)
            & lanes.compare(&self.edges, Relation::AtMost, last_edge)
    }
}
