//! The second pass over a table: records into rows.

use std::ops::Bound::{self, Excluded, Included, Unbounded};

use anyhow::Result;
use zipseg_jobs::calendar::HOUR;
use zipseg_jobs::{Axis, Span, border};

use super::cells::{Cells, End};
use super::echo::Echo;
use super::notation::{Notation, Why};
use super::plan::{Plan, joined};
use crate::messages::quoted;
use crate::read::needs::Text;
use crate::read::options::RepeatedHour;
use crate::read::records::{Record, Records};
use crate::read::rows::{Batch, Cause, Fault, Remark};
use crate::understand::date::{PIVOT_RULE, Stamp};
use crate::understand::value::Value;

pub struct Converter<'a> {
    pub plan: &'a Plan,
    pub notation: &'a Notation,
    pub echo: &'a Echo,
    pub axis: Axis,
}

impl Converter<'_> {
    pub fn batch(&self, records: &Records) -> Result<Batch> {
        let (rows, bytes) = records.size();
        let mut batch = Batch::with_capacity(rows, bytes, self.plan.text);
        let may_be_plain = self.axis == Axis::Integer && self.plan.may_be_plain();
        for row in records.iter() {
            if may_be_plain && let Some([start, end]) = self.plan.plain_ends(row) {
                self.push_span(row, Span::half_open(start, end), &mut batch);
            } else if let Err(fault) = self.push(row, &mut batch) {
                batch
                    .remarks
                    .skip_or_stop(fault, row.line, self.plan.options.skip_bad_rows)?;
            }
        }
        Ok(batch)
    }

    /// Adds all of a row, or none of it.
    #[inline(always)]
    fn push(&self, row: Record, batch: &mut Batch) -> Result<(), Fault> {
        let plan = self.plan;
        let Some(cells) = plan.cells(row, &mut batch.remarks)? else {
            if plan.keeps_idle_groups && plan.drops_row_alone(row) {
                batch.push_dropped(&plan.name(row));
            }
            return Ok(());
        };
        let span = self.span(row, &cells)?;
        if let Some((numeral, _)) = cells.weight {
            let cell = || plan.describe(row, plan.weight.as_slice());
            let weight = numeral
                .under(self.notation.mark)
                .map_err(|why| Cause::Weight.fault(format!("{} {why}", cell())))?;
            batch
                .weights
                .push(weight, cell)
                .map_err(|fault| fault.at(cell()))?;
        }
        self.push_span(row, span, batch);
        if let Some(strand) = plan.strand {
            batch.push_strand(row.cell(strand).as_bytes(), row.line);
        }
        for (is_missing, remark) in cells
            .missing
            .into_iter()
            .zip([Remark::MissingStart, Remark::MissingEnd])
        {
            if is_missing {
                batch.remarks.note(remark, row.line);
            }
        }
        Ok(())
    }

    #[inline(always)]
    fn push_span(&self, row: Record, span: Span, batch: &mut Batch) {
        batch.push(&self.plan.name(row), span, row.line);
        if self.plan.text != Text::Unused {
            self.echo.push(row, batch);
        }
    }

    #[inline(always)]
    pub fn span(&self, row: Record, cells: &Cells) -> Result<Span, Fault> {
        let (plan, axis) = (self.plan, self.axis);
        let fault =
            |columns, why: Why| Cause::End.fault(format!("{} {why}", plan.describe(row, columns)));
        let key = cells
            .start
            .map(|start| self.notation.key(start, axis))
            .transpose();
        let key = key.map_err(|why| fault(plan.ends.start(), why))?;
        let start = key.map_or(Unbounded, Included);
        let end = match (&cells.end, cells.start.zip(key)) {
            (End::None, _) => Ok(start),
            (End::At(end), _) => {
                let first_try = self
                    .end(*end, 0)
                    .map_err(|why| fault(plan.second(), why + &plan.advice_on_far_end(row)))?;
                if self.is_in_order(start, first_try) {
                    return Ok(Span::new(start, first_try));
                }
                return self.mended(row, cells, *end, start);
            }
            (End::After(first, others), Some((value, key))) => self
                .notation
                .key_after(value, key, others.iter().chain([first]), axis)
                .map(Excluded),
            (End::Running | End::After(..), _) => Ok(Unbounded),
        };
        Ok(Span::new(
            start,
            end.map_err(|why| fault(plan.second(), why))?,
        ))
    }

    #[inline(always)]
    fn end(&self, end: Value, days_later: i128) -> Result<Bound<i64>, Why> {
        match self.plan.options.closed {
            true => self.notation.closed_end(end, days_later, self.axis),
            false => self
                .notation
                .key_days_later(end, days_later, self.axis)
                .map(Excluded),
        }
    }

    #[inline(always)]
    fn is_in_order(&self, start: Bound<i64>, end: Bound<i64>) -> bool {
        let is_inverted = border(start)
            .zip(border(end))
            .is_some_and(|(start, end)| end < start);
        !(is_inverted || self.plan.options.closed && Span::new(start, end).is_empty())
    }

    /// The span of a row whose end seems to be before its start.
    #[cold]
    fn mended(
        &self,
        row: Record,
        cells: &Cells,
        end: Value,
        start: Bound<i64>,
    ) -> Result<Span, Fault> {
        if let Some(span) = cells
            .start
            .and_then(|start| self.across_repeated_hour(start, end))
        {
            return Ok(span);
        }
        let next_day = self
            .end(end, 1)
            .ok()
            .filter(|&next| has_time(end) && self.is_in_order(start, next));
        match next_day.filter(|_| self.plan.options.overnight) {
            Some(end) => Ok(Span::new(start, end)),
            None => Err(self.inverted(row, cells, next_day.is_some())),
        }
    }

    /// From 01:50 to 01:10, the clocks went back, whichever hour is meant in other rows.
    fn across_repeated_hour(&self, start: Value, end: Value) -> Option<Span> {
        self.notation.repeated_hour?;
        let [earlier, later] = [RepeatedHour::Earlier, RepeatedHour::Later].map(|hour| Notation {
            repeated_hour: Some(hour),
            ..self.notation.clone()
        });
        let start = Included(earlier.key(start, self.axis).ok()?);
        let end = Converter {
            notation: &later,
            ..*self
        }
        .end(end, 0)
        .ok()?;
        self.is_in_order(start, end).then(|| Span::new(start, end))
    }

    #[cold]
    fn inverted(&self, row: Record, cells: &Cells, fits_next_day: bool) -> Fault {
        let is_short = |value| {
            matches!(
                value,
                Some(Value::Stamp(Stamp {
                    has_short_year: true,
                    ..
                }))
            )
        };
        let hint = match cells.end {
End::At(end) if fits_next_day && self.notation.repeated_hour.is_none() && is_within_an_hour(cells.start, end) => {
". If the clocks went back between them, add --time-zone and --repeated-hour earlier. If it is on the next day, add --overnight".into()
}
            _ if fits_next_day => ". If it is on the next day, add --overnight".into(),
            End::At(end) if is_short(cells.start) || is_short(Some(end)) => {
                format!(". {PIVOT_RULE}")
            }
            _ => String::new(),
        };
        let (end, start) = (
            self.plan.describe(row, self.plan.second()),
            quoted(&*joined(row, self.plan.ends.start())),
        );
        Cause::Order.fault(format!("{end} is before the start, {start}{hint}"))
    }
}

fn has_time(value: Value) -> bool {
    matches!(
        value,
        Value::Clock(..) | Value::Stamp(Stamp { time: Some(_), .. })
    )
}

fn is_within_an_hour(start: Option<Value>, end: Value) -> bool {
    let (Some(Value::Stamp(start)), Value::Stamp(end)) = (start, end) else {
        return false;
    };
    start
        .time
        .zip(end.time)
        .is_some_and(|(start, end)| i128::from(start - end) < HOUR)
}
