//! What single cells show about their table.

use jiff::civil::Date;
use zipseg_jobs::calendar::DAY;

use crate::understand::date::{DateOrder, Shape, Stamp};
use crate::understand::length::{Period, Unit, Written};
use crate::understand::number::Number;
use crate::understand::numeral::Numeral;
use crate::understand::value::{Parts, Value};

#[derive(Clone, Copy, PartialEq)]
pub enum Clue {
    /// A row that ends on the day that it starts.
    SameDay,

    NumberEnd,
    /// `20130131`
    PackedDate,
    /// `201301310800`
    PackedMinute,
    /// `20130131080000`
    PackedSecond,
    /// A number that is like none of those three, and no stand-in for one.
    NoPackedDate,
    /// A number that is no hour of a day.
    NoHour,
    /// A number that is not like `45352.375`.
    NoSpreadsheetDay,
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

    ClockEnd,
    /// `1:30`
    HoursAndMinutes,
    /// `1:30.5`
    MinutesAndSeconds,

    DateEnd,
    /// A date without a time.
    WholeDay,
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

/// All ends of a table are of one of these kinds.
pub const KINDS: [(Clue, &str); 3] = [
    (Clue::NumberEnd, "a number"),
    (Clue::DateEnd, "a date"),
    (Clue::ClockEnd, "a time of day"),
];

/// Describes a cell for a message.
pub type Cell<'a> = &'a dyn Fn() -> String;

#[derive(Default)]
pub struct Clues {
    /// For each clue, the first cell that shows it.
    witnesses: [Option<String>; CLUES],
    counts: [usize; CLUES],
    pub currencies: FirstTwo,
    /// The number of cells in the widest row.
    pub width: usize,
    /// For each of the plan's watched days.
    pub days: Vec<FirstTwo>,
    /// What to say if the last row, which is labelled as a total, is none.
    pub last_total: Option<String>,
}

/// The first two texts that differ, each with its first cell.
#[derive(Clone, Default)]
pub struct FirstTwo(pub Vec<(String, String)>);

impl FirstTwo {
    pub fn note(&mut self, text: &str, cell: Cell) {
        if self.0.len() < 2
            && self
                .0
                .iter()
                .all(|(known, _)| !known.eq_ignore_ascii_case(text))
        {
            self.0.push((text.into(), cell()));
        }
    }

    pub fn second(&self) -> Option<&str> {
        Some(&self.0.get(1)?.1)
    }

    fn append(&mut self, later: &Self) {
        for (text, cell) in &later.0 {
            self.note(text, &|| cell.clone());
        }
    }
}

impl Clues {
    #[inline]
    pub fn note_end(&mut self, value: Value, cell: Cell) {
        match value {
            Value::Number(numeral) => {
                self.note(Clue::NumberEnd, cell);
                if self.witness(Clue::NoPackedDate).is_none()
                    && let Some(clue) = packing(numeral)
                {
                    self.note(clue, cell);
                }
                if self.witness(Clue::NoHour).is_none() && !is_hour(numeral) {
                    self.note(Clue::NoHour, cell);
                }
                // From 1954 to 2119.
                let is_day = |number: Number| (20_000.0..80_000.0).contains(&number.to_f64());
                if self.witness(Clue::NoSpreadsheetDay).is_none() && !numeral.readings().any(is_day)
                {
                    self.note(Clue::NoSpreadsheetDay, cell);
                }
                self.note_number(numeral, cell);
            }
            Value::Stamp(stamp) => self.note_stamp(stamp, cell),
            Value::Clock(_, parts) => {
                self.note(Clue::ClockEnd, cell);
                match parts {
                    Parts::HoursAndMinutes => self.note(Clue::HoursAndMinutes, cell),
                    Parts::MinutesAndSeconds => self.note(Clue::MinutesAndSeconds, cell),
                    Parts::Clear => {}
                }
            }
        }
    }

    /// Whether one more integer would show nothing new.
    pub fn knows_integers(&self) -> bool {
        self.witness(Clue::NoPackedDate)
            .and(self.witness(Clue::NoSpreadsheetDay))
            .is_some()
    }

    #[inline]
    pub fn count_integers(&mut self, count: usize) {
        self.counts[Clue::NumberEnd as usize] += count;
    }

    pub fn note_length(&mut self, start: Value, length: Written, unit: Option<Unit>, cell: Cell) {
        let mut note_period = |period: Period| {
            if matches!(start, Value::Stamp(_)) && period.nanos % DAY != 0 {
                self.note_time(period.nanos, cell);
            }
        };
        match (length, unit) {
            (Written::Bare(bare), None) => self.note_number(bare, cell),
            (Written::Bare(bare), Some(unit)) => {
                bare.readings()
                    .filter_map(|number| Period::counted(number, unit))
                    .for_each(note_period);
                self.note_mark(bare, cell);
            }
            (Written::Sixtieths(count), _) => note_period(Period::of(count.min(1) * 1000)),
            (Written::Period(period), _) => note_period(period),
        }
    }

    #[inline]
    pub fn note_weight(&mut self, (numeral, sign): (Numeral, &str), cell: Cell) {
        self.note_mark(numeral, cell);
        if !sign.is_empty() {
            self.currencies.note(sign, cell);
        }
    }

    #[inline]
    fn note_number(&mut self, numeral: Numeral, cell: Cell) {
        for (reading, clue) in [
            (numeral.point, Clue::PointFraction),
            (numeral.comma, Clue::CommaFraction),
        ] {
            if let Some(Number::Decimal(_) | Number::Scaled { .. }) = reading {
                self.note(clue, cell);
            }
        }
        self.note_mark(numeral, cell);
    }

    #[inline]
    fn note_mark(&mut self, numeral: Numeral, cell: Cell) {
        let clue = match (numeral.point, numeral.comma) {
            (point, comma) if point == comma => return,
            (_, None) => Clue::OnlyPoint,
            (None, _) => Clue::OnlyComma,
            // The mark that the cell has gives the smaller reading.
            (Some(point), Some(comma)) if point.to_f64().abs() < comma.to_f64().abs() => {
                Clue::PointOrThousands
            }
            _ => Clue::CommaOrThousands,
        };
        self.note(clue, cell);
    }

    fn note_time(&mut self, nanos: i128, cell: Cell) {
        self.note(Clue::Time, cell);
        if i64::try_from(nanos).is_ok_and(|nanos| nanos % 1000 != 0) {
            self.note(Clue::Nanoseconds, cell);
        }
    }

    fn note_stamp(&mut self, stamp: Stamp, cell: Cell) {
        self.note(Clue::DateEnd, cell);
        self.note(
            if stamp.zone.is_some() {
                Clue::Offset
            } else {
                Clue::NoOffset
            },
            cell,
        );
        match stamp.time {
            Some(time) => self.note_time(time.into(), cell),
            None => self.note(Clue::WholeDay, cell),
        }
        let clue = match stamp.shape {
            Shape::Ordered(_) => return,
            Shape::ShortYear => Clue::ShortYear,
            shape => match (stamp.date(DateOrder::Dmy), stamp.date(DateOrder::Mdy)) {
                (_, None) => Clue::OnlyDayFirst,
                (None, _) => Clue::OnlyMonthFirst,
                (dmy, mdy) if dmy == mdy || shape == Shape::Dotted => return,
                _ => Clue::DayOrMonthFirst,
            },
        };
        self.note(clue, cell);
    }

    #[inline]
    pub fn note(&mut self, clue: Clue, cell: Cell) {
        self.counts[clue as usize] += 1;
        self.witnesses[clue as usize].get_or_insert_with(cell);
    }

    pub fn witness(&self, clue: Clue) -> Option<&str> {
        self.witnesses[clue as usize].as_deref()
    }

    pub fn count(&self, clue: Clue) -> usize {
        self.counts[clue as usize]
    }

    /// Forgets the ends of every kind but the commonest, so that theirs are the bad rows.
    pub fn keep_one_kind(&mut self) {
        let commonest = KINDS
            .iter()
            .rev()
            .map(|kind| kind.0)
            .max_by_key(|&kind| self.count(kind));
        for (kind, _) in KINDS.into_iter().filter(|kind| Some(kind.0) != commonest) {
            let last = match kind {
                Clue::DateEnd => CLUES - 1,
                Clue::ClockEnd => Clue::MinutesAndSeconds as usize,
                _ => kind as usize,
            };
            self.witnesses[kind as usize..=last].fill(None);
        }
    }

    /// Adds the clues of the rows that follow.
    pub fn append(&mut self, later: Self) {
        self.width = self.width.max(later.width);
        self.last_total = later.last_total;
        self.currencies.append(&later.currencies);
        self.days.resize(later.days.len(), FirstTwo::default());
        (self.days.iter_mut().zip(&later.days)).for_each(|(own, later)| own.append(later));
        for (clue, witness) in later.witnesses.into_iter().enumerate() {
            self.witnesses[clue] = self.witnesses[clue].take().or(witness);
            self.counts[clue] += later.counts[clue];
        }
    }
}

/// A night's hours may be counted on past 24.
pub fn is_hour(numeral: Numeral) -> bool {
    matches!(numeral.point, Some(Number::Whole(0..=30)))
}

/// How a number may be a date. `None` for the zeros and nines that stand in for one.
fn packing(numeral: Numeral) -> Option<Clue> {
    let is_date = |digits: i128| {
        let [year, month, day] = [digits / 10_000, digits / 100 % 100, digits % 100];
        matches!(year, 1800..2200 | 9999) && Date::new(year as i16, month as i8, day as i8).is_ok()
    };
    let is_minute =
        |digits: i128| is_date(digits / 10_000) && digits % 10_000 <= 2400 && digits % 100 < 60;
    Some(match numeral.point {
        Some(Number::Whole(0 | 99_999_999)) => return None,
        Some(Number::Whole(digits)) if is_date(digits) => Clue::PackedDate,
        Some(Number::Whole(digits)) if is_minute(digits) => Clue::PackedMinute,
        Some(Number::Whole(digits)) if is_minute(digits / 100) && digits % 100 < 60 => {
            Clue::PackedSecond
        }
        _ => Clue::NoPackedDate,
    })
}
