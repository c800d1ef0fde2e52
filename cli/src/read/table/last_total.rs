//! Confirms that a last row which is labelled as a total spans all the others.

use anyhow::{Result, bail};
use zipseg_jobs::border;

use super::convert::Converter;
use super::plan::Plan;
use super::{Table, common_axis, each_chunk};
use crate::read::needs::Needs;
use crate::read::options::{Missing, Options};
use crate::read::records::{Record, Records};
use crate::read::rows::Remarks;

/// Reads the table once more if its last row is in doubt, with the rows that conditions drop.
pub fn confirm(mut table: Table) -> Result<Table> {
    let Some(doubt) = table.findings.clues.last_total.take() else {
        return Ok(table);
    };
    let options = Options {
        as_is: true,
        missing: Some(Missing::Running),
        keep: Vec::new(),
        drop: Vec::new(),
        ..table.plan.options.clone()
    };
    let needs = Needs {
        role: table.plan.role,
        ..Needs::default()
    };
    let plan = Plan::new(&table.input, &table.plan.header, &[], needs, &options)?;
    let converter = Converter {
        plan: &plan,
        notation: &table.findings.notation,
        echo: &table.echo(b','),
        axis: common_axis(&[&table.findings])?,
    };
    let ends = |row: Record| {
        let cells = plan.cells(row, &mut Remarks::default()).ok()??;
        let span = converter.span(row, &cells).ok()?;
        Some((row.is_last, [span.start(), span.end()].map(border)))
    };
    let (mut all, mut total) = ([None; 2], None);
    let ends_in = |records: Records| Ok(Vec::from_iter(records.iter().filter_map(ends)));
    table.input = each_chunk(table.input, &plan.header, ends_in, |rows| {
        for (is_last, [start, end]) in rows {
            match is_last {
                true => total = Some([start, end]),
                false => all = [all[0].into_iter().chain(start).min(), all[1].max(end)],
            }
        }
    })?;
    let is_span = |own: [Option<i64>; 2]| {
        own.iter()
            .zip(all)
            .all(|(own, all)| own.is_none() || *own == all)
    };
    if !total.is_some_and(is_span) {
        bail!(doubt);
    }
    Ok(table)
}
