//! The first pass over a table: which kinds of cell it has, and what follows from them.

use anyhow::{Result, bail};
use zipseg_jobs::Axis;

use super::cells::End;
use super::clues::{Clue, Clues, FirstTwo, KINDS};
use super::notation::Notation;
use super::plan::Plan;
use super::totals;
use crate::messages::console;
use crate::read::bytes::workbook;
use crate::read::options::Options;
use crate::read::records::Records;
use crate::read::rows::Remarks;
use crate::understand::date::DateOrder;
use crate::understand::numeral::DecimalMark;
use crate::understand::value::Value;
use crate::understand::words;

/// A finished survey.
pub struct Findings {
    pub clues: Clues,
    pub notation: Notation,
}

pub fn clues_in(plan: &Plan, records: &Records) -> Result<Clues> {
    // The second pass makes the same remarks, and more.
    let (mut clues, mut remarks) = (Clues::default(), Remarks::default());
    let may_be_plain = plan.may_be_plain();
    clues.days = vec![FirstTwo::default(); plan.days.watched.len()];
    for row in records.iter() {
        if may_be_plain
            && clues.knows_integers()
            && row.len() <= clues.width
            && plan.plain_ends(row).is_some()
        {
            clues.count_integers(2);
            continue;
        }
        let cells = match plan.cells(row, &mut remarks) {
            Ok(Some(cells)) => cells,
            Ok(None) => {
                if row.is_last && row.line > plan.header.line {
                    clues.last_total = totals::doubt(plan, row);
                }
                continue;
            }
            Err(fault) => {
                remarks.skip_or_stop(fault, row.line, plan.options.skip_bad_rows)?;
                continue;
            }
        };
        if row.len() > clues.width {
            clues.width = clues.width.max(row.width());
        }
        if let Some(start) = cells.start {
            clues.note_end(start, &|| plan.describe(row, plan.ends.start()));
        }
        let second = || plan.describe(row, plan.second());
        match (cells.start, cells.end) {
            (start, End::At(end)) => {
                clues.note_end(end, &second);
                if let (Some(Value::Stamp(start)), Value::Stamp(end)) = (start, end)
                    && start.time.or(end.time).is_none()
                    && [DateOrder::Dmy, DateOrder::Mdy, DateOrder::Ymd]
                        .iter()
                        .all(|&order| start.date(order) == end.date(order))
                {
                    clues.note(Clue::SameDay, &second);
                }
            }
            (Some(start), End::After(first, others)) => {
                for length in [first].into_iter().chain(others) {
                    clues.note_length(start, length, plan.options.duration_unit, &second)
                }
            }
            _ => {}
        }
        if let Some(weight) = cells.weight {
            clues.note_weight(weight, &|| plan.describe(row, plan.weight.as_slice()));
        }
        for (days, watched) in clues.days.iter_mut().zip(&plan.days.watched) {
            for &column in watched
                .columns
                .iter()
                .filter(|&&it| !words::is_missing(row.cell(it)))
            {
                days.note(row.cell(column), &|| plan.describe(row, &[column]));
            }
        }
    }
    Ok(clues)
}

impl Clues {
    pub fn conclude(self, options: &Options, delimiter: u8) -> Result<Findings> {
        if let [(_, first), (_, second)] = &self.currencies.0[..] {
            bail!(
                "{first} and {second} are in different currencies. Convert them, or keep one with --where"
            );
        }
        let notation = Notation {
            mark: options
                .decimal_mark
                .map_or_else(|| self.decimal_mark(delimiter), Ok)?,
            order: options
                .date_order
                .map_or_else(|| self.date_order(), |order| Ok(Some(order)))?,
            zone: options.time_zone.clone(),
            repeated_hour: options.repeated_hour,
            unit: options.duration_unit,
            from_one: options.from_one,
        };
        Ok(Findings {
            clues: self,
            notation,
        })
    }

    fn decimal_mark(&self, delimiter: u8) -> Result<DecimalMark> {
        let with_point = self.witness(Clue::PointOrThousands);
        // A sheet's own numbers are written with a point.
        let point = self
            .witness(Clue::OnlyPoint)
            .or(with_point.filter(|_| delimiter == workbook::DELIMITER));
        match (point, self.witness(Clue::OnlyComma)) {
            (Some(point), Some(comma)) => bail!(
                "{point} needs the decimal mark to be a point, but {comma} needs it to be a comma. Write them alike"
            ),
            (Some(_), None) => return Ok(DecimalMark::Point),
            (None, Some(_)) => return Ok(DecimalMark::Comma),
            (None, None) => {}
        }
        // Semicolons are the sign of a country where the point may separate thousands.
        let doubtful = self
            .witness(Clue::CommaOrThousands)
            .or(with_point.filter(|_| delimiter == b';'));
        if let Some(cell) = doubtful {
            bail!(
                "{cell} may have decimals or thousands, and no other number tells. \
                 Add --decimal-mark point or --decimal-mark comma"
            );
        }
        if let Some(cell) = with_point.filter(|_| delimiter != b',') {
            console::note(format_args!(
                "{cell} is read with a decimal point. If it has thousands, add --decimal-mark comma"
            ));
        }
        Ok(DecimalMark::Point)
    }

    fn date_order(&self) -> Result<Option<DateOrder>> {
        if let Some(cell) = self.witness(Clue::ShortYear) {
            bail!("{cell} does not show which part is the year. Add --date-order dmy, mdy or ymd");
        }
        match (
            self.witness(Clue::OnlyDayFirst),
            self.witness(Clue::OnlyMonthFirst),
        ) {
            (Some(day), Some(month)) => {
                bail!("{day} has the day first, but {month} has the month first. Write them alike")
            }
            (Some(_), None) => Ok(Some(DateOrder::Dmy)),
            (None, Some(_)) => Ok(Some(DateOrder::Mdy)),
            (None, None) => match self.witness(Clue::DayOrMonthFirst) {
                Some(cell) => bail!(
                    "{cell} may have the day or the month first, and no other date tells. \
                     Add --date-order dmy or --date-order mdy"
                ),
                None => Ok(None),
            },
        }
    }
}

/// The coarsest axis that holds every end of these tables.
pub fn common_axis(tables: &[&Findings]) -> Result<Axis> {
    let witness = |clue| tables.iter().find_map(|table| table.clues.witness(clue));
    let mut kinds = KINDS
        .into_iter()
        .filter_map(|(clue, noun)| Some((witness(clue)?, noun)));
    if let (Some((first, its_kind)), Some((second, other_kind))) = (kinds.next(), kinds.next()) {
        bail!("{first} is {its_kind}, but {second} is {other_kind}. All ends must be of one kind");
    }
    if let (Some(minutes), Some(hours)) = (
        witness(Clue::MinutesAndSeconds),
        witness(Clue::HoursAndMinutes),
    ) {
        bail!(
            "{minutes} has minutes and seconds, but {hours} may have hours and minutes. If it has not, add --date-format %M:%S"
        );
    }
    if witness(Clue::ClockEnd).is_some() {
        return Ok(Axis::Clock);
    }
    if witness(Clue::Time).is_some() {
        let has_zone = tables.iter().all(|table| table.notation.zone.is_some());
        let offset = witness(Clue::Offset);
        if let (Some(with), Some(without), false) = (offset, witness(Clue::NoOffset), has_zone) {
            bail!(
                "{with} has an offset from UTC, but {without} has none. \
                 Name its zone, as in --time-zone UTC or --time-zone Europe/Paris"
            );
        }
        // In microseconds, a key reaches every year of the calendar.
        let nanos_per_key = if witness(Clue::Nanoseconds).is_some() {
            1
        } else {
            1000
        };
        return Ok(Axis::Time {
            nanos_per_key,
            utc: has_zone || offset.is_some(),
        });
    }
    if witness(Clue::DateEnd).is_some() {
        return Ok(Axis::Date);
    }
    let has_fraction = |table: &&Findings| {
        let clue = match table.notation.mark {
            DecimalMark::Point => Clue::PointFraction,
            DecimalMark::Comma => Clue::CommaFraction,
        };
        table.clues.witness(clue).is_some()
    };
    Ok(if tables.iter().any(has_fraction) {
        Axis::Decimal
    } else {
        Axis::Integer
    })
}
