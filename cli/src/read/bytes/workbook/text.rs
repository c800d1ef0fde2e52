//! Writes typed cells in the spellings that leave a table's reader no doubt.

use std::collections::BTreeMap;

use anyhow::{Result, ensure};
use calamine::Data;
use jiff::civil::DateTime;
use zipseg_jobs::calendar::{self, DAY, HOUR, MINUTE, SECOND};

use super::Cell;
use super::size::{MOST_BYTES, TOO_LARGE};
use crate::understand::date::Stamp;
use crate::understand::date_format::{from_1900, nanos_in_days};
use crate::understand::numeral::DecimalMark;
use crate::understand::text::push_cell;

/// ASCII's unit separator. It tells the later stages that the table is a sheet.
pub const DELIMITER: u8 = 0x1f;

/// What the dates and times of a column are. Each kind can stand for those before it.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Kind {
    Clock,
    Date,
    Timestamp,
}

/// A spreadsheet keeps a time of day as one in its first two days, since a shift may pass midnight.
struct Moment {
    /// Nanoseconds since 1970.
    time: i128,
    /// Nanoseconds since the start of those days, if it lies in them.
    clock: Option<i128>,
}

fn moment(data: &Data) -> Option<Moment> {
    match data {
        Data::DateTime(it) if it.is_datetime() => {
            let since = nanos_in_days(it.as_f64());
            // A workbook counts from 1900 or from 1904, and only its dates tell which.
            let is_from_1904 = *it
                == calamine::ExcelDateTime::new(
                    it.as_f64(),
                    calamine::ExcelDateTimeType::DateTime,
                    true,
                );
            let time = if is_from_1904 {
                since - 24_107 * DAY
            } else {
                from_1900(since)
            };
            Some(Moment {
                time,
                clock: (0..2 * DAY).contains(&since).then_some(since),
            })
        }
        // One with an offset stays as it is written, and so keeps its instant.
        Data::DateTimeIso(text) if Stamp::parse(text).is_none_or(|it| it.zone.is_none()) => {
            let time = text
                .parse::<DateTime>()
                .ok()?
                .duration_since(calendar::civil(0))
                .as_nanos();
            Some(Moment {
                time: to_millisecond(time),
                clock: None,
            })
        }
        _ => None,
    }
}

fn to_millisecond(nanos: i128) -> i128 {
    (nanos + 500_000).div_euclid(1_000_000) * 1_000_000
}

/// A record for each row, so that their numbers are the sheet's.
pub fn of(mut cells: Vec<Cell>, mark: Option<DecimalMark>) -> Result<Vec<u8>> {
    cells.sort_by_key(|cell| cell.0);
    cells.dedup_by_key(|cell| cell.0);
    let mut kinds = BTreeMap::new();
    for ((_, column), data) in &cells {
        if let Some(Moment { time, clock }) = moment(data) {
            let kind = match (clock, time % DAY) {
                (Some(_), _) => Kind::Clock,
                (_, 0) => Kind::Date,
                _ => Kind::Timestamp,
            };
            kinds
                .entry(*column)
                .and_modify(|known| *known = kind.max(*known))
                .or_insert(kind);
        }
    }
    let last_column = cells.iter().map(|cell| cell.0.1).max().unwrap_or(0);
    let rows = || cells.chunk_by(|a, b| a.0.0 == b.0.0);
    let last_row = cells.last().map_or(0, |cell| cell.0.0);
    ensure!(
        rows().count() as u64 * u64::from(last_column) + u64::from(last_row) <= MOST_BYTES,
        TOO_LARGE
    );

    let (mut text, mut next_row) = (Vec::new(), 0);
    for row in rows() {
        text.resize(text.len() + (row[0].0.0 - next_row) as usize, b'\n');
        let mut at = 0;
        for ((_, column), data) in row {
            text.resize(text.len() + (column - at) as usize, DELIMITER);
            let cell = spelled(data, kinds.get(column).copied(), mark);
            push_cell(
                &mut text,
                &cell.replace("\r\n", "\n").replace('\r', "\n"),
                DELIMITER,
                true,
            );
            at = *column;
        }
        text.resize(text.len() + (last_column - at) as usize, DELIMITER);
        text.push(b'\n');
        next_row = row[0].0.0 + 1;
    }
    Ok(text)
}

fn spelled(data: &Data, kind: Option<Kind>, mark: Option<DecimalMark>) -> String {
    match (data, moment(data), kind) {
        (
            _,
            Some(Moment {
                clock: Some(clock), ..
            }),
            Some(Kind::Clock),
        ) => hours(clock),
        // Among dates, this is a stand-in such as 1 January 1900, unless it has no date at all.
        (
            _,
            Some(Moment {
                clock: Some(clock @ ..DAY),
                ..
            }),
            _,
        ) => hours(clock),
        (_, Some(Moment { time, .. }), Some(Kind::Date)) if time % DAY == 0 => {
            calendar::civil(time).date().to_string()
        }
        (_, Some(Moment { time, .. }), _) => calendar::civil(time).to_string(),
        (Data::DateTime(length), ..) => hours(nanos_in_days(length.as_f64())),
        (Data::DurationIso(text), ..) => match text.parse().map(calendar::months_and_nanos) {
            Ok((0, nanos)) => hours(to_millisecond(nanos)),
            _ => text.clone(),
        },
        (&Data::Float(value), ..) => {
            // A spreadsheet shows 15 digits, and a formula may leave a residue after them.
            let shown = if value.fract() == 0.0 {
                value
            } else {
                format!("{value:.14e}").parse().unwrap_or(value)
            };
            shown.to_string().replace(
                '.',
                if mark == Some(DecimalMark::Comma) {
                    ","
                } else {
                    "."
                },
            )
        }
        (&Data::Bool(truth), ..) => if truth { "TRUE" } else { "FALSE" }.into(),
        _ => data.to_string(),
    }
}

fn hours(length: i128) -> String {
    let (sign, nanos) = (if length < 0 { "-" } else { "" }, length.abs());
    let (hours, minutes, seconds) = (nanos / HOUR, nanos % HOUR / MINUTE, nanos % MINUTE / SECOND);
    let fraction = format!(".{:03}", nanos % SECOND / 1_000_000);
    format!(
        "{sign}{hours:02}:{minutes:02}:{seconds:02}{}",
        fraction.trim_end_matches('0').trim_end_matches('.')
    )
}
