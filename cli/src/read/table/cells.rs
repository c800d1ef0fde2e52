//! Reads the cells of one record as far as that can be done without the rest of the table.

use zipseg_jobs::calendar::DAY;

use super::header::Ends;
use super::plan::{Plan, joined};
use super::{sheet, totals};
use crate::messages::quoted;
use crate::read::needs::Text;
use crate::read::options::Missing;
use crate::read::records::Record;
use crate::read::rows::{Cause, Fault, Remark, Remarks};
use crate::understand::date::{DateOrder, Shape, Stamp, Zone};
use crate::understand::length::Written;
use crate::understand::number::Number;
use crate::understand::numeral::Numeral;
use crate::understand::spelling::{parse_value, why_not};
use crate::understand::text;
use crate::understand::value::Value;
use crate::understand::words;

pub struct Cells<'a> {
    /// `None` means "since ever".
    pub start: Option<Value>,
    pub end: End,
    /// With the sign of its currency.
    pub weight: Option<(Numeral, &'a str)>,
    /// Whether the start and the end were left empty.
    pub missing: [bool; 2],
}

pub enum End {
    /// The row is a point.
    None,
    Running,
    At(Value),
    /// Lengths that add up. Few rows have more than the first.
    After(Written, Vec<Written>),
}

impl Plan {
    /// Whether [`plain_ends`](Self::plain_ends) may stand in for [`cells`](Self::cells).
    pub fn may_be_plain(&self) -> bool {
        let options = &self.options;
        matches!(&self.ends, Ends::Both(start, end) if start.len() + end.len() == 2)
            && self.weight.or(self.strand).is_none()
            && self.days.watched.is_empty()
            && self.steps.is_none()
            && self.oddities.is_none()
            && self.filter.is_empty()
            && options.date_format.is_none()
            && options.running.is_empty()
            && !options.closed
    }

    /// The ends of a whole row of sound text, if they are integers in order.
    #[inline(always)]
    pub fn plain_ends(&self, row: Record) -> Option<[i64; 2]> {
        let end = |columns: &[usize]| row.cell(columns[0]).parse().ok();
        let ends = [end(self.ends.start())?, end(self.second())?];
        let is_usual =
            row.line > self.header.line && !row.is_last && row.len() == self.header.names.len();
        let is_sound = row.malformed_columns().next().is_none() && !totals::may_be(self, row);
        (is_usual && is_sound && ends[0] <= ends[1]).then_some(ends)
    }

    /// `None` for a record that is no row, or one that must not count.
    #[inline(always)]
    pub fn cells<'a>(
        &self,
        row: Record<'a>,
        remarks: &mut Remarks,
    ) -> Result<Option<Cells<'a>>, Fault> {
        if row.line <= self.header.line {
            if row.line == self.header.line && !self.header.has_row_names {
                self.check_bytes(row)?;
            }
            return Ok(None);
        }
        if (row.is_last || totals::may_be(self, row)) && totals::is_left_out(self, row, remarks)? {
            return Ok(None);
        }
        self.read(row, remarks)
            .or_else(|fault| match self.is_furniture(row, remarks)? {
                true => Ok(None),
                false => Err(fault),
            })
    }

    #[inline(always)]
    fn read<'a>(&self, row: Record<'a>, remarks: &mut Remarks) -> Result<Option<Cells<'a>>, Fault> {
        self.check_width(row)?;
        if !self.filter.is_empty() && !self.keeps(row)? {
            return Ok(None);
        }
        if self.steps.as_ref().is_some_and(|steps| steps.include(row)) {
            remarks.note(Remark::JobStep, row.line);
            return Ok(None);
        }
        sheet::check(self, row, &self.used)?;
        self.check_bytes(row)?;
        let (first, second) = (self.ends.start(), self.second());
        let missing = [
            is_missing(row, first, second),
            !second.is_empty() && is_missing(row, second, first),
        ];
        if missing != [false; 2] && self.options.missing == Some(Missing::Skip) {
            remarks.note(Remark::MissingLeftOut, row.line);
            return Ok(None);
        }
        if missing[0] && (missing[1] || !matches!(self.ends, Ends::Both(..))) {
            let why = if missing[1] {
                "is empty, and so is the end"
            } else {
                "is empty"
            };
            return Err(Cause::NoEnds.fault(format!("{} {why}", self.describe(row, first))));
        }
        let start = if missing[0] { None } else { self.start(row)? };
        let end = match &self.ends {
            Ends::Point(_) => End::None,
            _ if missing[1] => End::Running,
            Ends::Both(..) => self.end(row)?,
            Ends::StartAndLength(..) => self.length(row, start)?,
        };
        let weight = |column| {
            let weight = Numeral::with_currency(row.cell(column));
            weight.ok_or_else(|| {
                Cause::Weight.fault(
                    self.describe(row, &[column])
                        + " is not a number, and every row needs a weight",
                )
            })
        };
        let weight = self.weight.map(weight).transpose()?;
        if missing[0] && self.options.missing.is_none() {
            let advice = " is a missing start. Add --missing skip to leave such rows out, or --missing running if they have run for ever";
            return Err(Fault::fatal(self.describe(row, first) + advice));
        }
        Ok(Some(Cells {
            start,
            end,
            weight,
            missing,
        }))
    }

    #[inline(always)]
    fn start(&self, row: Record) -> Result<Option<Value>, Fault> {
        let columns = self.ends.start();
        let cell = joined(row, columns);
        if matches!(self.ends, Ends::Both(..)) && words::is_since_ever(&cell) {
            return Ok(None);
        }
        let start = self.value(row, columns, &cell)?;
        start
            .map(Some)
            .ok_or_else(|| Cause::End.fault(self.unreadable(row, columns)))
    }

    #[inline(always)]
    fn end(&self, row: Record) -> Result<End, Fault> {
        let columns = self.second();
        let cell = joined(row, columns);
        if self.is_running(row, &cell) {
            return Ok(End::Running);
        }
        self.value(row, columns, &cell)?
            .map(End::At)
            .ok_or_else(|| self.bad_end(row, self.unreadable(row, columns)))
    }

    fn length(&self, row: Record, start: Option<Value>) -> Result<End, Fault> {
        let (cell, describe) = (joined(row, self.second()), || {
            self.describe(row, self.second())
        });
        if self.is_running(row, &cell) {
            return Ok(End::Running);
        }
        let lengths = match self.second() {
            [_] => Written::parse(&cell).map(|only| (only, Vec::new())),
            columns => Written::parse_each(columns.iter().map(|&column| row.cell(column)))
                .and_then(|mut all| Some((all.pop()?, all))),
        };
        let (first, others) = lengths.ok_or_else(|| {
            self.bad_end(
                row,
                describe() + " is not a length such as 1:30:00, 1-02:00:00, PT90M or 1h 30m",
            )
        })?;
        let (has_unit, is_number) = (
            self.options.duration_unit.is_some(),
            matches!(start, Some(Value::Number(_))),
        );
        let fault = |length: &Written| match length {
            Written::Bare(_) if is_number && !has_unit => None,
            _ if is_number => Some(
                "is a length of time, but the start is a plain number. If the starts are dates, add --date-format, as in %s for Unix time",
            ),
            Written::Bare(bare) if !has_unit && bare.point != Some(Number::Whole(0)) => {
                Some("has no unit. Add --duration-unit ms, s, min, h, d, mo or y")
            }
            Written::Sixtieths(1..) if !has_unit => Some(
                "may be hours and minutes, or minutes and seconds. Add --duration-unit h or --duration-unit min",
            ),
            _ => None,
        };
        let fault = others.iter().chain([&first]).find_map(fault);
        match fault {
            Some(fault) => Err(Fault::fatal(format!("{} {fault}", describe()))),
            None => Ok(End::After(first, others)),
        }
    }

    #[inline(always)]
    fn is_running(&self, row: Record, cell: &str) -> bool {
        let (given, parts) = (&self.options.running, self.second());
        words::is_running(cell, given)
            || parts.len() > 1
                && parts
                    .iter()
                    .any(|&part| words::is_running(row.cell(part), given))
    }

    fn bad_end(&self, row: Record, message: String) -> Fault {
        let cell = joined(row, self.second());
        match cell.contains(|c: char| c.is_ascii_digit()) || words::is_error(&cell) {
            true => Cause::End.fault(message + &self.advice_on_far_end(row)),
            false => Cause::Word.fault(format!(
                "{}. If it means \"still running\", add --running {}",
                self.describe(row, self.second()) + " is a word where an end should be",
                quoted(&*cell)
            )),
        }
    }

    /// For an end that cannot be used, if it may stand in for none.
    pub fn advice_on_far_end(&self, row: Record) -> String {
        let cell = joined(row, self.second());
        let date = cell
            .split([' ', 'T'])
            .next()
            .filter(|date| Stamp::parse(date).is_some());
        let is_far = |stamp: Stamp| {
            [DateOrder::Dmy, DateOrder::Mdy]
                .iter()
                .any(|&order| stamp.date(order).is_some_and(|date| date.year() > 2261))
        };
        match parse_value(&cell, self.options.date_format.as_ref()) {
            Some(Value::Stamp(stamp)) if is_far(stamp) => {}
            None if cell.contains("9999") => {}
            _ => return String::new(),
        }
        format!(
            ". If it means \"still running\", add --running {}",
            quoted(date.unwrap_or(&cell))
        )
    }

    #[inline(always)]
    fn value(&self, row: Record, columns: &[usize], cell: &str) -> Result<Option<Value>, Fault> {
        if columns.len() > 1
            && columns
                .iter()
                .any(|&column| words::is_missing(row.cell(column)))
        {
            return Err(Cause::End.fault(self.describe(row, columns) + " lacks one of its parts"));
        }
        let value = parse_value(cell, self.options.date_format.as_ref())
            .or_else(|| self.past_midnight(row, columns, cell));
        if columns.len() > 1 && matches!(value, Some(Value::Number(_))) {
            let advice = " is joined from several numbers. If they are the parts of a date, add --date-format, as in \"%Y %m %d\"";
            return Err(Fault::fatal(self.describe(row, columns) + advice));
        }
        if let Some(Value::Stamp(stamp)) = value {
            if stamp.shape != Shape::ShortYear
                && stamp
                    .date(DateOrder::Dmy)
                    .or_else(|| stamp.date(DateOrder::Mdy))
                    .is_none()
            {
                return Err(
                    Cause::End.fault(self.describe(row, columns) + " is no date of the calendar")
                );
            }
            if matches!(stamp.zone, Some(Zone::Abbreviation(_))) && self.options.time_zone.is_none()
            {
                let advice = " has the abbreviation of a zone, which may stand for several. Name the zone, as in --time-zone America/New_York";
                return Err(Fault::fatal(self.describe(row, columns) + advice));
            }
        }
        Ok(value)
    }

    /// A date that is joined to a time such as 25:00, which timetables write for 01:00 on the next day.
    #[cold]
    fn past_midnight(&self, row: Record, columns: &[usize], cell: &str) -> Option<Value> {
        let (part, hour, rest) = columns[1..].iter().find_map(|&column| {
            let (hour, rest) = row.cell(column).split_once(':')?;
            Some((row.cell(column), hour.parse::<u8>().ok()?, rest))
        })?;
        let within_day = cell.replacen(part, &format!("{:02}:{rest}", hour % 24), 1);
        let Value::Stamp(mut stamp) = parse_value(&within_day, self.options.date_format.as_ref())?
        else {
            return None;
        };
        stamp.time = Some(stamp.time? + i64::from(hour / 24) * DAY as i64);
        (!rest.contains(char::is_alphabetic) && !matches!(stamp.zone, Some(Zone::Unclear(_))))
            .then_some(Value::Stamp(stamp))
    }

    fn unreadable(&self, row: Record, columns: &[usize]) -> String {
        let why = why_not(&joined(row, columns), self.options.date_format.as_ref());
        format!("{} {why}", self.describe(row, columns))
    }

    #[inline(always)]
    fn check_width(&self, row: Record) -> Result<(), Fault> {
        let names = &self.header.names;
        if row.len() > names.len() && row.width() > names.len() {
            return Err(Fault::fatal(format!(
                "{}: the cell {} is beyond the {} columns of the header. A cell that holds {:?} needs quotes",
                self.place(row),
                quoted(row.cell(row.width() - 1)),
                names.len(),
                char::from(self.header.delimiter)
            )));
        }
        let last = if self.header.has_row_names {
            names.len() - 1
        } else {
            self.used[self.used.len() - 1]
        };
        if last < row.len() {
            return Ok(());
        }
        self.check_short(row, last)
    }

    /// For a row that lacks the last column in use.
    #[cold]
    fn check_short(&self, row: Record, last: usize) -> Result<(), Fault> {
        let names = &self.header.names;
        let (cell, column) = (quoted(row.cell(row.len() - 1)), quoted(&names[last]));
        let short = format!(
            "{}: the row ends after the cell {cell}, before the column {column}",
            self.place(row)
        );
        let is_data = || {
            row.cells()
                .any(|cell| cell.starts_with(|c: char| c.is_ascii_digit()))
        };
        if row.is_unfinished() {
            let message = short
                + ", and with no newline, so the file seems to be cut short. If it is whole, end it with one";
            return Err(if is_data() {
                Fault::fatal(message)
            } else {
                Cause::Short.fault(message)
            });
        }
        match self.stops_before_its_end(row) {
            true => Ok(()),
            false => Err(Cause::Short.fault(short)),
        }
    }

    /// Whether a row has all the cells that are used, but for those of its end.
    fn stops_before_its_end(&self, row: Record) -> bool {
        let is_own =
            |column: &usize| self.second().contains(column) && !self.ends.start().contains(column);
        let lacking = &self.used[self.used.partition_point(|&column| column < row.len())..];
        !self.header.has_row_names && !lacking.is_empty() && lacking.iter().all(is_own)
    }

    fn keeps(&self, row: Record) -> Result<bool, Fault> {
        if self.oddities.is_some() {
            sheet::check(self, row, &Vec::from_iter(self.filter.columns()))?;
        }
        self.check_decoded(row, |column| {
            self.filter.columns().any(|tested| tested == column)
        })?;
        Ok(self.passes(row, |_| true))
    }

    pub fn passes(&self, row: Record, is_tested: impl Fn(usize) -> bool) -> bool {
        (self.filter).keeps(is_tested, |column, test| {
            test(text::composed(row.cell(column)).as_bytes())
        })
    }

    /// Whether a record is a row that the conditions drop, though they spare its group.
    pub fn drops_row_alone(&self, row: Record) -> bool {
        let is_data = || {
            let is_furniture = self.is_furniture(row, &mut Remarks::default());
            row.line > self.header.line
                && totals::label(row).is_none()
                && matches!(is_furniture, Ok(false))
        };
        !self.passes(row, |_| true)
            && self.passes(row, |column| self.group.contains(&column))
            && is_data()
    }

    /// Malformed bytes in a column that is neither used nor printed stop nothing.
    #[inline(always)]
    fn check_bytes(&self, row: Record) -> Result<(), Fault> {
        self.check_decoded(row, |column| {
            self.text != Text::Unused || self.used.contains(&column)
        })
    }

    #[inline(always)]
    fn check_decoded(&self, row: Record, matters: impl Fn(usize) -> bool) -> Result<(), Fault> {
        let Some(column) = row.malformed_columns().find(|&column| matters(column)) else {
            return Ok(());
        };
        let name = self.header.names.get(column).map_or(String::new(), quoted);
        Err(Fault::malformed(self.decoding.name())
            .at(format!("{}, column {name}: the text ", self.place(row))))
    }

    /// Whether a record that is no row is the header again, or what a database prints around rows.
    #[cold]
    fn is_furniture(&self, row: Record, remarks: &mut Remarks) -> Result<bool, Fault> {
        let cells: Vec<String> = row.cells().take(row.width()).map(text::folded).collect();
        let names = &self.header.folded[usize::from(self.header.has_row_names)..];
        if names.starts_with(&cells) && names[cells.len()..].iter().all(String::is_empty) {
            remarks.note(Remark::RepeatedHeader, row.line);
            return Ok(true);
        }
        if self.header.line > 0
            && self
                .ends
                .each()
                .flatten()
                .all(|&column| cells.contains(&self.header.folded[column]))
        {
            let advice = ": this is another header, with other columns than the first. Give the files that were joined the same columns";
            return Err(Fault::fatal(self.place(row) + advice));
        }
        let is_rule = cells
            .iter()
            .all(|cell| cell.trim_matches(['-', '+', '=', ':']).is_empty())
            && cells.iter().any(|cell| cell.len() > 2);
        let count = cells[0]
            .strip_prefix('(')
            .and_then(|cell| cell.split_once(" row"));
        Ok(is_rule
            || row.is_last
                && cells.len() == 1
                && count.is_some_and(|(count, _)| count.parse::<u64>().is_ok()))
    }
}

/// Whether an end has nothing in its own columns. It may share a date with the other end.
#[inline(always)]
fn is_missing(row: Record, own: &[usize], other: &[usize]) -> bool {
    let is_empty = |column: &usize| words::is_missing(row.cell(*column));
    if let [only] = own {
        return is_empty(only);
    }
    own.iter().any(is_empty)
        && own
            .iter()
            .all(|column| is_empty(column) || other.contains(column))
}
