//! The first pass over a table: which kinds of cell it has, and what follows from them.

use anyhow::{Result, bail, ensure};

use super::date::{DateOrder, Shape, Stamp};
use super::notation::Notation;
use super::numeral::{DecimalMark, Numeral};
use crate::axis::Axis;
use crate::console;
use crate::input::Options;
use crate::number::Number;

/// What one cell can show about its table.
#[derive(Clone, Copy)]
enum Clue {
    NumberEnd,
    /// An end that is not whole, if the mark is a point.
    PointFraction,
    CommaFraction,
    /// `1.5`
    OnlyPoint,
    /// `1,5`
    OnlyComma,
    /// `1.234`
    PointOrThousands,
    /// `1,234`
    CommaOrThousands,

    DateEnd,
    Time,
    Offset,
    NoOffset,
    Nanoseconds,
    /// `31/01/2013`
    OnlyDayFirst,
    /// `01/31/2013`
    OnlyMonthFirst,
    /// `01/02/2013`
    DayOrMonthFirst,
    /// `01/02/13`. This clue stays last.
    ShortYear,
}

const CLUES: usize = Clue::ShortYear as usize + 1;

#[derive(Default)]
pub struct Survey {
    /// For each clue, the first cell that shows it, described for a message.
    witnesses: [Option<String>; CLUES],
    width: usize,
}

/// A finished survey.
pub struct Findings {
    survey: Survey,
    pub notation: Notation,
}

impl Findings {
    /// The number of cells in the widest row.
    pub fn width(&self) -> usize {
        self.survey.width
    }
}

impl Survey {
    pub fn note_width(&mut self, width: usize) {
        self.width = self.width.max(width);
    }

    pub fn note_end(&mut self, text: &str, cell: impl Fn() -> String) -> Result<()> {
        if let Some(stamp) = Stamp::parse(text) {
            return self.note_stamp(stamp, &cell);
        }
        ensure!(
            !text.is_empty(),
            "{} is empty. Only an end may be, so fill it in or remove the row",
            cell()
        );
        let Some(numeral) = Numeral::parse(text) else {
            bail!("{} is not a number, a date or a timestamp", cell());
        };
        self.note(Clue::NumberEnd, &cell);
        for (reading, clue) in [
            (numeral.point, Clue::PointFraction),
            (numeral.comma, Clue::CommaFraction),
        ] {
            if let Some(Number::Decimal(_)) = reading {
                self.note(clue, &cell);
            }
        }
        self.note_mark(numeral, text, &cell);
        Ok(())
    }

    pub fn note_weight(&mut self, text: &str, cell: impl Fn() -> String) -> Result<()> {
        let Some(numeral) = Numeral::parse(text) else {
            bail!("{} is not a number, and every row needs a weight", cell());
        };
        self.note_mark(numeral, text, &cell);
        Ok(())
    }

    fn note_mark(&mut self, numeral: Numeral, text: &str, cell: &impl Fn() -> String) {
        let clue = match (numeral.point, numeral.comma) {
            (point, comma) if point == comma => return,
            (_, None) => Clue::OnlyPoint,
            (None, _) => Clue::OnlyComma,
            _ if text.contains('.') => Clue::PointOrThousands,
            _ => Clue::CommaOrThousands,
        };
        self.note(clue, cell);
    }

    fn note_stamp(&mut self, stamp: Stamp, cell: &impl Fn() -> String) -> Result<()> {
        self.note(Clue::DateEnd, cell);
        self.note(
            if stamp.offset.is_some() {
                Clue::Offset
            } else {
                Clue::NoOffset
            },
            cell,
        );
        if let Some(time) = stamp.time {
            self.note(Clue::Time, cell);
            if time % 1000 != 0 {
                self.note(Clue::Nanoseconds, cell);
            }
        }
        let clue = match (stamp.date(DateOrder::Dmy), stamp.date(DateOrder::Mdy)) {
            _ if stamp.shape == Shape::ShortYear => Clue::ShortYear,
            (None, None) => bail!("{} is no date of the calendar", cell()),
            (_, None) => Clue::OnlyDayFirst,
            (None, _) => Clue::OnlyMonthFirst,
            (dmy, mdy) if dmy == mdy || stamp.shape == Shape::Dotted => return Ok(()),
            _ => Clue::DayOrMonthFirst,
        };
        self.note(clue, cell);
        Ok(())
    }

    fn note(&mut self, clue: Clue, cell: &impl Fn() -> String) {
        self.witnesses[clue as usize].get_or_insert_with(cell);
    }

    fn witness(&self, clue: Clue) -> Option<&str> {
        self.witnesses[clue as usize].as_deref()
    }

    /// Adds the survey of the rows that follow.
    pub fn merge(&mut self, later: Self) {
        self.note_width(later.width);
        for (first, later) in self.witnesses.iter_mut().zip(later.witnesses) {
            *first = first.take().or(later);
        }
    }

    pub fn conclude(self, options: &Options, delimiter: u8) -> Result<Findings> {
        let mark = options
            .decimal_mark
            .map_or_else(|| self.decimal_mark(delimiter), Ok)?;
        let order = options
            .date_order
            .map_or_else(|| self.date_order(), |order| Ok(Some(order)))?;
        let notation = Notation {
            mark,
            order,
            zone: options.time_zone.clone(),
        };
        Ok(Findings {
            survey: self,
            notation,
        })
    }

    fn decimal_mark(&self, delimiter: u8) -> Result<DecimalMark> {
        match (self.witness(Clue::OnlyPoint), self.witness(Clue::OnlyComma)) {
            (Some(point), Some(comma)) => bail!(
                "{point} needs the decimal mark to be a point, but {comma} needs it to be a comma. Write them alike"
            ),
            (Some(_), None) => return Ok(DecimalMark::Point),
            (None, Some(_)) => return Ok(DecimalMark::Comma),
            (None, None) => {}
        }
        let with_point = self.witness(Clue::PointOrThousands);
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
            console::warn(format_args!(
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
    let witness = |clue| tables.iter().find_map(|table| table.survey.witness(clue));
    if let (Some(number), Some(date)) = (witness(Clue::NumberEnd), witness(Clue::DateEnd)) {
        bail!("{number} is a number, but {date} is a date. All ends must be of one kind");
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
        table.survey.witness(clue).is_some()
    };
    Ok(if tables.iter().any(has_fraction) {
        Axis::Decimal
    } else {
        Axis::Integer
    })
}
