//! Refuses the cells of a workbook's sheet whose values are not known.

use anyhow::{Result, bail};

use super::plan::Plan;
use crate::messages::quoted;
use crate::read::bytes::workbook::Place;
use crate::read::bytes::workbook::oddities::name_of;
use crate::read::records::Record;
use crate::read::rows::Fault;

/// For some columns of a row that counts.
#[inline(always)]
pub fn check(plan: &Plan, row: Record, columns: &[usize]) -> Result<(), Fault> {
    let Some(oddities) = &plan.oddities else {
        return Ok(());
    };
    for &column in columns {
        let place = (row.line as u32 - 1, column as u32);
        if let Some(formula) = oddities.formulas.get(&place) {
            return Err(Fault::fatal(never_run(plan, place, formula)));
        }
        if let Some(&first) = oddities
            .shared
            .get(&place)
            .filter(|_| plan.weight == Some(column))
        {
            return Err(Fault::fatal(format!(
                "{} is a weight that is merged over several rows from {}, so they may share it or each have it. \
                 Unmerge it, and give each row its own",
                plan.describe(row, &[column]),
                name_of(first)
            )));
        }
    }
    Ok(())
}

/// A row that has nothing but formulas looks blank, and never comes to [`check`].
pub fn check_blank_rows(plan: &Plan) -> Result<()> {
    for oddities in plan.oddities.iter() {
        for (&(row, column), formula) in &oddities.formulas {
            let is_used =
                u64::from(row) >= plan.header.line && plan.used.contains(&(column as usize));
            if is_used && !oddities.rows.contains(&row) {
                bail!(never_run(plan, (row, column), formula));
            }
        }
    }
    Ok(())
}

fn never_run(plan: &Plan, place: Place, formula: &str) -> String {
    format!(
        "{}, cell {}, column {}: the formula {} has no saved value. Open the workbook in a spreadsheet and save it",
        plan.file,
        name_of(place),
        quoted(&plan.header.names[place.1 as usize]),
        quoted(format!("={formula}"))
    )
}
