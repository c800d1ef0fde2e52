//! Intervals, which answer one job.

use std::collections::BTreeMap;
use std::iter;

use pyo3::exceptions::{PyRuntimeError, PyValueError};
use pyo3::prelude::*;
use rayon::prelude::*;
use zipseg_jobs::{
    Apart, Axis, Counts, Cover, Gaps, Intervals, Item, Job, List, Loads, MOST_ROWS, MOST_STEPS,
    Nearest, Overlap, Query, Rows, Source, Step, StepError, Steps, Stretch, Sum, Sums, Weights,
    decimal,
};

use super::input::{self, Spans};
use super::sheet::{Book, Pages, Sheet, bind};
use crate::batch::{on_pool, watched};
use crate::convert::Object;

/// The row of an interval that is not there.
const NO_ROW: u32 = u32::MAX;

/// Fewer rows are read before another thread has woken.
const FEWEST_TO_SHARE: usize = 1 << 13;

/// What a job has loaded for so many queries is still in the nearest cache when they are written.
const BATCH: usize = 128;

/// Writes the answers to some queries, given the row of the first.
type Writer = Box<dyn Fn(usize, &[Query], &mut Sheet) + Send + Sync>;

#[pyclass(name = "_Engine", module = "zipseg._zipseg")]
pub struct Engine {
    rows: Option<(Rows, Weights)>,
    axis: Axis,
    /// How computed ends are written.
    closed: (bool, bool),
    /// The decimal places of the weights.
    scale: u16,
}

#[pymethods]
impl Engine {
    /// Leaves out the rows that are empty or in no group.
    #[new]
    fn new(
        py: Python,
        spans: Spans,
        group_count: usize,
        line: (String, i64, (bool, bool)),
        weights: Option<(Bound<PyAny>, u16, String)>,
    ) -> PyResult<Self> {
        let (axis, len) = (input::axis(&line.0, line.1), spans.len()?);
        check_rows(len)?;
        let (weights, scale) = match weights {
            Some((array, scale, what)) => (input::weights(&array, &what)?, scale),
            None => (Weights::Ones, 0),
        };
        let mut columns = (Vec::with_capacity(len), Vec::with_capacity(len));
        for slice in spans.slices(axis)? {
            let slice = slice?;
            let read = |place: usize| {
                let (Query { group, span }, row) = (slice.query(place), slice.rows.start + place);
                let group = if span.is_empty() {
                    Query::NO_GROUP
                } else {
                    group
                };
                (
                    Item {
                        span,
                        row: row as u32,
                    },
                    group,
                )
            };
            let places = 0..slice.rows.len();
            match places.len() < FEWEST_TO_SHARE {
                true => columns.extend(places.map(read)),
                false => on_pool(py, || columns.par_extend(places.into_par_iter().map(read)))?,
            }
        }
        let (mut items, mut groups) = columns;
        if groups.contains(&Query::NO_GROUP) {
            py.detach(|| {
                let mut each = groups.iter();
                items.retain(|_| each.next() != Some(&Query::NO_GROUP));
                groups.retain(|&group| group != Query::NO_GROUP);
            });
        }
        let rows = Rows {
            items,
            groups,
            group_count,
        };
        Ok(Self {
            rows: Some((rows, weights)),
            axis,
            closed: line.2,
            scale,
        })
    }

    /// Calls `check` once if the answer passes `limit` bytes, and goes on unless that raises.
    fn ask<'py>(
        &mut self,
        py: Python<'py>,
        job: &str,
        queries: Spans,
        limit: usize,
        check: Object,
    ) -> Pages<'py> {
        check_rows(queries.len()?)?;
        let ((rows, weights), axis, scale) = (self.take()?, self.axis, self.scale);
        let write = on_pool(py, move || match job {
            "count" => each(Counts::new(rows, Overlap::ANY), |_, count, sheet| {
                sheet.number(count)
            }),
            "cover" => each(Cover::new(rows, weights, axis), move |_, cover, sheet| {
                sheet.number(cover.count);
                sheet.length(cover.covered);
                sheet.length(cover.length);
                sheet.float(cover.fraction);
                sheet.float(cover.mean.map(|mean| decimal::shift(mean, scale)));
            }),
            _ => writer(job, Intervals::new(rows, weights, axis)),
        })?;
        // One query of `cover` may pass all intervals, and Ctrl-C is seen between batches.
        let batch = if job == "cover" { 64 } else { 2048 };
        let (mut book, mut pages) = (Book::new(self.axis, self.closed, limit), Vec::new());
        for slice in queries.slices(self.axis)? {
            let slice = slice?;
            loop {
                let answer = |first: usize| {
                    let mut sheet = book.sheet();
                    if sheet.report() {
                        let places = first..slice.rows.len().min(first + batch);
                        let queries = Vec::from_iter(places.map(|place| slice.query(place)));
                        write(slice.rows.start + first, &queries, &mut sheet);
                        sheet.report();
                    }
                    sheet
                };
                let firsts = (0..slice.rows.len()).into_par_iter().step_by(batch);
                let sheets: Vec<_> = watched(py, &book.stop, || firsts.map(answer).collect())?;
                if !book.is_full() {
                    break pages.push(bind(py, &sheets)?);
                }
                drop(sheets);
                check.call0()?;
                book.limit = usize::MAX;
            }
        }
        Ok(pages)
    }

    fn merge<'py>(&mut self, py: Python<'py>, distance: Object) -> Pages<'py> {
        let (intervals, distance) = (self.sort(py)?, input::length(distance)?);
        self.by_group(py, intervals.group_count(), &|group, sheet| {
            intervals
                .merge(group, Apart::Gap(distance))
                .for_each(|span| sheet.stretch(group, span));
        })
    }

    fn gaps<'py>(&mut self, py: Python<'py>) -> Pages<'py> {
        let intervals = self.sort(py)?;
        self.by_group(py, intervals.group_count(), &|group, sheet| {
            intervals
                .gaps(group)
                .for_each(|span| sheet.stretch(group, span));
        })
    }

    fn profile<'py>(&mut self, py: Python<'py>) -> Pages<'py> {
        let intervals = self.sort(py)?;
        self.loads(py, intervals, &|loads, group, sheet| {
            let stretches = loads.profile(group).filter(|it| !it.sum.is_zero());
            stretches.for_each(|stretch| write_load(sheet, group, stretch));
        })
    }

    /// The profile with its zeros, but thinned between the starts of each group's first and last
    /// marked row: to two stretches at each end, the first highest, and the one after that.
    fn outline<'py>(&mut self, py: Python<'py>, marks: &[u8]) -> Pages<'py> {
        let intervals = self.sort(py)?;
        self.loads(py, intervals, &|loads, group, sheet| {
            let items = loads.intervals().of(group).iter();
            let mut marked = items.filter(|it| marks[it.row as usize] != 0);
            let [first, last] =
                [marked.next(), marked.next_back()].map(|it| it.map(|it| it.span.first()));
            let is_inner =
                |it: &Stretch| first < Some(it.span.first()) && Some(it.span.first()) < last;
            let mut stretches = loads.profile(group).peekable();
            while let Some(stretch) = stretches.next() {
                write_load(sheet, group, stretch);
                let inner = iter::from_fn(|| stretches.next_if(is_inner));
                thinned(inner).for_each(|stretch| write_load(sheet, group, stretch));
            }
        })
    }

    fn peak<'py>(&mut self, py: Python<'py>) -> Pages<'py> {
        let intervals = self.sort(py)?;
        self.loads(py, intervals, &|loads, group, sheet| {
            loads
                .peak(group)
                .into_iter()
                .for_each(|stretch| write_load(sheet, group, stretch));
        })
    }

    /// The size is that of a step in months, or else in keys. The zone is in the format TZif. `check` is
    /// told the number of steps before any is made.
    fn peaks_by<'py>(
        &mut self,
        py: Python<'py>,
        size: Object,
        is_months: bool,
        zone: Option<&[u8]>,
        check: Object,
    ) -> Pages<'py> {
        let step = match is_months {
            true => Step::Months(size.extract()?),
            false => Step::Length(input::length(size)?),
        };
        let steps = Steps::new(step, self.axis, zone.map(input::zone).transpose()?.as_ref());
        let ((rows, weights), axis) = (self.take()?, self.axis);
        let grid = on_pool(py, || steps.grid(rows.finite_keys()))?.map_err(|error| {
            PyValueError::new_err(match error {
                StepError::TooFine => "every is too small to tell these ends apart".into(),
                StepError::TooMany(rows) => {
                    format!("every makes {rows:.0} steps, and the limit is {MOST_STEPS}")
                }
            })
        })?;
        check.call1((grid.len,))?;
        let intervals = on_pool(py, || Intervals::new(rows, weights, axis))?;
        self.loads(py, intervals, &|loads, group, sheet| {
            for (step, sum) in loads.peaks_by(group, grid.of(group)) {
                write_load(
                    sheet,
                    group,
                    Stretch {
                        span: Steps::span(step),
                        sum,
                    },
                );
                if !sheet.goes_on() {
                    break;
                }
            }
        })
    }
}

impl Engine {
    fn sort(&mut self, py: Python) -> PyResult<Intervals> {
        let ((rows, weights), axis) = (self.take()?, self.axis);
        on_pool(py, || Intervals::new(rows, weights, axis))
    }

    fn take(&mut self) -> PyResult<(Rows, Weights)> {
        (self.rows.take()).ok_or_else(|| PyRuntimeError::new_err("an engine answers once"))
    }

    fn loads<'py>(
        &self,
        py: Python<'py>,
        intervals: Intervals,
        write: &(dyn Fn(&Loads, usize, &mut Sheet) + Sync),
    ) -> Pages<'py> {
        let loads = on_pool(py, || Loads::new(intervals))?;
        self.by_group(py, loads.intervals().group_count(), &|group, sheet| {
            write(&loads, group, sheet)
        })
    }

    fn by_group<'py>(
        &self,
        py: Python<'py>,
        groups: usize,
        write: &(dyn Fn(usize, &mut Sheet) + Sync),
    ) -> Pages<'py> {
        let (book, batch) = (
            Book::new(self.axis, self.closed, usize::MAX),
            groups.div_ceil(64).max(1),
        );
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
        let sheets: Vec<_> = watched(py, &book.stop, || firsts.map(answer).collect())?;
        sheets.into_iter().map(|sheet| bind(py, &[sheet])).collect()
    }
}

fn check_rows(rows: usize) -> PyResult<()> {
    match rows <= MOST_ROWS {
        true => Ok(()),
        false => Err(PyValueError::new_err(format!(
            "a frame has {rows} rows, and the limit is {MOST_ROWS}"
        ))),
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

fn write_load(sheet: &mut Sheet, group: usize, Stretch { span, sum }: Stretch) {
    sheet.stretch(group, span);
    sheet.sum(sum);
}

fn each<J: Job + 'static>(
    job: J,
    write: impl Fn(usize, J::Answer<'_>, &mut Sheet) + Send + Sync + 'static,
) -> Writer {
    Box::new(move |first, queries, sheet| {
        let answers = queries.chunks(BATCH).flat_map(|some| job.answer(some));
        for (answer, row) in answers.zip(first..) {
            write(row, answer, sheet);
            if !sheet.goes_on() {
                break;
            }
        }
    })
}

fn writer(job: &str, intervals: Intervals) -> Writer {
    match job {
        "sum" => each(Sums::new(intervals, Overlap::ANY), |_, sum: Sum, sheet| {
            sheet.sum(sum)
        }),
        "any" => each(List::new(intervals, Overlap::ANY), |_, mut met, sheet| {
            sheet.number(met.next().is_some().into());
        }),
        "inner" | "left" => {
            let keeps_unmet = job == "left";
            each(
                List::new(intervals, Overlap::ANY),
                move |query, met, sheet| {
                    let mut rows = met.map(|item| item.row);
                    let mut next = rows.next().or(keeps_unmet.then_some(NO_ROW));
                    while let Some(row) = next {
                        sheet.number(query as u32);
                        sheet.number(row);
                        next = rows.next();
                    }
                },
            )
        }
        "nearest" => each(Nearest::new(intervals), |_, found, sheet| {
            sheet.number(found.map_or(NO_ROW, |it| it.first.row));
            sheet.length(found.map(|it| it.distance));
        }),
        "gaps" => each(Gaps::new(intervals), |query, pieces, sheet| {
            pieces.for_each(|piece| sheet.stretch(query, piece));
        }),
        _ => unreachable!("there is no job {job}"),
    }
}
