//! Answers that come group by group.

use std::collections::BTreeMap;
use std::iter;
use std::ops::Bound::{Excluded, Included, Unbounded};

use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;
use rayon::prelude::*;
use zipseg_jobs::{Grid, Loads, MOST_STEPS, Source, Span, StepError, Steps, Stretch};

use super::engine::Engine;
use super::input::Every;
use super::sheet::{Columns, Fields, Sheet, bind};
use crate::batch::{on_pool, watched};

impl Engine {
    pub fn by_group<'py>(
        &self,
        py: Python<'py>,
        fields: &[Fields],
        write: &(dyn Fn(usize, &mut Sheet) + Sync),
    ) -> Columns<'py> {
        let (book, groups) = (self.book(usize::MAX), self.group_count);
        let batch = groups.div_ceil(64).max(1);
        let answer = |first: usize| {
            let mut sheet = book.sheet();
            for group in first..groups.min(first + batch) {
                if sheet.goes_on() {
                    write(group, &mut sheet);
                }
            }
            sheet
        };
        let firsts = (0..groups).into_par_iter().step_by(batch);
        bind(
            py,
            fields,
            watched(py, &book.stop, || firsts.map(answer).collect())?,
        )
    }

    pub fn grid<'a>(
        &self,
        py: Python,
        steps: &'a Steps,
        every: &Every,
    ) -> PyResult<ClosedGrid<'a>> {
        let (arrays, is_right) = (self.arrays(py)?, self.closed == (false, true));
        let spans = arrays.spans(self.axis, self.group_count)?;
        let lower =
            |keys: Option<[i64; 2]>| Some(keys?.map(|key| key.saturating_sub(is_right.into())));
        let extents = || spans.without_empty().finite_keys().into_iter().map(lower);
        let grid = on_pool(py, || steps.grid(extents().collect()))?.map_err(|error| {
            PyValueError::new_err(match error {
                StepError::TooFine => "every is too small to tell these ends apart".into(),
                StepError::TooMany(rows) => {
                    format!("every makes {rows:.0} steps, and the limit is {MOST_STEPS}")
                }
            })
        })?;
        every.check.call1((grid.len,))?;
        Ok(ClosedGrid { grid, is_right })
    }
}

/// Steps that are closed on the right if the intervals are. Their keys then lie one higher.
pub struct ClosedGrid<'a> {
    grid: Grid<'a>,
    is_right: bool,
}

impl ClosedGrid<'_> {
    /// The first key of each step, and the one after its last.
    pub fn of(&self, group: usize) -> impl Iterator<Item = [i128; 2]> + Send {
        self.grid
            .of(group)
            .map(|step| step.map(|key| key + i128::from(self.is_right)))
    }

    pub fn span(&self, step: [i128; 2]) -> Span {
        if !self.is_right {
            return Steps::span(step);
        }
        let [start, end] = step.map(|key| i64::try_from(key - 1));
        Span::new(
            start.map_or(Unbounded, Excluded),
            end.map_or(Unbounded, Included),
        )
    }
}

/// The profile with its zeros, but thinned between the starts of the group's first and last marked
/// row: to two stretches at each end, the first highest, and the one after that.
pub fn outline(loads: &Loads, marks: &[u8], group: usize, sheet: &mut Sheet) {
    let items = loads.intervals().of(group).iter();
    let mut marked = items.filter(|it| marks[it.row as usize] != 0);
    let [first, last] = [marked.next(), marked.next_back()].map(|it| it.map(|it| it.span.first()));
    let is_inner = |it: &Stretch| first < Some(it.span.first()) && Some(it.span.first()) < last;
    let mut stretches = loads.profile(group).peekable();
    while let Some(stretch) = stretches.next() {
        write_load(sheet, group, stretch);
        let inner = iter::from_fn(|| stretches.next_if(is_inner));
        thinned(inner).for_each(|stretch| write_load(sheet, group, stretch));
    }
}

/// The first two stretches, the first highest, the one after that, and the last two, in order.
fn thinned(stretches: impl Iterator<Item = Stretch>) -> impl Iterator<Item = Stretch> {
    let mut kept: [Option<(usize, Stretch)>; 6] = [None; 6];
    for (index, stretch) in stretches.enumerate() {
        let numbered = Some((index, stretch));
        match kept[2] {
            Some((best, highest)) if stretch.sum <= highest.sum => {
                if index == best + 1 {
                    kept[3] = numbered;
                }
            }
            _ => kept[2] = numbered,
        }
        if index < 2 {
            kept[index] = numbered;
        }
        (kept[4], kept[5]) = (kept[5], numbered);
    }
    let kept: BTreeMap<_, _> = kept.into_iter().flatten().collect();
    kept.into_values()
}

pub fn write_load(sheet: &mut Sheet, group: usize, Stretch { span, sum }: Stretch) {
    sheet.stretch(group, span);
    sheet.sum(sum);
}
