//! Rows that are labelled as totals. One that closes the table is left out. Any other may be a subtotal, or
//! a row about a firm of that name.

use anyhow::Result;

use super::plan::{Plan, joined};
use crate::messages::quoted;
use crate::read::needs::Role;
use crate::read::records::{Record, Records};
use crate::read::rows::{Cause, Fault, Remark, Remarks};
use crate::understand::spelling::parse_value;
use crate::understand::words;

fn first_word(row: Record) -> Option<usize> {
    row.cells()
        .position(|cell| !words::is_missing(cell) && parse_value(cell, None).is_none())
}

/// The column in which the first rows have their first word.
pub fn label_column(plan: &Plan, sample: &Records) -> usize {
    let rows = sample.iter().filter(|row| row.line > plan.header.line);
    rows.take(10).filter_map(first_word).min().unwrap_or(0)
}

/// A quick test for every row.
#[inline(always)]
pub fn may_be(plan: &Plan, row: Record) -> bool {
    words::is_total(row.cell(0)) || plan.label > 0 && words::is_total(row.cell(plan.label))
}

/// The column of a row's first word, if that says "total".
pub fn label(row: Record) -> Option<usize> {
    first_word(row).filter(|&column| words::is_total(row.cell(column)))
}

fn has_an_end(plan: &Plan, row: Record) -> bool {
    let format = plan.options.date_format.as_ref();
    let is_end = |columns: &Vec<usize>| parse_value(&joined(row, columns), format).is_some();
    plan.ends.places().any(is_end)
}

/// Whether a row is a total that closes the table. `last_total` confirms one that has ends.
#[cold]
pub fn is_left_out(plan: &Plan, row: Record, remarks: &mut Remarks) -> Result<bool, Fault> {
    let Some(column) = label(row) else {
        return Ok(false);
    };
    let has_an_end = has_an_end(plan, row);
    if has_an_end && (plan.options.as_is || !plan.passes(row, |_| true)) {
        return Ok(false);
    }
    if row.is_last {
        remarks.note(Remark::LastTotal, row.line);
        return Ok(true);
    }
    let message = plan.describe(row, &[column]) + " labels a total above the last row";
    match has_an_end {
        true => Err(Fault::fatal(format!(
            "{message}. {}, or --as-is to count it",
            way_to_drop(plan, row, column)
        ))),
        false if plan.passes(row, |_| true) => {
            Err(Cause::NoEnds.fault(format!("{message}. {}", way_to_drop(plan, row, column))))
        }
        false => Ok(true),
    }
}

fn way_to_drop(plan: &Plan, row: Record, column: usize) -> String {
    match plan.role {
        Role::Intervals if column < plan.header.names.len() => {
            let condition = format!("{}={}", plan.header.flag(&[column]), row.cell(column));
            format!("Add --where-not {} to leave it out", quoted(condition))
        }
        _ => "Remove the row, since --where-not is for INTERVALS".into(),
    }
}

/// What to say of a last row that was left out, if its ends turn out not to be the span of all rows.
pub fn doubt(plan: &Plan, row: Record) -> Option<String> {
    let column = label(row)
        .filter(|_| !plan.options.as_is && has_an_end(plan, row) && plan.passes(row, |_| true))?;
    Some(format!(
        "{} labels a total, but its ends are not the span of all rows. {}, or --as-is to count it",
        plan.describe(row, &[column]),
        way_to_drop(plan, row, column)
    ))
}
