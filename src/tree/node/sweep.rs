//! Finds the extremes of a run, by passing its borders in order.

use std::hint::select_unpredictable;
use std::ops::Range;

use super::run::{Full, is_headed, is_packed};
use super::run_view::RunView;
use super::stretch::Stretch;
use crate::tree::Stored;

use crate::tree::capacity::WIDTH;
use crate::tree::column::lanes::{Detect, Lanes, with_lanes};
use crate::tree::column::{KeyStorage, Probe};
use crate::tree::keys::{AnyKey, Kept, Lent};
use crate::tree::summary::{Extremes, Load};
use crate::vocabulary::{Interval, Tally, Weight, has_key_between};

impl<'a, K: AnyKey, V, W: Weight> RunView<'a, K, V, W> {
    /// The extremes at the keys of a range within the run's span, if it holds any.
    pub(crate) fn extremes_in(self, range: Interval<Lent<'_, K>>) -> Option<Extremes<W>> {
        self.prefetch_for_sum();
        let range = Some(range)
            .filter(|it| it.from.has_key_until(it.to))?
            .tightened_for_load();
        Some(match self {
            Self::Packed(run) if const { is_packed::<K, V, W>() } => {
                Self::sweep_full(run, Self::Packed, range)
            }
            Self::Headed(run) if const { is_headed::<K, V, W>() } => {
                Self::sweep_full(run, Self::Headed, range)
            }
            _ => {
                let (load, stretches) = self.stretches_in(Detect, range);
                self.sweep_slowly(load, stretches)
            }
        })
    }

    #[inline(always)]
    fn sweep_full<Keys: KeyStorage<Item = Kept<K>>>(
        run: &'a Full<Keys, V, W>,
        view: impl Fn(&'a Full<Keys, V, W>) -> Self,
        range: Interval<Lent<'_, K>>,
    ) -> Extremes<W> {
        let (load, stretches) = with_lanes!(lanes => view(run).stretches_in(lanes, range));
        match run.lowers.view().is_plain() && run.uppers.view().is_plain() {
            true => sweep::<K, V, W, true>(view(run), run, load, stretches),
            false => sweep::<K, V, W, false>(view(run), run, load, stretches),
        }
    }

    /// The first and the last stretch of a tightened range, and the load of the first. Both hold a
    /// key, so all the borders between them have one.
    #[inline(always)]
    fn stretches_in(
        self,
        lanes: impl Lanes,
        range: Interval<Lent<'_, K>>,
    ) -> (Load<W>, Range<Stretch>) {
        let first = self.stretch_at(lanes, Probe::AtMost(range.from));
        let last = self.stretch_at(lanes, Probe::below(range.to));
        (self.load_at(first), first..last)
    }

    #[inline(never)]
    fn sweep_slowly(self, mut load: Load<W>, stretches: Range<Stretch>) -> Extremes<W> {
        let (mut extremes, mut at) = (Extremes::flat(&load.sum, load.depth), stretches.start);
        let mut next = self.border_after(at);
        while let Some((side, start)) = next.filter(|_| at != stretches.end) {
            load.add(&self.step(side, at.borders(side)));
            at.pass(side, 1);
            next = self.border_after(at);
            if at == stretches.end || next.is_some_and(|(_, end)| start.has_key_until(end)) {
                extremes.include(&load.sum, load.depth);
            }
        }
        extremes
    }
}

/// The sides take turns at random, so this chooses between them without a branch.
#[inline(never)]
fn sweep<K: AnyKey, V, W: Weight, const PLAIN: bool>(
    view: RunView<'_, K, V, W>,
    run: &Full<impl KeyStorage<Item = Kept<K>>, V, W>,
    load: Load<W>,
    stretches: Range<Stretch>,
) -> Extremes<W> {
    let (lowers, uppers) = (run.lowers.view(), run.uppers.view());
    let (Some(lower_keys), Some(upper_keys)) = (lowers.all_keys(), uppers.all_keys()) else {
        return view.sweep_slowly(load, stretches);
    };
    let lower = |slot: usize| {
        (
            Stored::point(&lower_keys[slot % WIDTH]),
            !PLAIN && lowers.leans_up(slot % WIDTH),
        )
    };
    let upper = |slot: usize| {
        (
            Stored::point(&upper_keys[slot % WIDTH]),
            !PLAIN && uppers.leans_up(slot % WIDTH),
        )
    };

    let (mut at, last, mut sum) = (stretches.start, stretches.end, load.sum);
    let depth = |at: Stretch| at.lowers as i32 - at.uppers as i32;
    let mut extremes = Extremes::flat(&sum, depth(at));
    // Any cut will do here, since the first stretch is in already.
    let mut before = lower(0);
    let mut pass = |at: &mut Stretch, after, is_lower: bool| {
        if has_key_between(std::mem::replace(&mut before, after), after) {
            extremes.include(&sum, depth(*at));
        }
        let opened = &run.lower_weights[at.lowers % WIDTH];
        let weight = select_unpredictable(is_lower, opened, &run.upper_weights[at.uppers % WIDTH]);
        sum.add(&weight.to_tally().negated_if(!is_lower));
        at.lowers += usize::from(is_lower);
        at.uppers += usize::from(!is_lower);
    };
    while at.lowers < last.lowers && at.uppers < last.uppers {
        let (lower, upper) = (lower(at.lowers), upper(at.uppers));
        let is_lower = (lower.0 < upper.0) | (!lower.1 & upper.1 & (lower.0 == upper.0));
        pass(
            &mut at,
            select_unpredictable(is_lower, lower, upper),
            is_lower,
        );
    }
    (at.lowers..last.lowers).for_each(|slot| pass(&mut at, lower(slot), true));
    (at.uppers..last.uppers).for_each(|slot| pass(&mut at, upper(slot), false));
    extremes.include(&sum, depth(at));
    extremes
}
