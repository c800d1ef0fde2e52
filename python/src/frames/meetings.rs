//! Answers that come query by query.

use numpy::PyReadonlyArray1;
use pyo3::prelude::*;
use pyo3::pybacked::PyBackedStr;
use rayon::prelude::*;
use zipseg_jobs::{
    Counts, Cover, Direction, Gaps, Item, Job, Length, List, Nearest, Overlap, Query, Sides, Sum,
    Sums, Weights, decimal, totals,
};

use super::engine::Engine;
use super::sheet::{Columns, Fields, STRETCH, SUM, Sheet, bind, row_size};
use super::spans::{Arrays, Spans};
use crate::batch::{on_pool, watched};
use crate::convert::Object;

/// The row of an interval that is not there.
const NO_ROW: u32 = u32::MAX;

/// What a job has loaded for so many queries is still in the nearest cache when they are written.
const BATCH: usize = 128;

const COUNT: Fields = &[("count", "i8")];
const OWNER: Fields = &[("owner", "u4")];
const INTERVAL: Fields = &[("interval", "u4")];
const COVERAGE: Fields = &[
    ("covered", "i8"),
    ("length", "i8"),
    ("fraction", "f8"),
    ("mean", "f8"),
];

/// `_task.Question`.
#[derive(FromPyObject)]
pub struct Question<'py> {
    job: PyBackedStr,
    queries: Arrays<'py>,
    /// Whether each query is the row of an interval, which it must pass over.
    are_own: bool,
    /// Whether to order the queries, and not the intervals, if the job allows.
    are_few: bool,
    /// Whether a join gives the shared pieces.
    clips: bool,
}

/// Writes the answers to some queries, given the row of the first.
type Writer<'a> = Box<dyn Fn(usize, &[Query], &mut Sheet) + Sync + 'a>;

/// The intervals, if they are their own queries.
#[derive(Clone, Copy)]
struct Own<'a>(Option<&'a Spans<'a>>);

impl Own<'_> {
    /// Whether the query meets the interval of its own row.
    #[inline]
    fn is_met(self, row: usize, query: &Query) -> bool {
        (self.0.map(|intervals| intervals.query(row))).is_some_and(|own| {
            own.group == query.group && own.group != Query::NO_GROUP && own.span.meets(query.span)
        })
    }

    #[inline]
    fn row(self, row: usize) -> u32 {
        self.0.map_or(NO_ROW, |_| row as u32)
    }
}

impl Engine {
    pub fn answer<'py>(
        &self,
        py: Python<'py>,
        question: &Question,
        most_rows: usize,
        check: Object,
    ) -> Columns<'py> {
        let arrays = question.are_own.then(|| self.arrays(py)).transpose()?;
        let own = (arrays.as_ref())
            .map(|it| it.spans(self.axis, self.group_count))
            .transpose()?;
        let queries = question.queries.spans(self.axis, self.group_count)?;
        let (fields, write) = self.writer(py, question, &queries, Own(own.as_ref()))?;
        // Ctrl-C is seen between batches.
        let is_slow =
            question.job == "cover" && self.jobs.cover.get().is_some_and(Cover::may_be_slow);
        let (batch, row_size) = (if is_slow { 64 } else { 2048 }, row_size(fields));
        let mut limit = most_rows.saturating_mul(row_size);
        loop {
            let book = self.book(limit);
            let answer = |first: usize| {
                let mut sheet = book.sheet();
                if sheet.report() {
                    let rows = first..queries.len().min(first + batch);
                    sheet.make_room(rows.len() * row_size);
                    write(
                        first,
                        &Vec::from_iter(rows.map(|row| queries.query(row))),
                        &mut sheet,
                    );
                    sheet.report();
                }
                sheet
            };
            let firsts = (0..queries.len()).into_par_iter().step_by(batch);
            let sheets = match queries.len() <= batch {
                true => vec![py.detach(|| answer(0))],
                false => watched(py, &book.stop, || firsts.map(answer).collect())?,
            };
            if !book.is_full() {
                return bind(py, fields, sheets);
            }
            drop(sheets);
            check.call0()?;
            limit = usize::MAX;
        }
    }

    fn writer<'a>(
        &'a self,
        py: Python,
        question: &Question,
        queries: &'a Spans,
        own: Own<'a>,
    ) -> PyResult<(&'static [Fields], Writer<'a>)> {
        let (jobs, job) = (&self.jobs, &*question.job);
        let list = || self.ordered(py, &jobs.list, |it| List::new(it, Overlap::ANY));
        let streamed = match job {
            "count" | "sum" if question.are_few => self.totals(py, question)?,
            _ => None,
        };
        Ok(match (job, streamed) {
            ("count", Some(counts)) => (
                &[COUNT],
                Box::new(move |first, some, sheet| {
                    (counts[first..][..some.len()].iter())
                        .for_each(|&count| sheet.count(count as u32));
                }),
            ),
            (_, Some(sums)) => (
                &[SUM],
                Box::new(move |first, some, sheet| {
                    (sums[first..][..some.len()].iter())
                        .for_each(|&sum| sheet.sum(Sum::Units(sum.into())));
                }),
            ),
            ("count", _) => {
                let counts = self.job(py, &jobs.counts, |spans, _| {
                    Counts::new(spans, Overlap::ANY)
                })?;
                (
                    &[COUNT],
                    each(counts, move |row, query, count, sheet| {
                        sheet.count(count - u32::from(own.is_met(row, query)));
                    }),
                )
            }
            ("sum", _) => {
                let sums = self.ordered(py, &jobs.sums, |it| Sums::new(it, Overlap::ANY))?;
                let weights = own.0.map_or(Ok(Weights::Ones), |_| self.weights(py))?;
                (
                    &[SUM],
                    each(sums, move |row, query, sum, sheet| {
                        match own.is_met(row, query) {
                            true => sheet.sum(sums.without(*query, sum, weights.of(row))),
                            false => sheet.sum(sum),
                        }
                    }),
                )
            }
            ("met" | "unmet", _) => {
                let wants_met = job == "met";
                (
                    &[OWNER],
                    each(list()?, move |row, _, mut met, sheet| {
                        if met.any(|item| item.row != own.row(row)) == wants_met {
                            sheet.number(row as u32);
                        }
                    }),
                )
            }
            ("inner" | "left", _) => {
                let (keeps_unmet, clips) = (job == "left", question.clips);
                let fields: &[Fields] = if clips {
                    &[STRETCH, INTERVAL]
                } else {
                    &[OWNER, INTERVAL]
                };
                (
                    fields,
                    each(list()?, move |row, query, met, sheet| {
                        let mut is_met = false;
                        for item in met {
                            if item.row != own.row(row) {
                                match clips {
                                    true => sheet.stretch(row, query.span.shared_with(item.span)),
                                    false => sheet.number(row as u32),
                                }
                                sheet.number(item.row);
                                is_met = true;
                            }
                        }
                        if keeps_unmet && !is_met {
                            match clips {
                                true => sheet.stretch(row, queries.plain(row)),
                                false => sheet.number(row as u32),
                            }
                            sheet.number(NO_ROW);
                        }
                    }),
                )
            }
            ("any" | "before" | "after", _) => (
                &[INTERVAL, &[("distance", "i8")]],
                self.nearest(py, job, own)?,
            ),
            ("gaps", _) => (
                &[STRETCH],
                each(
                    self.ordered(py, &jobs.gaps, Gaps::new)?,
                    |row, _, pieces, sheet| {
                        pieces.for_each(|piece| sheet.stretch(row, piece));
                    },
                ),
            ),
            ("cover", _) => {
                let cover = self.ordered(py, &jobs.cover, Cover::new)?;
                let scale = self.weights.as_ref().map_or(0, |it| it.1);
                (
                    &[COUNT, COVERAGE],
                    each(cover, move |_, _, cover, sheet| {
                        sheet.count(cover.count);
                        sheet.length(cover.covered);
                        sheet.length(cover.length);
                        sheet.float(cover.fraction);
                        sheet.float(cover.mean.map(|mean| decimal::shift(mean, scale)));
                    }),
                )
            }
            _ => unreachable!("there is no job {job}"),
        })
    }

    fn nearest<'a>(&'a self, py: Python, direction: &str, own: Own<'a>) -> PyResult<Writer<'a>> {
        let write = |found: Option<(Item, Length)>, sheet: &mut Sheet| {
            sheet.number(found.map_or(NO_ROW, |it| it.0.row));
            sheet.length(found.map(|it| it.1));
        };
        let direction = match direction {
            "before" => Direction::Before,
            "after" => Direction::After,
            _ => Direction::Any,
        };
        if direction == Direction::Any && own.0.is_none() {
            let nearest = self.ordered(py, &self.jobs.nearest, Nearest::new)?;
            return Ok(each(nearest, move |_, _, found, sheet| {
                write(found.map(|it| (it.first, it.distance)), sheet)
            }));
        }
        let sides = self.ordered(py, &self.jobs.sides, Sides::new)?;
        Ok(Box::new(move |first, queries, sheet| {
            for (first, some) in (first..).step_by(BATCH).zip(queries.chunks(BATCH)) {
                let all = sides.nearest(some, direction, |place| own.row(first + place));
                all.into_iter().for_each(|found| write(found, sheet));
            }
        }))
    }

    /// What each query meets, by streaming the intervals. Its sum must be an integer of 64 bits.
    fn totals(&self, py: Python, question: &Question) -> PyResult<Option<Vec<i64>>> {
        let weights = self
            .weights
            .as_ref()
            .map(|it| it.0.extract::<PyReadonlyArray1<i64>>(py));
        let Ok(weights) = weights.transpose() else {
            return Ok(None);
        };
        let (weights, arrays) = (
            weights.as_ref().map(|it| it.as_slice()).transpose()?,
            self.arrays(py)?,
        );
        let intervals = arrays.spans(self.axis, self.group_count)?;
        let queries = question.queries.spans(self.axis, self.group_count)?;
        let weight = |row: u32| weights.map_or(1, |weights| weights[row as usize]);
        on_pool(py, || {
            totals(&intervals.without_empty(), weight, &queries.without_empty())
        })
    }
}

fn each<'a, J: Job>(
    job: &'a J,
    write: impl Fn(usize, &Query, J::Answer<'a>, &mut Sheet) + Sync + 'a,
) -> Writer<'a> {
    Box::new(move |first, queries, sheet| {
        for (first, some) in (first..).step_by(BATCH).zip(queries.chunks(BATCH)) {
            for ((row, query), answer) in (first..).zip(some).zip(job.answer(some)) {
                write(row, query, answer, sheet);
                if !sheet.goes_on() {
                    return;
                }
            }
        }
    })
}
