//! Deals the sorted borders of a bulk build out to runs.
//!
//! Runs are drafted on the rayon pool with each item's index for its payload. Only the calling thread
//! touches the real payloads, so they need not be `Send`.

use std::ops::Range;

use prefetch_index::prefetch_index;
use rayon::prelude::*;
use triomphe::Arc;

use super::RUN_CAPACITY;
use super::borders::Border;
use super::load::{Extremes, Load};
use super::piece::{Child, Edge, Piece, Separator};
use super::rank::Ranks;
use super::run::Run;
use super::sort::Sorted;
use crate::vocabulary::{Cut, Interval, Key, Weight};

/// How many borders a side of a run gets. The room left lets the first inserts go in without a split.
const FILLED_SIDE: usize = RUN_CAPACITY - RUN_CAPACITY / 8;

/// How many runs are drafted at a time. They should stay in the cache until they get their payloads.
const WAVE: usize = 512;

/// The borders of all items. `ends` holds each item's upper cut, by index.
pub(crate) struct Deck<K, W> {
    pub(crate) lowers: Sorted<K, W>,
    pub(crate) uppers: Sorted<K, W>,
    pub(crate) ends: Vec<Cut<K>>,
}

/// The positions of one run's borders in the deck.
struct Hand<K> {
    lowers: Range<usize>,
    uppers: Range<usize>,
    span: Interval<K>,
}

/// A run that lacks only its payloads, with its summaries.
struct Draft<K, W: Weight> {
    run: Run<K, u32, W>,
    load: Load<W>,
    reach: Cut<K>,
    extremes: Option<Extremes<W>>,
}

impl<K: Key, W: Weight> Deck<K, W> {
    /// All the runs side by side, with a fresh rank for each separator.
    pub(crate) fn deal<V>(
        &self,
        mut payloads: Vec<Option<V>>,
        ranks: &mut Ranks,
    ) -> Piece<K, V, W> {
        let (hands, borders) = self.hands();
        let mut piece = Piece::with_capacity(hands.len());
        let separator = |border: Border<K>| Separator {
            border,
            rank: ranks.draw(),
        };
        piece.separators.extend(borders.into_iter().map(separator));

        let mut passed = Load::zero();
        let mut finish = |drafts: &[Draft<K, W>]| {
            for (i, draft) in drafts.iter().enumerate() {
                for &index in drafts.get(i + 1).map_or(&[][..], |next| &next.run.values) {
                    prefetch_index(&payloads, index as usize);
                }
                piece
                    .edges
                    .push(draft.finish(passed.clone(), &mut payloads));
                passed = passed.plus(&draft.load);
            }
        };
        let mut waves = hands.chunks(WAVE);
        let (mut ready, mut following) = (Vec::new(), Vec::new());
        self.draft_all(waves.next().unwrap_or_default(), &mut ready);
        for wave in waves {
            rayon::in_place_scope(|scope| {
                scope.spawn(|_| self.draft_all(wave, &mut following));
                finish(&ready);
            });
            std::mem::swap(&mut ready, &mut following);
        }
        finish(&ready);
        piece
    }

    /// Cuts wherever one side is filled. Also returns the border at each cut.
    fn hands(&self) -> (Vec<Hand<K>>, Vec<Border<K>>) {
        let (mut hands, mut separators) = (Vec::new(), Vec::new());
        let (mut lower, mut upper, mut from) = (0, 0, Cut::Start);
        loop {
            let separator = match (
                self.lowers.border(lower + FILLED_SIDE),
                self.uppers.border(upper + FILLED_SIDE),
            ) {
                (Some(lower), Some(upper)) if upper < lower => Some(upper),
                (lower, upper) => lower.or(upper),
            };
            let to = separator.map_or(Cut::End, |border| border.cut);
            let lowers = self.lowers.trim(lower..lower + FILLED_SIDE, separator);
            let uppers = self.uppers.trim(upper..upper + FILLED_SIDE, separator);
            assert!(
                lowers.len() + uppers.len() > 0,
                "the keys are not totally ordered"
            );
            let span = Interval { from, to };
            (lower, upper, from) = (lowers.end, uppers.end, to);
            hands.push(Hand {
                lowers,
                uppers,
                span,
            });
            match separator {
                Some(border) => separators.push(border),
                None => return (hands, separators),
            }
        }
    }

    fn draft_all(&self, hands: &[Hand<K>], drafts: &mut Vec<Draft<K, W>>) {
        if hands.len() < WAVE / 4 {
            drafts.clear();
            drafts.extend(hands.iter().map(|hand| self.draft(hand)));
        } else {
            let hands = hands.par_iter().with_min_len(WAVE / 32);
            hands.map(|hand| self.draft(hand)).collect_into_vec(drafts);
        }
    }

    fn draft(&self, hand: &Hand<K>) -> Draft<K, W> {
        let mut run = Run::new(hand.span);
        for (border, weight, index) in self.lowers.items(hand.lowers.clone()) {
            // The ends lie in the order of the items, so these are scattered.
            prefetch_index(&self.ends, index as usize);
            run.lowers.push(border, weight);
            run.values.push(index);
        }
        for (border, weight, _) in self.uppers.items(hand.uppers.clone()) {
            run.uppers.push(border, weight);
        }
        run.interleave();
        let (load, extremes) = (run.load_at(run.len()), run.extremes());
        for &index in &run.values {
            run.ends.push(self.ends[index as usize]);
        }
        Draft {
            load,
            reach: run.ends.highest(),
            extremes,
            run,
        }
    }
}

impl<K: Key, W: Weight> Draft<K, W> {
    fn finish<V>(&self, annotation: Load<W>, payloads: &mut [Option<V>]) -> Edge<K, V, W> {
        let take = |&index: &u32| {
            payloads[index as usize]
                .take()
                .expect("an item has one lower border")
        };
        let run = self
            .run
            .with_values(self.run.values.iter().map(take).collect());
        Edge {
            annotation,
            reach: self.reach,
            extremes: self.extremes.clone(),
            child: Child::Run(Arc::new(run)),
        }
    }
}
